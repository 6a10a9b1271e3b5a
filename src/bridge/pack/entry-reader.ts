import type { ObjectId } from '../../model/git-names.js';
import { decompress } from '../../store/compression.js';
import { applyDelta, deltaSizes } from '../../store/delta.js';
import type { ObjectType } from '../../store/object-id.js';
import { Recent } from '../../store/recent.js';
import { type EntryHeader, MAX_ENTRY_HEADER, readEntryHeader } from './pack-entry.js';
import { readAt } from './read-at.js';

export interface GitObject {
  readonly type: ObjectType;
  readonly bytes: Buffer;
}

/** The most that is read into memory as one object. */
export const MAX_IN_MEMORY = 64 << 20;
const MAX_CHAIN = 10_000;
const WINDOW = 1 << 15;

export class ObjectTooLarge extends RangeError {}

/** Reads objects out of a pack file by their offsets. The bytes that it gives are shared, and must not be changed. */
export class EntryReader {
  private readonly recent = new Recent<number, GitObject>(12 << 20, ({ bytes }) => bytes.length + 150);
  private readonly windows = new Recent<number, Buffer>(64);

  constructor(
    private readonly descriptor: number,
    private readonly offsetOf: (oid: ObjectId) => number,
  ) {}

  /** Up to `length` bytes. Most entries are tiny and lie together, so the file is read a window at a time. */
  bytesAt(offset: number, length: number): Buffer {
    const within = offset % WINDOW;
    if (within + length > WINDOW) return readAt(this.descriptor, offset, length);
    let window = this.windows.get(offset - within);
    if (!window || window.length < within + length) {
      this.windows.set(offset - within, (window = readAt(this.descriptor, offset - within, WINDOW)));
    }
    return window.subarray(within, within + length);
  }

  headerAt(offset: number): EntryHeader {
    return readEntryHeader(this.bytesAt(offset, MAX_ENTRY_HEADER), offset);
  }

  typeAt(offset: number): ObjectType {
    for (let depth = 0; depth < MAX_CHAIN; depth++) {
      const { type, base } = this.headerAt(offset);
      if (base === undefined) return type as ObjectType;
      offset = this.baseOffset(base);
    }
    throw new RangeError('a chain of deltas has no end');
  }

  objectAt(offset: number): GitObject {
    const deltas: [offset: number, header: EntryHeader][] = [];
    let object = this.recent.get(offset);
    while (!object) {
      const header = this.headerAt(offset);
      if (header.base === undefined) {
        this.recent.set(offset, (object = { type: header.type as ObjectType, bytes: this.inflate(header) }));
      } else {
        if (deltas.push([offset, header]) > MAX_CHAIN) throw new RangeError('a chain of deltas has no end');
        object = this.recent.get((offset = this.baseOffset(header.base)));
      }
    }
    for (const [at, header] of deltas.reverse()) {
      const delta = this.inflate(header);
      if (deltaSizes(delta).resultSize > MAX_IN_MEMORY) throw new ObjectTooLarge();
      this.recent.set(at, (object = { type: object.type, bytes: applyDelta(object.bytes, delta) }));
    }
    return object;
  }

  private baseOffset(base: number | ObjectId): number {
    return typeof base === 'number' ? base : this.offsetOf(base);
  }

  /** A pack does not say where a stream ends, so this reads as much as any sane one takes, then more if need be. */
  private inflate({ start, length }: EntryHeader): Buffer {
    if (length > MAX_IN_MEMORY) throw new ObjectTooLarge();
    for (let guess = length + (length >> 3) + 64; ; guess *= 2) {
      const stream = this.bytesAt(start, guess);
      try {
        return decompress(stream, length);
      } catch (error) {
        const cutShort = (error as NodeJS.ErrnoException).code === 'Z_BUF_ERROR';
        if (!cutShort || stream.length < guess || guess > 2 * MAX_IN_MEMORY) throw error;
      }
    }
  }
}
