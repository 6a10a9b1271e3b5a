/** The checks behind VERIFY, and the rebuilding behind VERIFY/REPAIR. */
import { createHash } from 'node:crypto';
import { chunksOf } from '../model/content.js';
import { MODE, type ObjectId } from '../model/git-names.js';
import { CmsError } from '../model/message.js';
import { damaged } from './damage.js';
import { Database } from './database.js';
import { JOURNAL_START } from './journal.js';
import { DERIVED } from './schema.js';
import type { Store } from './store.js';
import { openTables, TABLE_NAMES, type Tables } from './tables.js';

export interface Fault {
  readonly text: string;
  /** Whether `repairStore` mends it. */
  readonly repairable: boolean;
  /** The content that is damaged or missing, if that is the fault. */
  readonly content?: ObjectId;
}

/** Replays the journal into empty tables, and gives the number of objects that it says were stored. */
function replay(store: Store, tables: Tables): number {
  let objects = 0;
  for (const lines of store.journal.entriesAfter(JOURNAL_START)) {
    for (const line of lines) {
      const [kind, value] = line;
      if (kind === '@objects') objects = value as number;
      else if (kind[0] !== '@') tables[kind.replace('-', '') as keyof Tables].replay(line);
    }
  }
  return objects;
}

function digestOf(database: Database, table: string): string {
  const columns = database.rows<[string, number]>('SELECT name, pk FROM pragma_table_info(?)', table);
  const quoted = ([name]: [string, number]): string => `"${name.replaceAll('"', '""')}"`;
  const key = columns.filter(([, place]) => place > 0).map(quoted);
  if (key.length === 0) return 'no table';
  const select = `SELECT json_array(${columns.map(quoted)}), ${key} FROM ${table}`;
  const page = `ORDER BY ${key} LIMIT 2000`;
  const hash = createHash('sha1');
  type Row = [string, ...(string | number)[]];
  for (let rows = database.rows<Row>(`${select} ${page}`); rows.length > 0;) {
    for (const [text] of rows) hash.update(text);
    const last = rows[rows.length - 1].slice(1);
    rows = database.rows<Row>(`${select} WHERE (${key}) > (${key.map(() => '?')}) ${page}`, ...last);
  }
  return hash.digest('hex');
}

function* checkFile({ database }: Store): Generator<Fault> {
  for (const [text] of database.rows<[string]>('PRAGMA integrity_check(20)')) {
    if (text !== 'ok') yield { text: `SQLite reports: ${text}`, repairable: /\bindex\b/.test(text) };
  }
}

function* checkTables(store: Store): Generator<Fault> {
  // An empty name gives a temporary database on disk, which SQLite removes.
  const scratch = new Database('');
  try {
    scratch.exec(`PRAGMA cache_size = -32000; BEGIN; ${DERIVED}`);
    const objects = replay(store, openTables(scratch, store.journal));
    const stored = store.database.value<number>('SELECT count(*) FROM objects');
    if (stored !== objects)
      yield { text: `the journal has ${objects} contents, the file ${stored}`, repairable: false };
    for (const name of TABLE_NAMES) {
      if (digestOf(scratch, name) === digestOf(store.database, name)) continue;
      yield { text: `the table of ${name} differs from the journal`, repairable: true };
    }
  } finally {
    scratch.close();
  }
}

function* checkContents({ database, contents }: Store): Generator<Fault> {
  const page = 'SELECT id, lower(hex(oid)) FROM objects WHERE id > ? ORDER BY id LIMIT 2000';
  for (let rows = database.rows<[number, ObjectId]>(page, 0); rows.length > 0;) {
    for (const [, content] of rows) {
      try {
        for (const chunk of chunksOf(contents.read(content))) void chunk;
      } catch (error) {
        yield { ...faultOf(error), content };
      }
    }
    rows = database.rows(page, rows[rows.length - 1][0]);
  }
}

function* checkGenerations({ database }: Store): Generator<Fault> {
  const lacking = `SELECT DISTINCT content FROM generations
    WHERE mode <> ? AND NOT removed AND NOT EXISTS (SELECT 1 FROM objects WHERE oid = unhex(content))`;
  for (const [content] of database.rows<[ObjectId]>(lacking, MODE.submodule)) {
    yield { text: `content ${content} is missing`, repairable: false, content };
  }
}

function faultOf(error: unknown): Fault {
  if (error instanceof CmsError && error.ident === 'BADLIB') return { text: error.message, repairable: false };
  throw error;
}

/** Checks SQLite's structures, the journal's chain, the tables against the journal, and every content's id. */
export function verifyStore(store: Store): Fault[] {
  const faults: Fault[] = [];
  for (const check of [checkFile, checkTables, checkContents, checkGenerations]) {
    store.contents.forget();
    try {
      store.read(() => {
        for (const fault of check(store)) faults.push(fault);
      });
    } catch (error) {
      faults.push(faultOf(error));
    }
  }
  return faults;
}

/** Rebuilds the indexes, and the CMS tables from the journal. With a damaged journal it throws and changes nothing. */
export function repairStore(store: Store): void {
  store.write(() => {
    for (const name of TABLE_NAMES) store.database.exec(`DROP TABLE IF EXISTS ${name}`);
    store.database.exec(`${DERIVED} REINDEX`);
    const objects = replay(store, store.tables);
    // Contents that the journal does not know mean that it lost its end, and the tables may be the better record.
    if (store.contents.lastId() > objects) throw damaged('the journal has lost its last entries');
  });
}
