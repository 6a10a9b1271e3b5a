import { checkCommand, checkReading } from '../engine/core/access.js';
import type { Transaction } from '../engine/core/transaction.js';
import { CmsError } from '../model/message.js';

/** Git's history cannot hide a file, so Git is only for those who may fetch every element. */
export function checkMayClone(tx: Transaction): void {
  try {
    checkCommand(tx, 'FETCH');
    const guardedElements = "deleted = 0 AND id IN (SELECT object FROM accessLists WHERE type = 'element')";
    for (const element of tx.tables.elements.where(guardedElements)) checkReading(tx, element);
  } catch (error) {
    if (!(error instanceof CmsError) || error.ident !== 'NOACCESS') throw error;
    const text = `${tx.actor.user} may not fetch every element, and Git cannot leave one out`;
    throw new CmsError('NOCLONE', text, { because: error.detail });
  }
}
