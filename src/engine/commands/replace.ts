import { numberOn, variantLine, type GenerationNumber } from '../../model/generation-number.js';
import { MODE } from '../../model/git-names.js';
import { CmsError, message } from '../../model/message.js';
import { foldElementName, parseVariantName, type VariantName } from '../../model/names.js';
import { BLOB, objectId } from '../../store/object-id.js';
import type { Class, Generation } from '../../store/records.js';
import type { InputFile, ReplaceRequest, StoreResult } from '../api/index.js';
import { checkAccess, checkCommand, guarded } from '../core/access.js';
import { survivorOf, tipOf, titleOf } from '../core/descent.js';
import { addGeneration } from '../core/generations.js';
import { log } from '../core/history.js';
import { addReservation, reservationsOf } from '../core/reservations.js';
import type { Stamp, Transaction } from '../core/transaction.js';
import { expansionFor, withoutExpansion } from '../retrieval.js';
import { detailsOf, readable } from './attributes.js';
import { Batch, type Step } from './batch.js';
import { insertIntoClass } from './class-members.js';
import { checkChangeable } from './collections.js';
import { replacementNotices, reservationNotices } from './notices.js';
import { forEachHeld, NO_RESERVATIONS, questionIfForeign, replacementsSince, type Held } from './reservation-choice.js';
import { targetsOf } from './selection.js';
import { generationDone, objectDone } from './wording.js';

const NO_CHANGES = message('I', 'NOCHANGES', 'no changes');

interface Replacement extends Held {
  /** Without history and notes. */
  readonly file: InputFile;
  readonly stamp: Stamp;
  readonly variant: VariantName | undefined;
  readonly classes: readonly Class[];
}

function numberAfter(tx: Transaction, parent: Generation, variant: VariantName | undefined): GenerationNumber {
  const line = variant ? variantLine(parent.number, variant) : parent.line;
  const tip = tipOf(tx, parent.element, line);
  if (!tip || tip.id === parent.id) return numberOn(line, (tip?.ordinal ?? 0) + 1);
  throw new CmsError('GENEXISTS', `generation ${tip.number} already exists`, {
    hint: `replace with /VARIANT and an unused name; RESERVE/MERGE can then bring that into generation ${tip.number}`,
    args: { generation: tip.number },
  });
}

function storedForm(tx: Transaction, { element, generation, reservation }: Held, file: InputFile): InputFile {
  const { mode = generation.mode } = file;
  if (mode === MODE.submodule) {
    throw new CmsError('UNSUPFRMT', `${element.name} is a submodule`, { hint: 'change it with Git, or UNRESERVE it' });
  }
  const expansion = expansionFor(tx, element, generation, { ...element, ...reservation.expansion });
  const source = reservation.merged === null ? undefined : tx.tables.generations.need(reservation.merged);
  const retrieval = { element, generation, merged: survivorOf(tx, source), expansion };
  return { ...file, mode, content: withoutExpansion(tx, retrieval, file.content) };
}

/** Asks about what makes the replacement unusual, and tells whether anything does. */
function confirmReplacement(batch: Batch<number>, held: Held, makesGeneration: boolean): boolean {
  const { tx } = batch;
  const { element, generation, reservation } = held;
  const all = reservationsOf(tx, element.id);
  const replacements = replacementsSince(tx, reservation);
  const text = questionIfForeign(tx, 'Replace', held);
  const unusual = text !== undefined || (makesGeneration && (all.length > 1 || replacements.length > 0));
  const details = [...reservationNotices(tx, element, all), ...replacementNotices(tx, replacements)];
  const question = `Replace generation ${generation.number} of element ${element.name}?`;
  batch.confirm(question, unusual ? { text, details } : undefined);
  return unusual;
}

function commandOf({ ifChanged, reserve }: ReplaceRequest, variant?: VariantName): string {
  return `REPLACE${ifChanged ? '/IF_CHANGED' : ''}${reserve ? '/RESERVE' : ''}${variant ? `/VARIANT=${variant}` : ''}`;
}

