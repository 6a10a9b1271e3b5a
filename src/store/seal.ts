/**
 * A hash chain cannot show that its end is missing. So the setting `journal` holds the number of the last entry that
 * the tables have taken in. It follows from the journal, and is the one row that is not written through it.
 */
import { damaged, isDamage } from './damage.js';
import type { Database } from './database.js';
import type { Journal, JournalHead } from './journal.js';

export function writeSeal(database: Database, { seq }: JournalHead): void {
  database.run("INSERT OR REPLACE INTO settings (key, value) VALUES ('journal', ?)", String(seq));
}

function readSeal(database: Database): number {
  return Number(database.value("SELECT value FROM settings WHERE key = 'journal'"));
}

/** Throws if the journal ends before the entry that the tables name. Tables that cannot be read prove nothing. */
export function checkJournalEnd(database: Database, journal: Journal): void {
  let sealed = 0;
  try {
    sealed = readSeal(database);
  } catch (error) {
    if (!isDamage(error)) throw error;
  }
  if (sealed > journal.head().seq) throw damaged('the journal has lost its last entries');
}

/** Throws unless the tables and the journal end at the same entry, since a write would build on the wrong one. */
export function checkSeal(database: Database, journal: Journal): void {
  if (readSeal(database) === journal.head().seq) return;
  checkJournalEnd(database, journal);
  throw damaged('the tables are not in step with the journal');
}
