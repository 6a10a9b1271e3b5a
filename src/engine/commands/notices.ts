/** What CMS says of an element's reservations and reviews, before it goes on or asks whether to. */
import { printable } from '../../model/printable.js';
import { formatVmsTime } from '../../model/time.js';
import type { Element, Generation, Reservation, ReviewRemark } from '../../store/records.js';
import type { Stamp, Transaction } from '../core/transaction.js';

function recordLine(tx: Transaction, label: string, generation: string, { user, time, remark }: Stamp): string {
  const when = formatVmsTime(time, tx.attributes.timezone ?? undefined);
  return printable(`    ${label.padEnd(5)} ${user.padEnd(10)} ${generation.padEnd(6)} ${when} "${remark}"`);
}

export function reservationNotices(tx: Transaction, element: Element, reservations: readonly Reservation[]): string[] {
  if (reservations.length === 0) return [];
  const lines = reservations.map((held) => {
    return recordLine(tx, `(${held.number})`, tx.tables.generations.need(held.generation).number, held);
  });
  return [printable(`Element ${element.name} currently reserved by:`), ...lines];
}

export function replacementNotices(tx: Transaction, replacements: readonly Generation[]): string[] {
  if (replacements.length === 0) return [];
  return ['Concurrent replacements', ...replacements.map((each) => recordLine(tx, '', each.number, each))];
}

/** Oldest first. */
export function pendingReviews({ tables }: Transaction, element: Element): Generation[] {
  return tables.generations.where("element = ? AND review = 'pending' AND deleted = 0 ORDER BY id", element.id);
}

export function commentsOn({ tables }: Transaction, generation: Generation): ReviewRemark[] {
  return tables.reviewRemarks.where('generation = ?', generation.id);
}

/** The element's pending reviews, and the rejection of the generation at hand. */
export function reviewNotices(tx: Transaction, element: Element, retrieved: Generation): string[] {
  const generations = [...pendingReviews(tx, element), ...(retrieved.review === 'rejected' ? [retrieved] : [])];
  return generations.flatMap((generation) => {
    const state = generation.review === 'rejected' ? 'has been rejected' : 'has a review pending';
    const comments = commentsOn(tx, generation).map((comment) => recordLine(tx, '', '', comment));
    return [printable(`Generation ${generation.number} of element ${element.name} ${state}`), ...comments];
  });
}
