/** RESERVE and UNRESERVE by a clone's paths. They deliver no file and delete none: the clone has its own. */
import type { Result } from '../../engine/api/index.js';
import { reserve } from '../../engine/commands/fetch.js';
import { unreserve } from '../../engine/commands/unreserve.js';
import { survivorOf, titleOf } from '../../engine/core/descent.js';
import { generationHeld, holdingAt } from '../../engine/core/holdings.js';
import { reservationsOf } from '../../engine/core/reservations.js';
import type { Transaction } from '../../engine/core/transaction.js';
import { type GitPath, textOf } from '../../model/git-names.js';
import { type CmsMessage, message } from '../../model/message.js';
import type { Element, Reservation } from '../../store/records.js';
import type { View } from '../view/view.js';
import type { FileSelection, ReserveFilesRequest } from './clone-api.js';
import { elementAt, type Footing, footingOf } from './footing.js';

function only(told: CmsMessage, name: string): Result {
  return {
    messages: [told],
    outcomes: [{ name, status: told.severity === 'E' ? 'failed' : 'skipped' }],
    questions: [],
  };
}

function notInLibrary(path: GitPath): Result {
  const hint = 'check the path; a new file needs no reservation, and becomes an element when it is pushed';
  const text = `${textOf(path)} is no file of the library on this branch`;
  return only(message('E', 'NOTFOUND', text, { hint }), textOf(path));
}

function forEachFile(
  tx: Transaction,
  { baseChain }: Footing,
  { named, matched }: FileSelection,
  work: (element: Element, isNamed: boolean) => Result[],
): Result[] {
  const seen = new Set<number>();
  return [...named, ...matched].flatMap((path, index) => {
    const isNamed = index < named.length;
    const element = elementAt(tx, baseChain, path, isNamed);
    if (!element) return isNamed ? [notInLibrary(path)] : [];
    if (seen.has(element.id)) return [];
    seen.add(element.id);
    return work(element, isNamed);
  });
}

function joined(results: readonly Result[], nothing: CmsMessage): Result {
  const questions = results.flatMap((result) => result.questions);
  if (questions.length > 0) return { messages: [], outcomes: [], questions };
  const messages = results.length > 0 ? results.flatMap((result) => result.messages) : [nothing];
  return { messages, outcomes: results.flatMap((result) => result.outcomes), questions };
}

function ownReservations(tx: Transaction, element: Element): Reservation[] {
  return reservationsOf(tx, element.id).filter(({ user }) => user === tx.actor.user);
}

function reserveOne(tx: Transaction, footing: Footing, request: ReserveFilesRequest, element: Element): Result {
  const { name } = element;
  const generation = survivorOf(tx, generationHeld(tx, holdingAt(tx, footing.baseChain, element.id)));
  if (!generation) {
    const hint = 'pull, or switch to a branch that has its file';
    return only(message('E', 'NOTFOUND', `your branch holds no generation of element ${name}`, { hint }), name);
  }
  const own = ownReservations(tx, element).find(
    (reservation) => tx.tables.generations.need(reservation.generation).line === generation.line,
  );
  if (own) {
    const text = `you have ${titleOf(element, tx.tables.generations.need(own.generation))} reserved already`;
    if (request.concurrent !== false || !own.concurrent) return only(message('I', 'ISRESERVED', text), name);
    return only(message('E', 'ISRESERVED', text, { hint: 'to make that exclusive, unreserve it first' }), name);
  }
  const result = reserve(tx, {
    elements: [name],
    generation: generation.number,
    remark: request.remark,
    concurrent: request.concurrent,
    confirmed: request.yes ? 'all' : undefined,
    history: false,
    notes: false,
  });
  const newest = generationHeld(tx, holdingAt(tx, footing.branchChain, element.id));
  if (result.outcomes[0].status !== 'done' || !newest || newest.id === generation.id) return result;
  const text = `your branch has ${titleOf(element, generation)}, and the library has gone on to ${newest.number}`;
  const behind = message('W', 'BEHIND', text, { hint: 'pull before you change the file' });
  return { ...result, messages: [...result.messages, behind] };
}

export function reserveFiles(tx: Transaction, view: View, request: ReserveFilesRequest): Result {
  const footing = footingOf(tx, view, request.position);
  const results = forEachFile(tx, footing, request, (element) => [reserveOne(tx, footing, request, element)]);
  return joined(results, message('E', 'NOELE', 'none of these files is in the library'));
}

/** Ends only the user's own reservations, all that they have of each element. */
export function unreserveFiles(tx: Transaction, view: View, request: FileSelection): Result {
  const { remark } = request;
  const results = forEachFile(tx, footingOf(tx, view, request.position), request, (element, isNamed) => {
    const own = ownReservations(tx, element);
    if (own.length === 0 && isNamed) {
      const hint = '"git cms status" shows who has what';
      return [
        only(message('E', 'NOTRESBYOU', `element ${element.name} is not reserved by you`, { hint }), element.name),
      ];
    }
    return own.map(({ number: identification }) =>
      unreserve(tx, { elements: [element.name], identification, remark, confirmed: 'all' }),
    );
  });
  return joined(results, message('W', 'NORES', 'you have none of these files reserved'));
}
