/** SHOW RESERVATIONS and SHOW REVIEWS_PENDING. */
import type { ElementReservations, PendingReview, Stamp } from '../../../engine/api/index.js';
import { printable } from '../../../model/printable.js';
import { formatVmsTime } from '../../../model/time.js';
import { type Zone, cell, quoted } from './columns.js';

/** `    (1)   USER       1      31-MAY-2000 15:47:49 "remark"` */
function record(
  number: string,
  { user, generation = '', time, remark }: Stamp & { generation?: string },
  zone: Zone,
): string {
  return `    ${cell(number, 6)}${cell(user, 11)}${cell(generation, 7)}${formatVmsTime(time, zone)} ${quoted(remark)}`;
}

function section(title: string, stamps: readonly Stamp[], zone: Zone): string[] {
  return stamps.length > 0 ? [`    ${title}`, ...stamps.map((stamp) => record('', stamp, zone))] : [];
}

export function reservationLines(elements: readonly ElementReservations[], zone: Zone): string[] {
  return elements.flatMap(({ element, reservations, replacements }) => [
    printable(element),
    ...reservations.map((reservation) => {
      const merged = reservation.merged ? ` /MERGE=${reservation.merged}` : '';
      const alone = reservation.concurrent ? '' : ' /NOCONCURRENT';
      return record(`(${reservation.identification})`, reservation, zone) + merged + alone;
    }),
    ...section('Concurrent replacements', replacements, zone),
  ]);
}

export function reviewLines(reviews: readonly PendingReview[], zone: Zone): string[] {
  return reviews.flatMap((review, index) => [
    ...(reviews[index - 1]?.element === review.element ? [] : [printable(review.element)]),
    record('', review, zone),
    ...section('Review comments', review.comments, zone),
  ]);
}
