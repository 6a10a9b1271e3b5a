/** A library's one SQLite file, and the transactions on it. */
import { chmodSync, existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { CmsError, type CmsMessage, message } from '../model/message.js';
import { Contents } from './contents.js';
import { damaged, isDamage } from './damage.js';
import { Database } from './database.js';
import { Journal } from './journal.js';
import { FORMAT_VERSION, formatOf, migrate, tooNew } from './migrations.js';
import { APPLICATION_ID, LIBRARY_FILE, MAPPING_VERSION, SCHEMA } from './schema.js';
import { checkSeal, writeSeal } from './seal.js';
import { openTables, type Tables } from './tables.js';

export interface StoreOptions {
  /** Told when a wait for another process's lock grows long. The wait goes on. */
  readonly onWait?: (message: CmsMessage) => void;
}

/** A rollback journal leaves one file at rest. EXTRA also syncs the directory, so that a commit outlives a power loss. */
const SETTINGS =
  'PRAGMA trusted_schema = OFF; PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON; PRAGMA cache_size = -48000';
const WRITING = ['BEGIN IMMEDIATE', 'COMMIT'];
/** Once SQLite has met a broken page it refuses COMMIT, even to a reader who has dealt with that. */
const READING = ['BEGIN', 'ROLLBACK'];

export function holdsLibrary(directory: string): boolean {
  return existsSync(join(directory, LIBRARY_FILE));
}

function notALibrary(directory: string): CmsError {
  // Tells a missing directory from one that may not be read.
  let names: string[] | undefined;
  try {
    names = readdirSync(directory);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EACCES') throw error;
  }
  if (names?.some((name) => /^0[01]cms\.cms(;\d+)?$/i.test(name))) {
    return new CmsError('CONVERTLIB', `${directory} is an OpenVMS library and cannot be used without conversion`, {
      hint: `cms convert library ${directory} NEW_DIRECTORY`,
    });
  }
  return new CmsError('NOTCMSLIB', `${directory} is not a CMS library${names ? '' : ': there is no such directory'}`, {
    hint: 'check the path, or make a library with "cms create library" or "git cms init"',
    args: { directory },
  });
}

function emptyFile(directory: string): CmsError {
  return new CmsError('NOTCMSLIB', `${directory} is not a CMS library: its ${LIBRARY_FILE} is empty`, {
    hint: 'if its creation was cut short, create it again; if it was in use, restore a backup',
    args: { directory },
  });
}

export class Store {
  readonly directory: string;
  readonly database: Database;
  readonly journal: Journal;
  readonly tables: Tables;
  readonly contents: Contents;

  private constructor(directory: string, { onWait }: StoreOptions) {
    this.directory = resolve(directory);
    const inUse = `library ${this.directory} is in use by another command, please wait`;
    this.database = new Database(join(this.directory, LIBRARY_FILE), () => onWait?.(message('I', 'INUSE', inUse)));
    this.journal = new Journal(this.database);
    this.tables = openTables(this.database, this.journal);
    this.contents = new Contents(this.database, (work) => this.read(work));
  }

  static open(directory: string, options: StoreOptions = {}): Store {
    if (!holdsLibrary(directory)) throw notALibrary(resolve(directory));
    const store = new Store(directory, options);
    try {
      store.database.exec(SETTINGS);
      if (store.transact(READING, () => store.checkFormat()) < FORMAT_VERSION) migrate(store.database);
      return store;
    } catch (error) {
      store.close();
      throw error;
    }
  }

  /**
   * Makes a library in an empty directory, with `fill` in the same transaction. If that fails or the process dies,
   * the directory holds no library, and can be used again.
   */
  static create(directory: string, options: StoreOptions, fill: (store: Store) => void): Store {
    const file = join(resolve(directory), LIBRARY_FILE);
    const notEmpty = (why: string): CmsError =>
      new CmsError('NOTEMPTY', `${resolve(directory)} ${why}`, { hint: 'a new library needs an empty directory' });
    if (!holdsLibrary(directory) && readdirSync(directory).length > 0) throw notEmpty('is not empty');
    const store = new Store(directory, options);
    try {
      store.database.exec(SETTINGS);
      store.transact(WRITING, () => {
        if (store.database.value('SELECT count(*) FROM sqlite_schema')) throw notEmpty('is a CMS library already');
        // In a directory that a group may write, the group shares the library.
        if (statSync(directory).mode & 0o020) chmodSync(file, statSync(file).mode | 0o060);
        store.database.exec(SCHEMA);
        store.database.exec(`PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${FORMAT_VERSION}`);
        store.tables.settings.put({ key: 'mapping', value: MAPPING_VERSION });
        store.journalled(() => fill(store));
      });
      // SQLite does not notice when an empty file is unlinked, as another process whose creation failed would do.
      if (!statSync(file, { throwIfNoEntry: false })?.size) throw notEmpty('was changed by another command');
      return store;
    } catch (error) {
      store.close();
      if (statSync(file, { throwIfNoEntry: false })?.size === 0) rmSync(file, { force: true });
      throw error;
    }
  }

  /** Runs `work` on one consistent state of the library. Within a transaction, it is part of that one. */
  read<Result>(work: () => Result): Result {
    if (this.database.inTransaction) return work();
    return this.transact(READING, () => {
      // This takes the read lock, and notices a newer program that has migrated the library since it was opened.
      formatOf(this.database);
      return work();
    });
  }

  /** Runs `work` as the only writer. When this returns, all of it is durable; when it throws, none of it happened. */
  write<Result>(work: () => Result): Result {
    return this.exclusively(() => {
      checkSeal(this.database, this.journal);
      return this.journalled(work);
    });
  }

  /** Like `write`, but for repairs: the tables need not be sound, and nothing is journalled. */
  exclusively<Result>(work: () => Result): Result {
    return this.transact(WRITING, () => {
      formatOf(this.database);
      return work();
    });
  }

  /** Within `write`: if `work` throws, undoes what it wrote and throws on. */
  attempt<Result>(work: () => Result): Result {
    const forgetLines = this.journal.mark();
    this.database.run('SAVEPOINT attempt');
    try {
      const result = work();
      this.database.run('RELEASE attempt');
      return result;
    } catch (error) {
      if (this.database.inTransaction) this.database.exec('ROLLBACK TO attempt; RELEASE attempt');
      forgetLines();
      this.contents.forget();
      throw error;
    }
  }

  close(): void {
    this.database.close();
  }

  private journalled<Result>(work: () => Result): Result {
    this.contents.forget();
    const before = this.contents.lastId();
    const { seq } = this.journal.head();
    const result = work();
    const after = this.contents.lastId();
    if (after > before) this.journal.append(['@objects', after]);
    this.journal.flush();
    const head = this.journal.head();
    if (head.seq > seq) writeSeal(this.database, head);
    return result;
  }

  private transact<Result>([begin, end]: readonly string[], work: () => Result): Result {
    const forgetLines = this.journal.mark();
    this.database.exec(begin);
    try {
      const result = work();
      this.database.exec(end);
      return result;
    } catch (error) {
      if (this.database.inTransaction) this.database.exec('ROLLBACK');
      forgetLines();
      this.contents.forget();
      throw error;
    }
  }

  private checkFormat(): number {
    const { database } = this;
    if (database.value('PRAGMA application_id') !== APPLICATION_ID) {
      if (database.value('PRAGMA page_count') === 0) throw emptyFile(this.directory);
      throw damaged(`${database.file} is not marked as a CMS library`);
    }
    const format = formatOf(database);
    const mapping = this.mappingVersion();
    if (mapping > MAPPING_VERSION) throw tooNew(database.file, `mapping version ${mapping}`);
    return format;
  }

  private mappingVersion(): number {
    try {
      return Number(this.database.value("SELECT value FROM settings WHERE key = 'mapping'"));
    } catch (error) {
      // Without its settings a library still opens, so that VERIFY can mend it.
      if (isDamage(error)) return MAPPING_VERSION;
      throw error;
    }
  }
}
