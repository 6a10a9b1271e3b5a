/** What `git cms status` needs to know: the reservations as a push would meet them, and how far the library has come. */
import { generationHeld, holdingAt } from '../../engine/core/holdings.js';
import type { Transaction } from '../../engine/core/transaction.js';
import { type Line, MAIN_LINE, variantLine, variantOf } from '../../model/generation-number.js';
import type { Generation, Reservation } from '../../store/records.js';
import type { View } from '../view/view.js';
import type { Position, Standing, StandingReservation } from './clone-api.js';
import { type Footing, footingOf, lagOf } from './footing.js';

/** The line of descent that a push would add to. A new branch starts a line of its own, which no one has reserved. */
function lineFor(tx: Transaction, { branch, branchChain }: Footing, element: number): Line | undefined {
  if (!branch?.variant) return branch && MAIN_LINE;
  const held = generationHeld(tx, holdingAt(tx, branchChain, element));
  return held && (variantOf(held.number) === branch.variant ? held.line : variantLine(held.number, branch.variant));
}

function blockingOf(
  tx: Transaction,
  footing: Footing,
  reservation: Reservation,
  reserved: Generation,
): StandingReservation['blocking'] {
  if (reservation.user === tx.actor.user) return 'no';
  const element = tx.tables.elements.need(reservation.element);
  if (!(reservation.concurrent && element.concurrent && tx.attributes.concurrent)) return 'firm';
  return reserved.line === lineFor(tx, footing, element.id) ? 'passable' : 'no';
}

function describe(tx: Transaction, footing: Footing, reservation: Reservation): StandingReservation {
  const { element, user, time, remark } = reservation;
  const reserved = tx.tables.generations.need(reservation.generation);
  return {
    element: tx.tables.elements.need(element).name,
    generation: reserved.number,
    path: holdingAt(tx, footing.baseChain, element)?.path ?? reserved.path,
    user,
    time,
    remark,
    own: user === tx.actor.user,
    blocking: blockingOf(tx, footing, reservation, reserved),
  };
}

export function standing(tx: Transaction, view: View, position: Position): Standing {
  const footing = footingOf(tx, view, position);
  const { branch, base } = footing;
  const reservations = tx.tables.reservations.all().map((reservation) => describe(tx, footing, reservation));
  return {
    branch: position.branch ?? view.head,
    tip: branch?.tip ? view.commits.commitOf(branch.tip) : undefined,
    base: base === undefined ? undefined : view.commits.commitOf(base),
    behind: lagOf(tx, footing),
    reservations: reservations.sort((a, b) => Number(a.path > b.path) - Number(a.path < b.path)),
  };
}
