import { closeSync, openSync, renameSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import type { ObjectId } from '../../model/git-names.js';
import { crc32 } from '../../store/checksums.js';
import { compress } from '../../store/compression.js';
import type { ObjectType } from '../../store/object-id.js';
import { EntryReader } from './entry-reader.js';
import { ObjectTable } from './object-table.js';
import { MAX_ENTRY_HEADER, OFFSET_DELTA, PACK_HEADER, PACK_TRAILER, writeEntryHeader } from './pack-entry.js';
import { encodeIndex } from './pack-index.js';
import type { Pack } from './packs.js';
import { readRange, sha1Of } from './read-at.js';

/** Writes one pack and its index. Objects are known by their position in `table`; no id may be added twice. */
export class PackWriter {
  readonly table = new ObjectTable();
  private readonly temporary: string;
  private readonly descriptor: number;
  private readonly reader: EntryReader;
  private readonly buffer = Buffer.allocUnsafe(1 << 20);
  private buffered = 0;
  private written = 0;

  constructor(private readonly directory: string) {
    this.temporary = join(directory, `tmp-${process.pid}`);
    this.descriptor = openSync(this.temporary, 'w+');
    this.reader = new EntryReader(this.descriptor, (oid) => this.table.offsets[this.table.find(oid)]);
    this.append(Buffer.from('PACK\0\0\0\x02\0\0\0\0', 'latin1'));
  }

  add(oid: ObjectId, type: ObjectType, bytes: Buffer): number {
    return this.addStream(oid, type, bytes.length, [compress(bytes)]);
  }

  /** Adds a zlib stream as it is: of the whole object, or of a delta against the object at position `base`. */
  addStream(oid: ObjectId, type: ObjectType, length: number, stream: Iterable<Buffer>, base = -1): number {
    const { table, buffer } = this;
    if (this.buffered + MAX_ENTRY_HEADER > buffer.length) this.flush();
    const start = this.buffered;
    const offset = this.written + start;
    const distance = base < 0 ? 0 : offset - table.offsets[base];
    this.buffered = writeEntryHeader(buffer, start, base < 0 ? type : OFFSET_DELTA, length, distance);
    let crc = crc32(buffer.subarray(start, this.buffered));
    for (const piece of stream) {
      crc = crc32(piece, crc);
      this.append(piece);
    }
    return table.add(oid, offset, crc, base < 0 ? 0 : table.depths[base] + 1);
  }

  /** Adds all of another pack unchanged; its deltas keep their distances. */
  addPack({ index, descriptor, size }: Pack): void {
    const shift = this.written + this.buffered - PACK_HEADER;
    for (let place = 0; place < index.count; place++) {
      this.table.add(index.idAt(place), index.offsetAt(place) + shift, index.crcAt(place), 0);
    }
    for (const piece of readRange(descriptor, PACK_HEADER, size - PACK_TRAILER)) this.append(piece);
  }

  /** Reads back what has been added so far. */
  entries(): EntryReader {
    this.flush();
    return this.reader;
  }

  /** Gives the new pack's name, or nothing if it is empty. The index appears last, which is when Git sees the pack. */
  finish(): string | undefined {
    if (this.table.count === 0) return undefined;
    this.flush();
    const count = Buffer.alloc(4);
    count.writeUInt32BE(this.table.count);
    writeSync(this.descriptor, count, 0, 4, 8);
    const checksum = sha1Of(this.descriptor, this.written);
    this.append(checksum);
    this.flush();
    const name = `pack-${checksum.toString('hex')}`;
    renameSync(this.temporary, join(this.directory, `${name}.pack`));
    writeFileSync(this.temporary, encodeIndex(this.table, checksum));
    renameSync(this.temporary, join(this.directory, `${name}.idx`));
    return name;
  }

  /** Must be called, finished or not. */
  close(): void {
    closeSync(this.descriptor);
    rmSync(this.temporary, { force: true });
  }

  private append(bytes: Buffer): void {
    if (this.buffered + bytes.length > this.buffer.length) this.flush();
    if (bytes.length > this.buffer.length) return this.write(bytes);
    this.buffer.set(bytes, this.buffered);
    this.buffered += bytes.length;
  }

  private flush(): void {
    this.write(this.buffer.subarray(0, this.buffered));
    this.buffered = 0;
  }

  private write(bytes: Buffer): void {
    writeFileSync(this.descriptor, bytes);
    this.written += bytes.length;
  }
}
