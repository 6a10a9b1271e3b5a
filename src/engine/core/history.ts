import type { Stamp, Transaction } from './transaction.js';

/** Adds a record to the history that users see: `log(tx, stamp, 'REPLACE', 'FOO.C(7)')`. */
export function log(tx: Transaction, stamp: Stamp, command: string, object: string, unusual = false): void {
  const { user, time, remark } = stamp;
  tx.tables.history.put({ id: tx.nextId(tx.tables.history), time, user, command, object, remark, unusual });
}

/** `log` for many objects of one command. */
export function logAll(
  tx: Transaction,
  { user, time, remark }: Stamp,
  command: string,
  objects: readonly string[],
): void {
  const { history } = tx.tables;
  history.putAll(
    objects.map((object) => ({ id: tx.nextId(history), time, user, command, object, remark, unusual: false })),
  );
}
