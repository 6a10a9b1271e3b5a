/** Which reservation a REPLACE, UNRESERVE or MODIFY RESERVATION means. */
import { CmsError, message } from '../../model/message.js';
import type { Element, Generation, Reservation } from '../../store/records.js';
import type { ReservationSelection, ReservedFile } from '../api/index.js';
import { guarded, mayAccess } from '../core/access.js';
import { describeHolder, reservationsOf } from '../core/reservations.js';
import type { Transaction } from '../core/transaction.js';
import type { Batch, Step } from './batch.js';
import { GenerationChoice } from './generation-choice.js';
import { forEach, selectElements } from './selection.js';

export const NO_RESERVATIONS = message('W', 'NORES', 'no reservations found');

export interface Held {
  readonly element: Element;
  readonly generation: Generation;
  readonly reservation: Reservation;
}

interface Wanted {
  readonly identification?: number;
  readonly choice?: GenerationChoice;
}

function wantedBy(tx: Transaction, { identification, generation }: ReservationSelection): Wanted {
  return identification === undefined ? { choice: GenerationChoice.ifGiven(tx, generation) } : { identification };
}

function notYours(tx: Transaction, element: Element, { identification, choice }: Wanted): CmsError {
  const holders = reservationsOf(tx, element.id).map((held) => `(${held.number}) ${describeHolder(tx, held)}`);
  const detail = { hint: holders.length > 0 ? `it is reserved by ${holders.join(', ')}` : 'RESERVE it first' };
  if (choice) return new CmsError('GENNOTRES', `generation ${choice.text} is not reserved by you`, detail);
  return identification === undefined
    ? new CmsError('NOTRESBYOU', `element ${element.name} is not reserved by you`, detail)
    : new CmsError('IDENTNOTRES', `reservation ${identification} is not reserved by you`, detail);
}

function ambiguous(element: Element, { choice }: Wanted): CmsError {
  const detail = { hint: 'choose one with /IDENTIFICATION_NUMBER; SHOW RESERVATIONS gives the numbers' };
  const text = `element ${element.name} is reserved more than once`;
  if (!choice) return new CmsError('ELEMULTRES', text, detail);
  return new CmsError('GENMULTRES', `generation ${choice.text} of ${text}`, detail);
}

/** The user's own come first. Another user's needs BYPASS access, and the element's own name. */
function choose(tx: Transaction, element: Element, named: boolean, wanted: Wanted): Held | undefined {
  const { identification, choice } = wanted;
  const fitting = reservationsOf(tx, element.id).filter(({ number, generation }) => {
    return (identification ?? number) === number && (!choice || choice.find(element)?.id === generation);
  });
  const own = fitting.filter(({ user }) => user === tx.actor.user);
  if (own.length === 0 && !named) return undefined;
  const candidates = own.length === 0 && mayAccess(tx, guarded('element', element), 'BYPASS') ? fitting : own;
  if (candidates.length === 0) throw notYours(tx, element, wanted);
  if (candidates.length > 1) throw ambiguous(element, wanted);
  const [reservation] = candidates;
  return { element, reservation, generation: tx.tables.generations.need(reservation.generation) };
}

export function forEachHeld(batch: Batch<unknown>, request: ReservationSelection, work: (held: Held) => Step): void {
  const wanted = wantedBy(batch.tx, request);
  forEach(batch, selectElements(batch.tx, request), (element, named) => {
    const held = choose(batch.tx, element, named, wanted);
    return held ? work(held) : 'ignored';
  });
}

export function reservedFileOf({ element, generation }: Held): ReservedFile {
  return { element: element.name, generation: generation.number, path: generation.path, mode: generation.mode };
}

export function reservedFiles(tx: Transaction, request: ReservationSelection): ReservedFile[] {
  const wanted = wantedBy(tx, request);
  return selectElements(tx, request).matches.flatMap(({ row, named }) => {
    try {
      const held = choose(tx, row, named, wanted);
      return held ? [reservedFileOf(held)] : [];
    } catch (error) {
      if (error instanceof CmsError && error.detail.severity !== 'F') return [];
      throw error;
    }
  });
}

/** The generations of the element that were made while a reservation stood. */
export function replacementsSince({ tables }: Transaction, { element, since }: Reservation): Generation[] {
  return tables.generations.where('element = ? AND deleted = 0 AND id > ? ORDER BY id', element, since);
}

/** The question that guards another user's reservation. */
export function questionIfForeign(tx: Transaction, verb: string, held: Held): string | undefined {
  const { element, generation, reservation } = held;
  if (reservation.user === tx.actor.user) return undefined;
  return `${verb} (${reservation.number}) ${element.name} generation ${generation.number}, held by ${reservation.user}?`;
}
