/** UNRESERVE and MODIFY RESERVATION. */
import type {
  ModifyReservationRequest,
  ReservedFile,
  Result,
  UnreserveRequest,
  UnreserveResult,
} from '../api/index.js';
import { checkAccess, guarded } from '../core/access.js';
import { titleOf } from '../core/descent.js';
import { reservationsOf } from '../core/reservations.js';
import type { Transaction } from '../core/transaction.js';
import { Batch } from './batch.js';
import { reservationNotices } from './notices.js';
import { forEachHeld, NO_RESERVATIONS, questionIfForeign, reservedFileOf } from './reservation-choice.js';
import { modifications, modifying, objectDone } from './wording.js';

export function unreserve(tx: Transaction, request: UnreserveRequest): UnreserveResult {
  const batch = new Batch<ReservedFile>(tx, request, {
    failure: ['NOUNRESERVE', 'error unreserving'],
    count: ['UNRESERVES', 'ERRUNRESERVES', 'element(s) unreserved'],
    nothing: NO_RESERVATIONS,
  });
  forEachHeld(batch, request, (held) => {
    const { element, generation, reservation } = held;
    checkAccess(tx, guarded('element', element), 'UNRESERVE');
    const all = reservationsOf(tx, element.id);
    const text = questionIfForeign(tx, 'Unreserve', held);
    const asked = text || all.length > 1 ? { text, details: reservationNotices(tx, element, all) } : undefined;
    batch.confirm(`Unreserve generation ${generation.number} of element ${element.name}?`, asked);
    tx.tables.reservations.remove(reservation);
    batch.log('UNRESERVE', titleOf(element, generation), text !== undefined);
    batch.give(reservedFileOf(held));
    return objectDone(tx, 'UNRESERVED', 'element', element.name, 'unreserved');
  });
  return { ...batch.result(), files: batch.outputs };
}

export function modifyReservation(tx: Transaction, request: ModifyReservationRequest): Result {
  const qualifiers = modifications('reservation', { REMARK: request.newRemark });
  const batch = new Batch(tx, request, { ...modifying('reservation of'), nothing: NO_RESERVATIONS });
  forEachHeld(batch, request, ({ element, generation, reservation }) => {
    checkAccess(tx, guarded('element', element), 'MODIFY');
    batch.confirm(`Modify reservation (${reservation.number}) of element ${element.name}?`);
    tx.tables.reservations.put({ ...reservation, remark: request.newRemark });
    batch.log(`MODIFY RESERVATION${qualifiers}`, titleOf(element, generation));
    return objectDone(tx, 'MODIFIED', 'reservation', element.name, 'modified');
  });
  return batch.result();
}
