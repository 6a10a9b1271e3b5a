/** One SQLite connection: cached statements and patient locking. */
import { DatabaseSync, type DatabaseSyncInstance, type StatementSyncInstance } from '@photostructure/sqlite';
import { CmsError } from '../model/message.js';
import { damaged } from './damage.js';
import { explain, isBusy } from './sqlite-errors.js';

export type Value = string | number | null | Uint8Array;

const PATIENCE_MS = 2000;
const REMINDER_MS = 60_000;

export class Database {
  private readonly connection: DatabaseSyncInstance;
  private readonly statements = new Map<string, StatementSyncInstance>();
  private lastTold = 0;

  /** `onWait` is called when a wait for a lock outlasts two seconds, and then at most once a minute. */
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
    this.patiently(() => this.connection.exec(sql));
  }

  /** Writes, within a transaction. */
  run(sql: string, ...values: Value[]): void {
    // After a full disk or an I/O error SQLite rolls back by itself. Whoever goes on must not write half a command.
    if (!this.inTransaction) throw new CmsError('ABORTED', 'the transaction was undone', { severity: 'F' });
    const started = Date.now();
    try {
      this.prepare(sql).run(...values);
    } catch (error) {
      throw explain(error, this.file);
    }
    // A transaction that outgrows SQLite's cache waits for readers in the middle of a statement, which then succeeds.
    if (Date.now() - started >= PATIENCE_MS) this.tellOfWait();
  }

  /** The first row, as an array of its columns. */
  row<Row extends unknown[]>(sql: string, ...values: Value[]): Row | undefined {
    return this.patiently(() => this.prepare(sql).get(...values) as Row | undefined);
  }

  rows<Row extends unknown[]>(sql: string, ...values: Value[]): Row[] {
    return this.patiently(() => this.prepare(sql).all(...values) as Row[]);
  }

  /** The first column of the first row; undefined for no row and for NULL. */
  value<Result>(sql: string, ...values: Value[]): Result | undefined {
    return this.row<[Result | null]>(sql, ...values)?.[0] ?? undefined;
  }

  /** Writes one consistent state into an empty file. SQLite does not say which of the two files a failure concerns. */
  copyTo(target: string): void {
    this.patiently(() => this.connection.prepare('VACUUM INTO ?').run(target), `${this.file} or its copy`);
  }

  /** Forgets tables without reading their pages, which DROP TABLE would, and then rewrites the file without them. */
  abandonTables(names: readonly string[]): void {
    this.connection.enableDefensive(false);
    try {
      this.exec('PRAGMA writable_schema = ON');
      const belongs = "value IN (tbl_name, name) OR replace(name, 'sqlite_autoindex_', '') GLOB value || '_*'";
      this.rows(
        `DELETE FROM sqlite_schema WHERE EXISTS (SELECT 1 FROM json_each(?) WHERE ${belongs})`,
        JSON.stringify(names),
      );
    } finally {
      this.exec('PRAGMA writable_schema = RESET');
      this.connection.enableDefensive(true);
    }
    this.exec('VACUUM');
  }

  close(): void {
    if (!this.connection.isOpen) return;
    // The driver keeps the file open, locks and all, until its statements have been collected.
    try {
      if (this.inTransaction) this.exec('ROLLBACK');
    } finally {
      this.connection.close();
    }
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

  private patiently<Result>(call: () => Result, subject = this.file): Result {
    for (;;) {
      try {
        return call();
      } catch (error) {
        if (!isBusy(error)) throw explain(error, subject);
        this.tellOfWait();
      }
    }
  }

  private tellOfWait(): void {
    if (Date.now() - this.lastTold < REMINDER_MS) return;
    this.lastTold = Date.now();
    this.onWait();
  }
}

/** A blob from SQLite as a Buffer, without a copy. */
export function asBuffer(blob: Uint8Array): Buffer {
  if (!(blob instanceof Uint8Array)) throw damaged('a value that should be bytes is not');
  return Buffer.from(blob.buffer, blob.byteOffset, blob.byteLength);
}
