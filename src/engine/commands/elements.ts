/** MODIFY ELEMENT and DELETE ELEMENT. */
import { escapePath, pathFromText } from '../../model/git-names.js';
import { CmsError } from '../../model/message.js';
import { parseElementName } from '../../model/names.js';
import type { Element } from '../../store/records.js';
import type { DeleteElementRequest, ModifyElementRequest, Result } from '../api/index.js';
import { checkAccess, checkReading, guarded } from '../core/access.js';
import { pathOf } from '../core/changesets.js';
import { tipOf } from '../core/descent.js';
import { deleteElement as removeElement, renameElement } from '../core/elements.js';
import { markCopyStale } from '../core/reference-copies.js';
import { describeHolder, reservationsOf } from '../core/reservations.js';
import type { Transaction } from '../core/transaction.js';
import { checkEmbedding, withAttributes } from './attributes.js';
import { Batch } from './batch.js';
import { isPassedBy } from './generation-choice.js';
import { groupsHolding } from './nesting.js';
import { pendingReviews } from './notices.js';
import { forEach, selectElements } from './selection.js';
import { checkSingle, deleting, modifications, modifying, objectDone } from './wording.js';

function checkNotReserved(tx: Transaction, element: Element): void {
  const [reservation] = reservationsOf(tx, element.id);
  if (!reservation) return;
  throw new CmsError('ISRESERVED', 'a generation of this element is reserved', {
    hint: `it is reserved by ${describeHolder(tx, reservation)}, and must be replaced or unreserved first`,
  });
}

export function modifyElement(tx: Transaction, request: ModifyElementRequest): Result {
  const { newName, newRemark, concurrent, history, notes, position, referenceCopy, review } = request;
  const fixedWhileReserved = {
    NAME: newName,
    CONCURRENT: concurrent,
    HISTORY: history,
    NOTES: notes,
    POSITION: position,
  };
  const others = { REFERENCE_COPY: referenceCopy, REMARK: newRemark, REVIEW: review };
  const qualifiers = modifications('element', { ...fixedWhileReserved, ...others });
  checkEmbedding(request);
  const selection = selectElements(tx, request);
  if (newName !== undefined) checkSingle(selection.plural, request.elements);
  const batch = new Batch(tx, request, modifying('element'));
  forEach(batch, selection, (old) => {
    checkAccess(tx, guarded('element', old), 'MODIFY');
    if (referenceCopy) checkReading(tx, old);
    if (Object.values(fixedWhileReserved).some((value) => value !== undefined)) checkNotReserved(tx, old);
    const element = { ...withAttributes(tx, old, request), remark: newRemark ?? old.remark };
    const name = newName === undefined ? old.name : parseElementName(newName, tx.attributes.extendedFilenames);
    batch.confirm(`Modify element ${old.name}?`);
    tx.tables.elements.put(element);
    if ((newName ?? history ?? notes ?? position ?? referenceCopy) !== undefined) {
      markCopyStale(tx, old.referenceCopy ? old : element, pathOf(tipOf(tx, old.id)));
    }
    if (newName) renameElement(tx, element, { name, fileName: escapePath(pathFromText(newName)) }, batch.stamp);
    batch.log(`MODIFY ELEMENT${qualifiers}`, newName ? `${old.name} ${name}` : name);
    return objectDone(tx, 'MODIFIED', 'element', old.name, 'modified');
  });
  return batch.result();
}

function checkDeletable(tx: Transaction, element: Element): void {
  checkNotReserved(tx, element);
  const [group] = groupsHolding(tx, 'element', element.id);
  if (group) {
    throw new CmsError('ISMEMBER', `element belongs to group ${group.name}`, { hint: 'use REMOVE ELEMENT first' });
  }
  const holds = 'EXISTS (SELECT 1 FROM classMembers WHERE class = id AND element = ?)';
  const cmsClass = tx.tables.classes.first(holds, element.id);
  if (cmsClass) {
    throw new CmsError('ISMEMBER', `generation belongs to class ${cmsClass.name}`, {
      hint: 'use REMOVE GENERATION first',
    });
  }
  if (pendingReviews(tx, element).length > 0) {
    throw new CmsError('REVPENDING', 'a generation of this element has a review pending', {
      hint: 'use CANCEL REVIEW first',
    });
  }
}

export function deleteElement(tx: Transaction, request: DeleteElementRequest): Result {
  const batch = new Batch(tx, request, deleting('element'));
  forEach(batch, selectElements(tx, request), (element, named) => {
    if (isPassedBy(tx, element, named)) return 'ignored';
    checkAccess(tx, guarded('element', element), 'DELETE');
    checkDeletable(tx, element);
    batch.confirm(`Delete element ${element.name}?`);
    removeElement(tx, element, batch.stamp);
    batch.log('DELETE ELEMENT', element.name);
    return objectDone(tx, 'DELETED', 'element', element.name, 'deleted');
  });
  return batch.result();
}
