/** MODIFY GENERATION and DELETE GENERATION. */
import { descendsFrom } from '../../model/generation-number.js';
import { CmsError, message } from '../../model/message.js';
import type { Element, Generation } from '../../store/records.js';
import type { DeleteGenerationRequest, DeleteGenerationResult, ModifyGenerationRequest, Result } from '../api/index.js';
import { writeArchive } from '../archive.js';
import { checkAccess, checkReading, guarded } from '../core/access.js';
import { generationsOf, titleOf } from '../core/descent.js';
import { deleteGenerations } from '../core/generations.js';
import { reservationsOf } from '../core/reservations.js';
import type { Transaction } from '../core/transaction.js';
import { lineageOf } from '../retrieval.js';
import { Batch, fullName } from './batch.js';
import { classesHolding, exportedGeneration } from './descriptions.js';
import { forEachGeneration, GenerationChoice } from './generation-choice.js';
import { checkExclusive, generationDone, modifications, modifying } from './wording.js';

export function modifyGeneration(tx: Transaction, request: ModifyGenerationRequest): Result {
  const qualifiers = modifications('generation', { REMARK: request.newRemark });
  const batch = new Batch(tx, request, modifying('a generation of'));
  forEachGeneration(batch, request, (element, generation) => {
    checkAccess(tx, guarded('element', element), 'MODIFY');
    batch.confirm(`Modify generation ${generation.number} of element ${element.name}?`);
    tx.tables.generations.put({ ...generation, remark: request.newRemark });
    batch.log(`MODIFY GENERATION${qualifiers}`, titleOf(element, generation));
    return generationDone(tx, 'MODIFIED', element, generation, 'modified');
  });
  return batch.result();
}

function checkRangeQualifiers({ generation, from, after, to, before }: DeleteGenerationRequest): void {
  checkExclusive({ GENERATION: generation, FROM: from, AFTER: after });
  checkExclusive({ GENERATION: generation, TO: to, BEFORE: before });
  if (((from ?? after) === undefined) === ((to ?? before) === undefined)) return;
  throw new CmsError('INCRANGSPEC', 'incomplete range specification', {
    hint: 'give /FROM or /AFTER together with /TO or /BEFORE',
  });
}

/** Oldest first. */
function rangeOf(tx: Transaction, first: Generation, last: Generation, request: DeleteGenerationRequest): Generation[] {
  const notDirect = new CmsError('NOTDIRDES', `${last.number} is not a direct descendant of ${first.number}`, {
    hint: 'the generations of a range must be on one line of descent, the older first',
  });
  if (!descendsFrom(last.number, first.number)) throw notDirect;
  const lineage = lineageOf(tx, last);
  const start = lineage.findIndex(({ id }) => id === first.id) + (request.after === undefined ? 0 : 1);
  const range = lineage.slice(start, request.before === undefined ? undefined : -1);
  if (range.length === 0) throw new CmsError('NOGENS', 'no generations found in the deletion range');
  if (range.some(({ line }) => line !== range[0].line)) throw notDirect;
  return range;
}

/** `after V1(1) before V2(7)`, or `from 2 to 4`. */
function describeRange(request: DeleteGenerationRequest, first: Generation, last: Generation): string {
  const end = (word: 'from' | 'after' | 'to' | 'before', { number }: Generation): string[] => {
    const typed = request[word]?.toUpperCase();
    return typed === undefined ? [] : [`${word} ${typed === number ? number : `${typed}(${number})`}`];
  };
  return [...end('from', first), ...end('after', first), ...end('to', last), ...end('before', last)].join(' ');
}

function checkDeletable(tx: Transaction, element: Element, range: readonly Generation[]): void {
  if (range[0].parent === null) {
    throw new CmsError('NODELGEN1', 'you cannot delete generation 1', { hint: 'DELETE ELEMENT deletes them all' });
  }
  const ids = new Set<number | null>(range.map(({ id }) => id));
  const variant = generationsOf(tx, element.id).find(({ parent, line }) => ids.has(parent) && line !== range[0].line);
  if (variant)
    throw new CmsError('VARINRANGE', 'range has variants', { hint: `delete the line of ${variant.number} first` });
  const isReserved = reservationsOf(tx, element.id).some((held) => ids.has(held.generation) || ids.has(held.merged));
  if (isReserved || range.some(({ review }) => review === 'pending')) {
    throw new CmsError('GENRESREV', 'generation reserved or marked for review', {
      hint: 'end the reservation or the review first',
    });
  }
  for (const generation of range) {
    const [cmsClass] = classesHolding(tx, generation);
    if (!cmsClass) continue;
    throw new CmsError('ISMEMBER', `generation ${generation.number} belongs to class ${cmsClass.name}`, {
      hint: 'use REMOVE GENERATION first',
    });
  }
}

export function deleteGeneration(tx: Transaction, request: DeleteGenerationRequest): DeleteGenerationResult {
  checkRangeQualifiers(request);
  const start = GenerationChoice.ifGiven(tx, request.from ?? request.after);
  const batch = new Batch<DeleteGenerationResult['archives'][number]>(tx, request, {
    failure: ['NOGENDELETED', 'no generations of element', ' deleted'],
    count: ['GENDELETIONS', 'ERRGENDELETIONS', 'element(s) had generations deleted'],
  });
  const end = request.to ?? request.before ?? request.generation;
  forEachGeneration(batch, { ...request, generation: end }, (element, last) => {
    const { name } = element;
    checkAccess(tx, guarded('element', element), 'DELETE');
    if (request.archive) checkReading(tx, element);
    const first = start?.need(element) ?? last;
    const range = rangeOf(tx, first, last, request);
    checkDeletable(tx, element, range);
    const { number: newest, path } = range[range.length - 1];
    const numbers = range.length > 1 ? `${range[0].number}--${newest}` : newest;
    const count = `${range.length} generation${range.length > 1 ? 's' : ''}`;
    batch.confirm(
      `Delete ${count} ${start ? describeRange(request, first, last) : `(${numbers})`} of element ${name}?`,
    );
    if (request.archive) {
      const generations = range.map((generation) => exportedGeneration(tx, element, generation));
      const content = writeArchive({ ...batch.stamp, library: tx.store.directory, element: name, generations });
      batch.give({ element: name, path, content });
    }
    deleteGenerations(tx, element, range, batch.stamp);
    batch.log(`DELETE GENERATION${request.archive ? '/ARCHIVE' : ''}`, `${name}(${numbers})`);
    const args = { name, count: range.length };
    return message('S', 'GENDELETED', `${count} of element ${fullName(tx, name)} deleted`, { args });
  });
  return { ...batch.result(), archives: batch.outputs };
}
