/** FETCH and RESERVE. */
import type { Content } from '../../model/content.js';
import { CmsError, message, type CmsMessage } from '../../model/message.js';
import type { Element, Generation, Reservation } from '../../store/records.js';
import type { FetchRequest, FetchResult, OutputFile, ReserveRequest } from '../api/index.js';
import { checkAccess, guarded } from '../core/access.js';
import { titleOf } from '../core/descent.js';
import { addReservation, describeHolder, reservationsOf } from '../core/reservations.js';
import type { Transaction } from '../core/transaction.js';
import { checkMergeable, expansionFor, isVerbatim, lazyContent, NO_EXPANSION, renderer } from '../retrieval.js';
import type { MergedTrace, Retrieval } from '../retrieval.js';
import { checkEmbedding, overridden } from './attributes.js';
import { Batch, type Step, type Wording } from './batch.js';
import { fileTimes } from './descriptions.js';
import { checkHasFile, forEachGeneration, GenerationChoice } from './generation-choice.js';
import { reservationNotices, reviewNotices } from './notices.js';
import { generationDone } from './wording.js';

const FETCHING: Wording = {
  failure: ['NOFETCH', 'error fetching element'],
  count: ['FETCHES', 'ERRFETCHES', 'element(s) fetched'],
};
const RESERVING: Wording = {
  failure: ['NORESERVATION', 'error reserving'],
  count: ['RESERVATIONS', 'ERRESERVATIONS', 'element(s) reserved'],
};

export function mergeMessage({ changes, conflicts }: MergedTrace): CmsMessage {
  const text = `${changes} changes successfully merged with ${conflicts || 'no'} conflicts`;
  const detail = { args: { changes, conflicts } };
  return conflicts ? message('W', 'MERGECONFLICT', text, detail) : message('I', 'MERGECOUNT', text, detail);
}

/** Of many files none is kept in memory: each is made again when it is read. */
export function heldOrRemade(batch: Batch<unknown>, bytes: Buffer, remake: () => Buffer): Content {
  return batch.plural ? remade(bytes.length, remake) : bytes;
}

function remade(size: number, remake: () => Buffer): Content {
  return { size, chunks: () => [remake()] };
}

function contentFor(batch: Batch<OutputFile>, retrieval: Retrieval): Content {
  if (isVerbatim(retrieval)) return lazyContent(batch.tx, retrieval.generation);
  const render = renderer(batch.tx, retrieval);
  const { bytes, trace } = render();
  if (retrieval.merged) batch.tell(mergeMessage(trace));
  return heldOrRemade(batch, bytes, () => render().bytes);
}

function deliver(batch: Batch<OutputFile>, retrieval: Retrieval, ident: string, notices: string[]): Step {
  const { tx } = batch;
  const { element, generation, merged } = retrieval;
  const { path, mode, number } = generation;
  const { created, modified } = merged ? { created: tx.time, modified: tx.time } : fileTimes(generation);
  batch.give({
    element: element.name,
    generation: number,
    path,
    mode,
    created,
    modified: tx.attributes.revisionTime === 'storage' && !merged ? generation.time : modified,
    content: contentFor(batch, retrieval),
    notices,
  });
  const what = ident.toLowerCase() + (merged ? ` and merged with generation ${merged.number}` : '');
  return generationDone(tx, ident, element, generation, what);
}

function retrieveEach(
  batch: Batch<OutputFile>,
  request: FetchRequest,
  access: string,
  work: (retrieval: Retrieval) => Step,
): FetchResult {
  const { tx } = batch;
  checkEmbedding(request);
  const mergeChoice = GenerationChoice.ifGiven(tx, request.merge);
  forEachGeneration(batch, request, (element, generation) => {
    checkAccess(tx, guarded('element', element), access);
    checkHasFile(element, generation);
    const merged = mergeChoice?.need(element);
    if (merged) checkMergeable(tx, element, generation, merged);
    const wanted = overridden(element, request);
    const expansion = expansionFor(tx, element, generation, wanted);
    if ((wanted.history || wanted.notes) && expansion === NO_EXPANSION) {
      batch.tell(message('I', 'NOHISNOTES', 'history and notes will not be included in output file'));
    }
    return work({ element, generation, merged, expansion });
  });
  return { ...batch.result(), files: batch.outputs };
}

const mergeQualifier = (merged: Generation | undefined): string => (merged ? `/MERGE=${merged.number}` : '');

export function fetch(tx: Transaction, request: FetchRequest): FetchResult {
  const batch = new Batch<OutputFile>(tx, request, FETCHING);
  return retrieveEach(batch, request, 'FETCH', (retrieval) => {
    const { element, generation, merged } = retrieval;
    batch.confirm(`Fetch generation ${generation.number} of element ${element.name}?`);
    if (request.remark) batch.log(`FETCH${mergeQualifier(merged)}`, titleOf(element, generation));
    const reserved = reservationNotices(tx, element, reservationsOf(tx, element.id));
    return deliver(batch, retrieval, 'FETCHED', [...reserved, ...reviewNotices(tx, element, generation)]);
  });
}

/** Refuses one more reservation beside `others`, where the library, the element or a reservation forbids it. */
function checkConcurrency(tx: Transaction, element: Element, others: Reservation[], concurrent = true): void {
  if (others.length === 0) return;
  const exclusive = others.find((other) => !other.concurrent);
  const hint = `it is reserved by ${describeHolder(tx, exclusive ?? others[0])}; wait until it is replaced or unreserved`;
  const refusal = (ident: string, text: string): CmsError => new CmsError(ident, text, { hint });
  const { name } = element;
  if (!element.concurrent) throw refusal('NOCONCUR', `element ${name} is set to NOCONCURRENT access`);
  if (!tx.attributes.concurrent) throw refusal('NOCONCUR', 'the library is set to NOCONCURRENT access');
  if (exclusive) throw refusal('NOCONRES', `element ${name} is reserved with NOCONCURRENT access`);
  if (!concurrent) throw refusal('NORESNOCON', `cannot reserve element ${name} as NOCONCURRENT (other reservers)`);
}

export function reserve(tx: Transaction, request: ReserveRequest): FetchResult {
  const batch = new Batch<OutputFile>(tx, request, RESERVING);
  const { concurrent = true } = request;
  return retrieveEach(batch, request, 'RESERVE', (retrieval) => {
    const { element, generation, merged, expansion } = retrieval;
    const others = reservationsOf(tx, element.id);
    checkConcurrency(tx, element, others, concurrent);
    const details = [...reservationNotices(tx, element, others), ...reviewNotices(tx, element, generation)];
    const unusual = details.length > 0 ? { details } : undefined;
    batch.confirm(`Reserve generation ${generation.number} of element ${element.name}?`, unusual);
    addReservation(tx, generation, batch.stamp, { merged: merged?.id, concurrent, expansion });
    const command = `RESERVE${mergeQualifier(merged)}${concurrent ? '' : '/NOCONCURRENT'}`;
    batch.log(command, titleOf(element, generation), unusual !== undefined);
    return deliver(batch, retrieval, 'RESERVED', []);
  });
}
