// The CMS commands of the random mix. Each is given to the engine and to the model, which must agree on whether it works.
import assert from 'node:assert/strict';
import { idents } from '../engine/library.mjs';
import { lineOf } from './model.mjs';

const FILE_NAMES = ['a.c', 'b.c', 'c.c', 'd.c', 'e.c'];
const CLASS_NAMES = ['V1', 'V2', 'REL.'];

const worked = ({ outcomes }) => outcomes.length > 0 && outcomes.every(({ status }) => status === 'done');
/** Refusals that depend on Git's branches, or on reviews and groups, which the model does not have. */
const beyondModel = (result) => idents(result).some((ident) => /PATHCLASH|GENRESREV|REVPENDING|ISMEMBER/.test(ident));

function agree(result, predict) {
  if (!worked(result) && beyondModel(result)) return false;
  assert.equal(worked(result), Boolean(predict()), idents(result).join());
  return worked(result);
}

/** A command that fails as a whole throws. */
function given(command) {
  try {
    return command();
  } catch (error) {
    if (error.detail?.severity !== 'E') throw error;
    return { outcomes: [], messages: [error.detail] };
  }
}

function pickGeneration({ model, pick }, name = pick([...model.elements.keys()])) {
  const numbers = [...(model.elements.get(name) ?? [])].filter(([, { removed }]) => !removed).map(([number]) => number);
  // The newest are the likeliest.
  return { name, number: pick([...numbers, ...numbers.slice(-2), ...numbers.slice(-1)]) };
}

function replace(world, { name, number }, { variant, merge }) {
  const { cms, model } = world;
  if (!number || model.reservations.some((held) => held.name === name)) return;
  const before = model.generation(name, number).text;
  const text = world.withNewLine(before, merge ? model.generation(name, merge).text : '');
  assert.ok(worked(cms.take(name, { generation: number, merge, confirmed: 'all' })));
  const result = given(() => cms.put(name, text, { variant, confirmed: 'all', remark: `replace ${name}` }));
  let made;
  if (agree(result, () => (made = model.replace(name, number, variant, text))))
    world.made.push({ name, number: made, before, text });
  else assert.ok(worked(cms.unreserve({ elements: [name] })));
}

function onElement(step) {
  return (world) => {
    const chosen = pickGeneration(world);
    if (chosen.number) step(world, chosen);
  };
}

function onClass(step) {
  return onElement((world, chosen) => {
    const cmsClass = world.pick([...world.model.classes.keys()]);
    if (cmsClass) step(world, chosen, cmsClass);
  });
}

