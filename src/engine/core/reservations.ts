/** Reservations as rows. One ends with `tables.reservations.remove`. */
import { formatVmsTime } from '../../model/time.js';
import type { Generation, Reservation } from '../../store/records.js';
import type { Stamp, Transaction } from './transaction.js';

export function reservationsOf({ tables }: Transaction, element: number): Reservation[] {
  return tables.reservations.where('element = ?', element);
}

export function addReservation(
  tx: Transaction,
  generation: Generation,
  { user, time, remark }: Stamp,
  given: Partial<Pick<Reservation, 'merged' | 'concurrent' | 'expansion'>> = {},
): Reservation {
  const { element } = generation;
  return tx.tables.reservations.put({
    element,
    number: (reservationsOf(tx, element).at(-1)?.number ?? 0) + 1,
    generation: generation.id,
    merged: given.merged ?? null,
    user,
    time,
    remark,
    concurrent: given.concurrent ?? true,
    expansion: given.expansion ?? null,
    since: tx.tables.generations.lastId(),
  });
}

/** `BOB since 4-APR-1994 10:45:40 ("fix the menu")` */
export function describeHolder(tx: Transaction, { user, time, remark }: Reservation): string {
  return `${user} since ${formatVmsTime(time, tx.attributes.timezone ?? undefined).trim()} ("${remark}")`;
}
