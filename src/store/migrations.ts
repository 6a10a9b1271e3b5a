import { CmsError } from '../model/message.js';
import { damaged } from './damage.js';
import type { Database } from './database.js';

/** Takes a library from one format to the next. It may not change the journal's entries or any commit id. */
export type Migration = (database: Database) => void;

/** The first takes format 1 to 2, and so on. */
export const MIGRATIONS: readonly Migration[] = [];

export const FORMAT_VERSION = MIGRATIONS.length + 1;

/** The library's format, which must be one from the first to `latest`. */
export function formatOf(database: Database, latest = FORMAT_VERSION): number {
  const format = database.value<number>('PRAGMA user_version') ?? 0;
  if (format > latest) throw tooNew(database.file, `library format ${format}`);
  if (format < 1) throw damaged(`${database.file} names no library format`);
  return format;
}

export function tooNew(file: string, what: string): CmsError {
  return new CmsError('NEWLIB', `${file} has ${what}, which is newer than this program knows; it was not touched`, {
    severity: 'F',
    hint: 'upgrade git-remote-cms',
  });
}

/** Brings a library up to the last format in one transaction, so that a failure leaves it as it was. */
export function migrate(database: Database, migrations: readonly Migration[] = MIGRATIONS): void {
  const latest = migrations.length + 1;
  database.exec('BEGIN IMMEDIATE');
  try {
    for (const migration of migrations.slice(formatOf(database, latest) - 1)) migration(database);
    database.exec(`PRAGMA user_version = ${latest}`);
    database.exec('COMMIT');
  } finally {
    if (database.inTransaction) database.exec('ROLLBACK');
  }
}