export const cmsSteps = {
  create(world) {
    const { cms, model, pick } = world;
    const typed = pick(FILE_NAMES);
    const text = world.withNewLine();
    const known = (generations) => [...generations.values()].some(({ path }) => path === typed);
    // Which element a removed name or path revives is for the example tests.
    if (model.elements.has(typed.toUpperCase()) || [...model.elements.values()].some(known)) return;
    if (
      agree(
        given(() => cms.add(typed, text)),
        () => model.create(typed, text),
      )
    ) {
      world.made.push({ name: typed.toUpperCase(), number: '1', text });
    }
  },
  replace: onElement((world, chosen) => replace(world, chosen, {})),
  replaceMain: onElement((world, { name }) => {
    const number = world.model.tip(name);
    if (!world.model.generation(name, number).removed) replace(world, { name, number }, {});
  }),
  variant: onElement((world, chosen) => replace(world, chosen, { variant: world.pick(['A', 'A', 'B']) })),
  merge: onElement((world, { name, number: merge }) => {
    const number = world.model.tip(name, lineOf(pickGeneration(world, name).number));
    if (lineOf(number) !== lineOf(merge) && !world.model.generation(name, number).removed)
      replace(world, { name, number }, { merge });
  }),
  reserve: onElement(({ bob, model }, { name, number }) => {
    if (model.reservations.length > 0) {
      assert.ok(worked(bob.unreserve({ elements: [model.reservations.pop().name] })));
    } else {
      assert.ok(worked(bob.take(name, { generation: number, remark: 'mine', confirmed: 'all' })));
      model.reservations.push({ name, number, user: 'BOB' });
    }
  }),
  rename: onElement(({ cms, model, pick }, { name }) => {
    const newName = pick(FILE_NAMES);
    if (newName.toUpperCase() === name) return;
    agree(
      given(() => cms.modifyElement({ elements: [name], newName })),
      () => model.rename(name, newName),
    );
  }),
  deleteElement: onElement((world, { name }) => {
    const texts = [...world.model.elements.get(name).values()].map(({ text }) => text);
    if (agree(world.cms.deleteElement({ elements: [name] }), () => world.model.deleteElement(name)))
      world.drop(...texts);
  }),
  deleteGeneration: onElement((world, { name, number }) => {
    const { cms, model } = world;
    const { text, parent } = model.generation(name, number);
    const result = cms.deleteGeneration({ elements: [name], generation: number });
    if (agree(result, () => model.deleteGeneration(name, number)))
      world.dropOnly(text, model.generation(name, parent).text);
  }),
  createClass({ cms, model, pick }) {
    const name = pick(CLASS_NAMES);
    agree(cms.createClass({ names: [name] }), () => !model.classes.has(name) && model.classes.set(name, new Map()));
  },
  insert: onClass((world, { name, number }, cmsClass) => {
    const result = given(() =>
      world.cms.insertGeneration({ elements: [name], generation: number, classes: [cmsClass], always: true }),
    );
    agree(result, () => world.model.insert(cmsClass, name, number));
  }),
  remove: onClass(({ cms, model }, { name }, cmsClass) => {
    agree(
      given(() => cms.removeGeneration({ elements: [name], classes: [cmsClass] })),
      () => model.remove(cmsClass, name),
    );
  }),
  unlockClass: onClass(({ cms, model }, _, cmsClass) => {
    assert.ok(worked(cms.modifyClass({ names: [cmsClass], readOnly: false, newRemark: 'open' })));
    model.readOnly.delete(cmsClass);
  }),
  deleteClass: onClass(({ cms, model }, _, cmsClass) => {
    const result = cms.deleteClass({ names: [cmsClass], removeContents: true });
    agree(result, () => !model.readOnly.has(cmsClass) && model.classes.delete(cmsClass));
  }),
  copy: onElement(({ cms, model, pick }, { name }) => {
    const newName = pick(['copy.c', 'copy.h']);
    const known = (generations) => [...generations.values()].some(({ path }) => path === newName);
    if (model.elements.has(newName.toUpperCase()) || [...model.elements.values()].some(known)) return;
    if (!worked(given(() => cms.copyElement({ source: [name], newName })))) return;
    const copies = [...model.elements.get(name)].map(([number, one]) => [
      number,
      { ...one, path: one.path.replace(/[^/]*$/, newName) },
    ]);
    model.elements.set(newName.toUpperCase(), new Map(copies));
  }),
  /** Commands that Git must not notice at all. */
  unseen: onElement((world, { name, number }) => {
    const { cms, pick } = world;
    const one = { elements: [name], generation: number };
    const before = world.refs();
    const commands = [
      () => cms.modifyGeneration({ ...one, newRemark: 'changed' }),
      () => cms.deleteHistory({}),
      () => cms.remark({ remark: 'a note' }),
      () => [cms.markGeneration(one), cms.acceptGeneration(one)],
      () => [cms.createGroup({ names: ['G'] }), cms.insertElement({ elements: [name], groups: ['G'] }), cms.deleteGroup({ names: ['G'], removeContents: true })],
      () => cms.modifyElement({ elements: [name], newRemark: 'changed' }),
      () => cms.verify({ repair: true, confirmed: 'all' }),
    ]; // prettier-ignore
    pick(commands)();
    assert.deepEqual(world.refs(), before);
  }),
};
