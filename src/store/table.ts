/** Typed access to one CMS table. Every write also goes into the journal, so there is no other way to write. */
import { damaged } from './damage.js';
import type { Database, Value } from './database.js';
import type { Journal, JournalLine } from './journal.js';

export type ColumnKind = 'plain' | 'flag' | 'json';

export interface TableShape<Row> {
  /** In the order of the schema, which is also the order in the journal. The key's columns come first. */
  readonly columns: { readonly [Name in keyof Row]-?: ColumnKind };
  readonly keyLength: number;
}

type Cell = string | number | null;

/** The driver cuts a string at a NUL, and UTF-8 has no lone surrogates. */
const UNSTORABLE = /[\0\p{Surrogate}]/gu;
const MAYBE_UNSTORABLE = /[\0\ud800-\udfff]/;

function encode(value: unknown, kind: ColumnKind): Cell {
  if (value === null || value === undefined) return null;
  if (kind === 'flag') return value ? 1 : 0;
  if (kind === 'json') return JSON.stringify(value);
  if (typeof value !== 'string' || !MAYBE_UNSTORABLE.test(value)) return value as Cell;
  return value.replace(UNSTORABLE, (character) => (character === '\0' ? '\u2400' : '\ufffd'));
}

export class Table<Row extends object> {
  private readonly names: string[];
  private readonly kinds: ColumnKind[];
  private readonly keyLength: number;
  private readonly sql: Record<'select' | 'key' | 'insert' | 'update' | 'put' | 'remove', string>;
  private readonly selects = new Map<string, string>();

  constructor(
    private readonly database: Database,
    private readonly journal: Journal,
    readonly name: string,
    shape: TableShape<Row>,
  ) {
    this.names = Object.keys(shape.columns);
    this.kinds = Object.values(shape.columns);
    this.keyLength = shape.keyLength;
    const columns = this.names.map((column) => `"${column}"`);
    const keys = columns.slice(0, shape.keyLength);
    const key = keys.map((column) => `${column} = ?`).join(' AND ');
    const insert = `INSERT INTO ${name} (${columns})`;
    const update = `ON CONFLICT (${keys}) DO UPDATE SET ${columns.map((column) => `${column} = excluded.${column}`)}`;
    this.sql = {
      select: `SELECT ${columns} FROM ${name}`,
      key,
      insert,
      update,
      put: `${insert} VALUES (${columns.map(() => '?')}) ${update}`,
      remove: `DELETE FROM ${name} WHERE ${key}`,
    };
  }

  get(...key: Value[]): Row | undefined {
    return this.first(this.sql.key, ...key);
  }

  /** A row that another row refers to, and that therefore must exist. */
  need(...key: Value[]): Row {
    const row = this.get(...key);
    if (!row) throw damaged(`row ${key.join(', ')} of ${this.name} is missing`);
    return row;
  }

  /** `condition` is the SQL after WHERE, written by us; users' text goes in `values`. */
  first(condition: string, ...values: Value[]): Row | undefined {
    const cells = this.database.row<Cell[]>(this.select(condition), ...values);
    return cells && this.decode(cells);
  }

  where(condition: string, ...values: Value[]): Row[] {
    return this.database.rows<Cell[]>(this.select(condition), ...values).map((cells) => this.decode(cells));
  }

  all(): Row[] {
    return this.where('true');
  }

  count(condition = 'true', ...values: Value[]): number {
    return this.database.value<number>(`SELECT count(*) FROM ${this.name} WHERE ${condition}`, ...values) ?? 0;
  }

  /** The highest id in use, or 0. */
  lastId(): number {
    return this.database.value<number>(`SELECT max(id) FROM ${this.name}`) ?? 0;
  }

  /** Adds the row, or replaces the one with its key. */
  put(row: Row): Row {
    const cells = this.cellsOf(row);
    this.database.run(this.sql.put, ...cells);
    this.journal.append([this.name, ...cells]);
    return row;
  }

  /** `put` for many rows, in one call to SQLite. */
  putAll(rows: readonly Row[]): void {
    const all = rows.map((row) => this.cellsOf(row));
    const columns = this.names.map((_, index) => `value ->> ${index}`);
    const { insert, update } = this.sql;
    this.database.run(`${insert} SELECT ${columns} FROM jsonb_each(?) WHERE true ${update}`, JSON.stringify(all));
    for (const cells of all) this.journal.append([this.name, ...cells]);
  }

  remove(row: Row): void {
    const key = this.cellsOf(row).slice(0, this.keyLength);
    this.database.run(this.sql.remove, ...key);
    this.journal.append([`-${this.name}`, ...key]);
  }

  removeWhere(condition: string, ...values: Value[]): void {
    for (const row of this.where(condition, ...values)) this.remove(row);
  }

  /** Does again what a journal line records, without journalling it. */
  replay([kind, ...cells]: JournalLine): void {
    this.database.run(kind === this.name ? this.sql.put : this.sql.remove, ...(cells as Cell[]));
  }

  decode(cells: readonly unknown[]): Row {
    const row: Record<string, unknown> = {};
    for (let index = 0; index < cells.length; index++) {
      const cell = cells[index];
      const kind = this.kinds[index];
      row[this.names[index]] = kind === 'flag' ? cell === 1 : kind === 'json' ? this.parse(cell) : cell;
    }
    return row as Row;
  }

  private parse(cell: unknown): unknown {
    try {
      return JSON.parse(cell as string);
    } catch {
      throw damaged(`a row of ${this.name} cannot be read`);
    }
  }

  private cellsOf(row: Row): Cell[] {
    return this.names.map((name, index) => encode(row[name as keyof Row], this.kinds[index]));
  }

  private select(condition: string): string {
    let sql = this.selects.get(condition);
    if (!sql) this.selects.set(condition, (sql = `${this.sql.select} WHERE ${condition}`));
    return sql;
  }
}
