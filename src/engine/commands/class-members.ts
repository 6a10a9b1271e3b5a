/** Classes: INSERT GENERATION and REMOVE GENERATION. */
import { CmsError, message, type CmsMessage } from '../../model/message.js';
import { parseClassName } from '../../model/names.js';
import { formatVmsTime } from '../../model/time.js';
import type { Class, Element, Generation } from '../../store/records.js';
import type { InsertGenerationRequest, RemoveGenerationRequest, Result } from '../api/index.js';
import { addClass, deleteClass, memberOf, putMember, removeMember, renameClass } from '../core/classes.js';
import { titleOf } from '../core/descent.js';
import { log } from '../core/history.js';
import type { Stamp, Transaction } from '../core/transaction.js';
import { lineageOf } from '../retrieval.js';
import { Batch, fullName } from './batch.js';
import { checkChangeable, type CollectionKind } from './collections.js';
import { membersOf } from './descriptions.js';
import { checkHasFile, GenerationChoice } from './generation-choice.js';
import { forEachPair, selectElements, targetsOf } from './selection.js';
import { checkExclusive, generationDone, INSERTIONS, REMOVALS } from './wording.js';

export const CLASSES: CollectionKind<Class> = {
  word: 'class',
  list: 'CLASS_LIST',
  nothing: message('W', 'NOCLS', 'no classes found'),
  table: (tx) => tx.tables.classes,
  parseName: parseClassName,
  add: addClass,
  rename: (batch, row, name) => renameClass(batch.tx, row, name, batch.stamp),
  removals: (batch, row) =>
    membersOf(batch.tx, row).map((member) => () => removeFromClass(batch, row, member.element, member.generation)),
  delete: deleteClass,
};

export function insertIntoClass(
  tx: Transaction,
  cmsClass: Class,
  element: Element,
  generation: Generation,
  stamp: Stamp,
): CmsMessage {
  putMember(tx, cmsClass, generation, stamp);
  log(tx, stamp, 'INSERT GENERATION', `${titleOf(element, generation)} ${cmsClass.name}`);
  return generationDone(tx, 'GENINSERTED', element, generation, `inserted into class ${fullName(tx, cmsClass.name)}`);
}

function removeFromClass(batch: Batch, cmsClass: Class, element: Element, generation: Generation): CmsMessage {
  const { tx } = batch;
  removeMember(tx, cmsClass, element.id, batch.stamp);
  batch.log('REMOVE GENERATION', `${titleOf(element, generation)} ${cmsClass.name}`);
  return generationDone(tx, 'GENREMOVED', element, generation, `removed from class ${fullName(tx, cmsClass.name)}`);
}

function ancestorBefore(tx: Transaction, generation: Generation, before: number): Generation {
  const ancestor = lineageOf(tx, generation).findLast(({ time }) => time < before);
  if (ancestor) return ancestor;
  const date = formatVmsTime(before, tx.attributes.timezone ?? undefined).trim();
  throw new CmsError('NOGENBEFORE', `no generation exists before ${date}`);
}

export function insertGeneration(tx: Transaction, request: InsertGenerationRequest): Result {
  const { always, ifAbsent, supersede, before } = request;
  checkExclusive({ ALWAYS: always, IF_ABSENT: ifAbsent, SUPERSEDE: supersede });
  const choice = new GenerationChoice(tx, request.generation);
  const classes = targetsOf('class', tx.tables.classes, request.classes);
  const batch = new Batch(tx, request, { failure: ['GENNOINSERT', 'error inserting'], count: INSERTIONS });
  forEachPair(batch, selectElements(tx, request), classes, ({ row: element, named }, { row: cmsClass }) => {
    // A file that has been removed since may still have been there before the time.
    const chosen = choice.pick(element, named) ?? (before === undefined ? undefined : choice.find(element));
    const generation = chosen && before !== undefined ? ancestorBefore(tx, chosen, before) : chosen;
    if (!generation || (generation.removed && !named)) return 'ignored';
    checkHasFile(element, generation);
    checkChangeable(tx, 'class', cmsClass, 'INSERT');
    const present = memberOf(tx, cmsClass, element.id);
    if (present && ifAbsent) return 'skipped';
    if (present && !always && !supersede) {
      const text = `class ${cmsClass.name} already contains a generation from element ${element.name}`;
      throw new CmsError('ALRDYINCLS', text, { hint: `/SUPERSEDE takes generation ${present.number} out first` });
    }
    if (!present && supersede) {
      const text = `element ${element.name} is not in class ${cmsClass.name}, cannot supersede`;
      throw new CmsError('NOSUPERSEDE', text, { hint: '/ALWAYS inserts in either case' });
    }
    batch.confirm(`Insert generation ${generation.number} of element ${element.name} into class ${cmsClass.name}?`);
    return insertIntoClass(tx, cmsClass, element, generation, batch.stamp);
  });
  return batch.result();
}

export function removeGeneration(tx: Transaction, request: RemoveGenerationRequest): Result {
  const choice = GenerationChoice.ifGiven(tx, request.generation);
  const classes = targetsOf('class', tx.tables.classes, request.classes);
  const batch = new Batch(tx, request, { failure: ['GENNOREMOVE', 'error removing'], count: REMOVALS });
  forEachPair(batch, selectElements(tx, request), classes, ({ row: element, named }, target) => {
    const cmsClass = target.row;
    const member = memberOf(tx, cmsClass, element.id);
    if (!member || (choice && choice.find(element)?.id !== member.id)) {
      if (request.ifPresent ?? !(named && target.named)) return 'skipped';
      const what = member && choice ? `generation ${choice.text}` : 'element';
      throw new CmsError('NOTTHERE', `${what} is not in class ${cmsClass.name}`);
    }
    checkChangeable(tx, 'class', cmsClass, 'REMOVE');
    batch.confirm(`Remove generation ${member.number} of element ${element.name} from class ${cmsClass.name}?`);
    return removeFromClass(batch, cmsClass, element, member);
  });
  return batch.result();
}
