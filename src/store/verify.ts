/** The checks behind VERIFY, and the rebuilding behind VERIFY/REPAIR. */
import { createHash } from 'node:crypto';
import { chunksOf } from '../model/content.js';
import { MODE, type ObjectId } from '../model/git-names.js';
import { damaged, isDamage } from './damage.js';
import { Database } from './database.js';
import { JOURNAL_START } from './journal.js';
import { DERIVED, SCHEMA } from './schema.js';
import { checkJournalEnd, writeSeal } from './seal.js';
import type { Store } from './store.js';
import { openTables, TABLE_NAMES, type Tables } from './tables.js';

export interface Fault {
  readonly text: string;
  /** Whether `repairStore` mends it. */
  readonly repairable: boolean;
  /** The content that is damaged or missing, if that is the fault. */
  readonly content?: ObjectId;
}

const PAGE = 2000;
/** The tables that nothing can rebuild. */
const PRIMARY = ['journal', 'objects', 'chunks'];

/** Replays the journal into a database's empty tables, and gives the number of objects that it says were stored. */
function replay({ journal }: Store, database: Database): number {
  const tables = openTables(database, journal);
  let objects = 0;
  for (const lines of journal.entriesAfter(JOURNAL_START)) {
    for (const line of lines) {
      const [kind, value] = line;
      if (kind === '@objects') objects = value as number;
      else if (kind[0] !== '@') tables[kind.replace('-', '') as keyof Tables].replay(line);
    }
  }
  writeSeal(database, journal.head());
  return objects;
}

/** The statements that made a table, and its indexes and triggers. */
function definitionOf(database: Database, table: string): string {
  const statements = database.rows<[string]>('SELECT sql FROM sqlite_schema WHERE tbl_name = ? ORDER BY name', table);
  return statements.join(';').replace(/\s+/g, ' ');
}

function digestOf(database: Database, table: string): string {
  const columns = database.rows<[string, number]>('SELECT name, pk FROM pragma_table_info(?)', table);
  const quoted = ([name]: [string, number]): string => `"${name.replaceAll('"', '""')}"`;
  const key = columns.filter(([, place]) => place > 0).map(quoted);
  const cells = columns.map((column) => `quote(${quoted(column)})`);
  const select = `SELECT concat_ws(',', ${cells}), ${key} FROM ${table}`;
  const page = `ORDER BY ${key} LIMIT ${PAGE}`;
  const count = database.value<number>(`SELECT count(*) FROM ${table}`) ?? 0;
  const hash = createHash('sha1').update(`${count}\n`);
  let read = 0;
  type Row = [string, ...(string | number)[]];
  for (let rows = database.rows<Row>(`${select} ${page}`); rows.length > 0;) {
    for (const [text] of rows) hash.update(`${text}\n`);
    // Rows out of order could bring the same page round for ever.
    if (rows.length < PAGE || (read += PAGE) > count) break;
    const last = rows[rows.length - 1].slice(1);
    rows = database.rows<Row>(`${select} WHERE (${key}) > (${key.map(() => '?')}) ${page}`, ...last);
  }
  return hash.digest('hex');
}

function matches(store: Store, scratch: Database, table: string): boolean {
  try {
    return [definitionOf, digestOf].every((facet) => facet(scratch, table) === facet(store.database, table));
  } catch (error) {
    if (isDamage(error)) return false;
    throw error;
  }
}

/** Of one table, or of the whole file. */
function structuralFaults(database: Database, table?: string): string[] {
  try {
    const reports = database
      .rows<[string]>(`PRAGMA integrity_check(${table ?? 20})`)
      .flatMap(([text]) => text.split('\n'));
    return reports.filter((text) => text !== 'ok' && !text.startsWith('***')).map((text) => `SQLite reports: ${text}`);
  } catch (error) {
    return [faultOf(error).text];
  }
}

function* checkFile({ database }: Store): Generator<Fault> {
  for (const text of structuralFaults(database)) yield { text, repairable: true };
}

function* checkTables(store: Store): Generator<Fault> {
  // An empty name gives a temporary database on disk, which SQLite removes.
  const scratch = new Database('');
  try {
    scratch.exec(`PRAGMA cache_size = -32000; BEGIN; ${SCHEMA}`);
    for (const name of PRIMARY) {
      if (definitionOf(scratch, name) === definitionOf(store.database, name)) continue;
      throw damaged(`the definition of the table of ${name} is altered`);
    }
    const objects = replay(store, scratch);
    checkJournalEnd(store.database, store.journal);
    for (const name of TABLE_NAMES) {
      if (!matches(store, scratch, name))
        yield { text: `the table of ${name} differs from the journal`, repairable: true };
    }
    const stored = store.database.value<number>('SELECT count(*) FROM objects');
    if (stored !== objects)
      yield { text: `the journal has ${objects} contents, the file ${stored}`, repairable: false };
  } finally {
    scratch.close();
  }
}

function* checkContents({ database, contents }: Store): Generator<Fault> {
  const page = `SELECT id, lower(hex(oid)) FROM objects WHERE id > ? ORDER BY id LIMIT ${PAGE}`;
  for (let after = 0; ;) {
    const rows = database.rows<[number, ObjectId]>(page, after);
    if (rows.length === 0) return;
    for (const [id, content] of rows) {
      if (id <= after) throw damaged('the stored contents are out of order');
      after = id;
      try {
        for (const chunk of chunksOf(contents.read(content))) void chunk;
      } catch (error) {
        yield { ...faultOf(error), content };
      }
    }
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
  if (isDamage(error)) return { text: error.message, repairable: false };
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

/** Throws unless the journal is whole, and so a better record than the tables. */
function checkJournal(store: Store): void {
  const { database, journal, contents } = store;
  let objects = 0;
  for (const lines of journal.entriesAfter(JOURNAL_START)) {
    objects = (lines.findLast(([kind]) => kind === '@objects')?.[1] as number | undefined) ?? objects;
  }
  checkJournalEnd(database, journal);
  contents.forget();
  if (journal.head().seq === 0 || contents.lastId() > objects) throw damaged('the journal has lost its last entries');
}

/** Rebuilds the indexes, and the CMS tables from the journal. With a damaged journal it throws and changes nothing. */
export function repairStore(store: Store): void {
  const { database } = store;
  const known: string[] = [...PRIMARY, ...TABLE_NAMES];
  const hasStrays = database
    .rows<[string]>('SELECT tbl_name FROM sqlite_schema')
    .some(([name]) => !known.includes(name));
  // Where pages or the schema are broken, DROP TABLE could fail, leave half, or free a page that belongs to the journal.
  if (hasStrays || structuralFaults(database).some((text) => !/\bindex\b/.test(text))) {
    store.read(() => checkJournal(store));
    for (const table of PRIMARY) {
      if (structuralFaults(database, table).length > 0) throw damaged(`the pages that hold the ${table} are broken`);
    }
    database.abandonTables(TABLE_NAMES);
  }
  store.exclusively(() => {
    checkJournal(store);
    for (const name of TABLE_NAMES) database.exec(`DROP TABLE IF EXISTS ${name}`);
    database.exec(`${DERIVED} REINDEX`);
    replay(store, database);
  });
}
