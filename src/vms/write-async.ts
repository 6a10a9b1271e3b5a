import { settleClassTags } from '../engine/core/class-tags.js';
import type { Session } from '../engine/core/session.js';
import { Transaction } from '../engine/core/transaction.js';
import { updateReferenceCopies } from '../engine/core/reference-copies.js';

/** `Session.write` for work that pauses to let signals in. It must publish its own generations. */
export async function writeAsync<Result>(
  session: Session,
  work: (tx: Transaction) => Promise<Result>,
): Promise<Result> {
  const { database, contents, journal } = session.store;
  const tx = new Transaction(session.store, session.actor, Date.now());
  database.exec('BEGIN IMMEDIATE');
  try {
    contents.forget();
    const before = contents.lastId();
    const result = await work(tx);
    settleClassTags(tx);
    tx.branches.flush();
    if (contents.lastId() > before) journal.append(['@objects', contents.lastId()]);
    journal.flush();
    database.exec('COMMIT');
    tx.warnings.push(...session.read((now) => updateReferenceCopies(now, tx.staleCopies)));
    return result;
  } finally {
    if (database.inTransaction) database.exec('ROLLBACK');
  }
}
