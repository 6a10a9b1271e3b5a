import type { Stamp, Transaction } from './transaction.js';

/** Adds a record to the history that users see: `log(tx, stamp, 'REPLACE', 'FOO.C(7)')`. */
export function log(tx: Transaction, stamp: Stamp, command: string, object: string, unusual = false): void {
  const { user, time, remark } = stamp;
  tx.tables.history.put({ id: tx.nextId(tx.tables.history), time, user, command, object, remark, unusual });
}
