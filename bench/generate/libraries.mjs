// Writes one history twice: as OpenVMS libraries under `vms/`, and as RCS files under `rcs/`.
import fs from 'node:fs';
import path from 'node:path';
import { VmsLibrary } from '../../test/support/vms-writer.mjs';
import { Expectation } from './expectation.mjs';
import { facility, generationsOf, memberOf, planHistory, timeOf } from './history.mjs';
import { rcsFile } from './rcs-file.mjs';

const CLASS_OWNER = 'BUILDER';
const CLASS_DELAY = 60_000;

function addElement(library, { name }, generations, classes) {
  for (const { step, user, remark, lines, edits, parent, variant } of generations) {
    library.as(user, timeOf(step));
    const startsVariant = variant !== parent?.variant;
    if (!parent) library.create(name, lines, remark);
    else library.change(name, edits, remark, { from: parent.number, variant: startsVariant && variant.name });
  }
  for (const each of classes) {
    library.as(CLASS_OWNER, timeOf(each.step) + CLASS_DELAY);
    library.insertGeneration(each.name, name, memberOf(generations, each).number);
  }
}

/** Gives what a conversion must hold. */
export function writeLibraries(shape, directory) {
  const plan = planHistory(shape);
  const expectation = new Expectation(plan);
  for (let index = 0; index < shape.libraries; index++) {
    const place = path.join(directory, 'vms', shape.libraries > 1 ? `${facility(index)}/CMS` : '');
    const library = new VmsLibrary({ directory: `DISK$USER:[${facility(index)}.CMS]`, step: 0 });
    for (const { name, step } of plan.classes) library.as(CLASS_OWNER, timeOf(step) + CLASS_DELAY).createClass(name);
    for (const element of plan.elements.filter((each) => each.library === index)) {
      const generations = generationsOf(plan, element);
      addElement(library, element, generations, plan.classes);
      library.flush(element.name, place);
      expectation.add(element, generations);
      const file = path.join(directory, 'rcs', `${element.path},v`);
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(file, rcsFile(plan, generations));
    }
    library.save(place, { sortHistory: true });
  }
  return expectation.toJSON();
}
