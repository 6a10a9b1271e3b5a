/**
 * File contents and pushed Git objects, keyed by Git id. Each is a zlib stream of its bytes, or of a Git delta against
 * an earlier one, so that it goes into a pack without being inflated. Rows are never changed or deleted.
 */
import { type Content, bufferOf, sizeOf } from '../model/content.js';
import type { ObjectId } from '../model/git-names.js';
import { CmsError } from '../model/message.js';
import { crc32 } from './checksums.js';
import { inflateChunk, readChunk, writeChunks, ZLIB_HEADER } from './chunks.js';
import { compress, decompress } from './compression.js';
import { damaged } from './damage.js';
import { asBuffer, type Database } from './database.js';
import { applyDelta } from './delta.js';
import { LARGE } from './file-content.js';
import { findDelta } from './find-delta.js';
import { BLOB, objectId, type ObjectType, startObjectHash } from './object-id.js';
import { Recent } from './recent.js';

const MAX_DELTA_DEPTH = 50;
export const MAX_CONTENT_SIZE = 4 * 2 ** 30 - 1;

export interface StoredObject {
  readonly id: number;
  readonly oid: ObjectId;
  readonly type: ObjectType;
  readonly size: number;
  /** The row that `data` is a delta against. */
  readonly base: number | null;
  readonly depth: number;
  /** The length of `data` once inflated. */
  readonly length: number;
  readonly chunks: number;
  readonly data: Buffer;
}

/** An object as a pack holds it: whole, with its type, or as a delta, which has the type of its base. */
export type PackedObject = Pick<StoredObject, 'oid' | 'size' | 'length' | 'data'> &
  ({ readonly type: ObjectType } | { readonly base: ObjectId });

interface Loaded {
  readonly id: number;
  readonly type: ObjectType;
  readonly depth: number;
  readonly bytes: Buffer;
}

type Row = [number, ObjectId, ObjectType, number, number | null, number, number, number, number, Uint8Array];

const SELECT = 'SELECT id, lower(hex(oid)), type, size, base, depth, length, chunks, crc, data FROM objects';
const BY_ID = `${SELECT} WHERE id = ?`;
const BY_OID = `${SELECT} WHERE oid = unhex(?)`;

/** Covers the whole row, so that a pack can trust it without inflating it. */
function checksum({ id, oid, type, size, base, depth, length, chunks, data }: StoredObject): number {
  return crc32(data, crc32(Buffer.from(`${id} ${oid} ${type} ${size} ${base} ${depth} ${length} ${chunks}`, 'latin1')));
}

function decode([id, oid, type, size, base, depth, length, chunks, crc, data]: Row): StoredObject {
  const object = { id, oid, type, size, base, depth, length, chunks, data: asBuffer(data) };
  if (checksum(object) !== crc) throw damaged(`the stored content ${oid} does not match its checksum`);
  return object;
}

export class Contents {
  private readonly loaded = new Recent<ObjectId, Loaded>(12 << 20, ({ bytes }) => bytes.length + 200);
  private last: number | undefined;

  /** `reading` runs a function within a transaction, starting one if need be. */
  constructor(
    private readonly database: Database,
    private readonly reading: <Result>(work: () => Result) => Result,
  ) {}

  has(oid: ObjectId): boolean {
    return this.database.row('SELECT 1 FROM objects WHERE oid = unhex(?)', oid) !== undefined;
  }

  sizeOf(oid: ObjectId): number | undefined {
    return this.database.value('SELECT size FROM objects WHERE oid = unhex(?)', oid);
  }

  lastId(): number {
    return (this.last ??= this.database.value<number>('SELECT max(id) FROM objects') ?? 0);
  }

  /** Drops what is known of the rows, after a rollback or when others may have written. */
  forget(): void {
    this.loaded.clear();
    this.last = undefined;
  }

  /**
   * Stores a content, unless it is there, and reads it back. `base` is a stored content that it probably resembles,
   * and `delta` a Git delta from that one, if the caller has it. No reference to the content is kept.
   */
  put(content: Content, options: { type?: ObjectType; base?: ObjectId; delta?: Buffer } = {}): ObjectId {
    const { type = BLOB } = options;
    const size = sizeOf(content);
    if (size > MAX_CONTENT_SIZE) throw new CmsError('TOOLARGE', `a file of ${size} bytes is over the limit of 4 GiB`);
    if (size > LARGE) return this.putLarge(content, type);
    const bytes = bufferOf(content);
    const oid = objectId(type, bytes);
    if (this.has(oid)) return oid;
    let base = options.base && this.deltaBase(options.base);
    let stored = base ? (options.delta ?? findDelta(base.bytes, bytes)) : bytes;
    if (stored.length * 2 > size) [base, stored] = [undefined, bytes];
    const copy = this.insert({ oid, type, size, length: stored.length, data: compress(stored) }, base);
    if (!copy.equals(bytes)) throw damaged(`content ${oid} did not read back as it was written`);
    return oid;
  }

  /** Stores a small object as a pack held it, and gives what reads back; or nothing if its delta's base will not do. */
  putPacked(object: PackedObject): { type: ObjectType; bytes: Buffer } | undefined {
    const base = 'base' in object ? this.deltaBase(object.base) : undefined;
    const type = 'type' in object ? object.type : base?.type;
    if (!type) return undefined;
    const bytes = this.insert({ ...object, type }, base);
    if (objectId(type, bytes) !== object.oid) throw damaged(`object ${object.oid} did not read back`);
    return { type, bytes };
  }