function leaveUnchanged(batch: Batch<number>, request: ReplaceRequest, replacement: Replacement): Step {
  const { tx } = batch;
  const { element, generation, reservation, stamp } = replacement;
  log(tx, stamp, commandOf(request), `${element.name}(-)`, confirmReplacement(batch, replacement, false));
  if (request.reserve)
    return { ...NO_CHANGES, because: generationDone(tx, 'RESERVED', element, generation, 'reserved') };
  tx.tables.reservations.remove(reservation);
  return { ...NO_CHANGES, because: objectDone(tx, 'UNRESERVED', 'element', element.name, 'unreserved') };
}

function makeGeneration(batch: Batch<number>, request: ReplaceRequest, replacement: Replacement): Step {
  const { tx } = batch;
  const { element, generation: parent, reservation, file, stamp, variant } = replacement;
  const number = numberAfter(tx, parent, variant);
  const unusual = confirmReplacement(batch, replacement, true);
  const content = tx.store.contents.put(file.content, { base: parent.content });
  const given = { number, parent, stamp, content, mode: file.mode, merged: reservation.merged, file: detailsOf(file) };
  const generation = addGeneration(tx, element, given);
  tx.tables.reservations.remove(reservation);
  log(tx, stamp, commandOf(request, variant), titleOf(element, generation), unusual);
  if (request.reserve) addReservation(tx, generation, stamp, { ...reservation, merged: null });
  for (const cmsClass of replacement.classes) {
    batch.tell({ ...insertIntoClass(tx, cmsClass, element, generation, stamp), severity: 'I' });
  }
  const done = generationDone(
    tx,
    'GENCREATED',
    element,
    generation,
    `created${request.reserve ? ' and reserved' : ''}`,
  );
  return content === parent.content && file.mode === parent.mode ? { ...done, because: NO_CHANGES } : done;
}

function classesOf(tx: Transaction, { insertIntoClass }: ReplaceRequest): Class[] {
  if (!insertIntoClass) return [];
  checkCommand(tx, 'INSERT_GENERATION');
  const classes = targetsOf('class', tx.tables.classes, insertIntoClass).matches.map(({ row }) => row);
  for (const cmsClass of classes) checkChangeable(tx, 'class', cmsClass, 'INSERT');
  return classes;
}

export function replace(tx: Transaction, request: ReplaceRequest): StoreResult {
  const { longVariantNames, keep } = tx.attributes;
  const variant = request.variant === undefined ? undefined : parseVariantName(request.variant, longVariantNames);
  const classes = classesOf(tx, request);
  if (request.reserve) checkCommand(tx, 'RESERVE');
  const indexes = new Map(request.files.map(({ element }, index) => [foldElementName(element), index]));
  const batch = new Batch<number>(tx, request, {
    failure: ['NOREPLACE', 'error replacing'],
    count: ['REPLACEMENTS', 'ERREPLACEMENTS', 'element(s) replaced'],
    nothing: NO_RESERVATIONS,
  });
  forEachHeld(batch, request, (held) => {
    const { element, generation, reservation } = held;
    checkAccess(tx, guarded('element', element), 'REPLACE');
    if (request.reserve) checkAccess(tx, guarded('element', element), 'RESERVE');
    const index = indexes.get(element.name) ?? -1;
    const file = storedForm(tx, held, readable(request.files[index]));
    const replacement = { ...held, file, stamp: tx.stamp(request.remark || reservation.remark), variant, classes };
    const isUnchanged =
      request.ifChanged && file.mode === generation.mode && objectId(BLOB, file.content) === generation.content;
    if (!request.reserve && !(request.keep ?? keep)) batch.give(index);
    return (isUnchanged ? leaveUnchanged : makeGeneration)(batch, request, replacement);
  });
  return { ...batch.result(), consumed: batch.outputs };
}
