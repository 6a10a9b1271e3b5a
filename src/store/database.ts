/** One SQLite connection: cached statements, patient locking, and SQLite's failures as messages for users. */
import { DatabaseSync, type DatabaseSyncInstance, type StatementSyncInstance } from '@photostructure/sqlite';
import { CmsError } from '../model/message.js';
import { damaged } from './damage.js';

export type Value = string | number | null | Uint8Array;

const BUSY = 5;
const PATIENCE_MS = 2000;

function resultCode(error: unknown): number {
  return ((error as { errcode?: number }).errcode ?? 0) & 0xff;
}

export class Database {
  private readonly connection: DatabaseSyncInstance;
  private readonly statements = new Map<string, StatementSyncInstance>();

  /** `onWait` is called once for each wait for a lock that outlasts two seconds. */
  constructor(
    readonly file: string,
    private readonly onWait: () => void = () => {},
  ) {
    try {
      this.connection = new DatabaseSync(file, { timeout: PATIENCE_MS });
    } catch (error) {
      throw new CmsError('NOREF', `cannot open ${file}: ${(error as Error).message}`, {
        hint: 'check the permissions of the file and of its directory',
      });
    }
  }

  get inTransaction(): boolean {
    return this.connection.isTransaction;
  }

  /** Runs statements that may need a lock, and waits as long as another process holds it. */
  exec(sql: string): void {
    for (let waits = 0; ; waits++) {
      try {
        return this.connection.exec(sql);
      } catch (error) {
        if (resultCode(error) !== BUSY) throw this.explain(error);
        if (waits === 0) this.onWait();
      }
    }
  }

  /** Writes, within a transaction. */
  run(sql: string, ...values: Value[]): void {
    // After a full disk or an I/O error SQLite rolls back by itself. Whoever goes on must not write half a command.
    if (!this.inTransaction) throw new CmsError('ABORTED', 'the transaction was undone', { severity: 'F' });
    try {
      this.prepare(sql).run(...values);
    } catch (error) {
      throw this.explain(error);
    }
  }

  /** The first row, as an array of its columns. */
  row<Row extends unknown[]>(sql: string, ...values: Value[]): Row | undefined {
    try {
      return this.prepare(sql).get(...values) as Row | undefined;
    } catch (error) {
      throw this.explain(error);
    }
  }

  rows<Row extends unknown[]>(sql: string, ...values: Value[]): Row[] {
    try {
      return this.prepare(sql).all(...values) as Row[];
    } catch (error) {
      throw this.explain(error);
    }
  }

  /** The first column of the first row; undefined for no row and for NULL. */
  value<Result>(sql: string, ...values: Value[]): Result | undefined {
    return this.row<[Result | null]>(sql, ...values)?.[0] ?? undefined;
  }

  close(): void {
    if (this.connection.isOpen) this.connection.close();
  }

  private prepare(sql: string): StatementSyncInstance {
    let statement = this.statements.get(sql);
    if (!statement) {
      statement = this.connection.prepare(sql);
      statement.setReturnArrays(true);
      this.statements.set(sql, statement);
    }
    return statement;
  }

  private explain(error: unknown): unknown {
    const { file } = this;
    const { message } = error as Error;
    const severity = 'F';
    switch (resultCode(error)) {
      case 3: // PERM
      case 8: // READONLY
      case 14: // CANTOPEN
        return new CmsError('NOPRIV', `${file} cannot be written; nothing was changed`, {
          severity,
          hint: 'this needs write permission on the file and on its directory',
        });
      case 10: // IOERR
        return new CmsError('IOERROR', `cannot read or write ${file}: ${message}`, {
          severity,
          hint: 'check the disk, its free space and your quota, then try again',
        });
      case 13: // FULL
        return new CmsError('DISKFULL', `the disk that holds ${file} is full; nothing was changed`, {
          severity,
          hint: 'free some space and try again',
        });
      case 11: // CORRUPT
      case 26: // NOTADB
        return damaged(`${file}: ${message}`);
      default:
        return /no such (table|column)/.test(message) ? damaged(`${file}: ${message}`) : error;
    }
  }
}

/** A blob from SQLite as a Buffer, without a copy. */
export function asBuffer(blob: Uint8Array): Buffer {
  if (!(blob instanceof Uint8Array)) throw damaged('a value that should be bytes is not');
  return Buffer.from(blob.buffer, blob.byteOffset, blob.byteLength);
}