  /** A content, checked against its id. A large one is checked as its last chunk is read. */
  read(oid: ObjectId): Content {
    const known = this.loaded.get(oid);
    if (known) return Buffer.from(known.bytes);
    const row = this.database.row<Row>(BY_OID, oid);
    if (!row) throw damaged(`content ${oid} is missing`);
    const object = decode(row);
    if (object.chunks > 0) return { size: object.size, chunks: () => this.readLarge(object) };
    return Buffer.from(this.load(object).bytes);
  }

  /** The rows from `first` to `last` in order, each checked against its checksum. */
  *range(first: number, last: number): Generator<StoredObject> {
    const sizes = 'SELECT id, sum(length(data)) OVER (ORDER BY id) AS total FROM objects WHERE id BETWEEN ? AND ?';
    while (first <= last) {
      const within = `SELECT max(id) FROM (${sizes}) WHERE total < ${LARGE}`;
      const end = this.database.value<number>(within, first, Math.min(first + 999, last)) ?? first;
      const rows = this.database.rows<Row>(`${SELECT} WHERE id BETWEEN ? AND ?`, first, end);
      if (rows.length !== end - first + 1) throw damaged(`a stored content is missing, from row ${first} on`);
      for (const row of rows) yield decode(row);
      first = end + 1;
    }
  }

  /** The zlib stream of a large object. */
  *streamOf({ id, chunks, data }: StoredObject): Generator<Buffer> {
    yield ZLIB_HEADER;
    for (let n = 0; n < chunks; n++) yield readChunk(this.database, id, n);
    yield data;
  }

  private deltaBase(oid: ObjectId): Loaded | undefined {
    let base = this.loaded.get(oid);
    if (!base) {
      const row = this.database.row<Row>(BY_OID, oid);
      const object = row && decode(row);
      if (object?.chunks === 0 && object.depth < MAX_DELTA_DEPTH) base = this.load(object);
    }
    return base && base.depth < MAX_DELTA_DEPTH ? base : undefined;
  }

  /** Adds a row, and gives the bytes that come from reading it back. */
  private insert(
    { oid, type, size, length, data }: PackedObject & { type: ObjectType },
    base: Loaded | undefined,
  ): Buffer {
    const id = this.lastId() + 1;
    const depth = base ? base.depth + 1 : 0;
    this.addRow({ id, oid, type, size, base: base?.id ?? null, depth, length, chunks: 0, data });
    const written = this.database.value<Uint8Array>('SELECT data FROM objects WHERE id = ?', id) as Uint8Array;
    const inflated = decompress(asBuffer(written), length);
    const bytes = base ? applyDelta(base.bytes, inflated, size) : inflated;
    this.loaded.set(oid, { id, type, depth, bytes });
    return bytes;
  }

  private addRow(object: StoredObject): void {
    const { id, oid, type, size, base, depth, length, chunks, data } = object;
    const sql = 'INSERT INTO objects VALUES (?, unhex(?), ?, ?, ?, ?, ?, ?, ?, ?)';
    this.database.run(sql, id, oid, type, size, base, depth, length, chunks, checksum(object), data);
    this.last = id;
  }

  private putLarge(content: Content, type: ObjectType): ObjectId {
    const oid = objectId(type, content);
    if (this.has(oid)) return oid;
    const id = this.lastId() + 1;
    const size = sizeOf(content);
    const { count, ending } = writeChunks(this.database, id, content);
    const object = { id, oid, type, size, base: null, depth: 0, length: size, chunks: count, data: ending };
    this.addRow(object);
    for (const chunk of this.readLarge(object)) void chunk;
    return oid;
  }

  private *readLarge({ id, oid, type, size, chunks }: StoredObject): Generator<Buffer> {
    const hash = startObjectHash(type, size);
    for (let n = 0; n < chunks; n++) {
      const chunk = inflateChunk(this.reading(() => readChunk(this.database, id, n)));
      hash.update(chunk);
      if (n === chunks - 1 && hash.digest('hex') !== oid) throw damaged(`content ${oid} does not match its id`);
      yield chunk;
    }
  }

  private load(object: StoredObject): Loaded {
    const { id, oid, type, depth } = object;
    const bytes = this.rebuild(object);
    if (objectId(type, bytes) !== oid) throw damaged(`content ${oid} does not match its id`);
    const loaded = { id, type, depth, bytes };
    this.loaded.set(oid, loaded);
    return loaded;
  }

  private rebuild({ id, oid, base, size, length, data }: StoredObject): Buffer {
    let baseBytes: Buffer | undefined;
    if (base !== null) {
      const row = base < id && this.database.row<Row>(BY_ID, base);
      if (!row) throw damaged(`the base of content ${oid} is missing`);
      baseBytes = this.loaded.get(row[1])?.bytes ?? this.rebuild(decode(row));
    }
    try {
      const inflated = decompress(data, length);
      return baseBytes ? applyDelta(baseBytes, inflated, size) : inflated;
    } catch {
      throw damaged(`content ${oid} cannot be decoded`);
    }
  }
}
