/**
 * A pack's index, version 2. All numbers are big-endian.
 *
 *     FF 74 4F 63, u32 2
 *     256 × u32        how many ids start with a byte up to this one
 *     n × 20 bytes     the ids, sorted
 *     n × u32          the CRC-32 of each entry
 *     n × u32          its offset; with the top bit set, its place in the next table
 *     m × u64          offsets from 2 GiB on
 *     the pack's SHA-1, then the SHA-1 of all before
 */
import { createHash } from 'node:crypto';
import { closeSync, openSync, readFileSync } from 'node:fs';
import type { ObjectId } from '../../model/git-names.js';
import type { ObjectTable } from './object-table.js';
import { readAt } from './read-at.js';

const SIGNATURE = Buffer.from([0xff, 0x74, 0x4f, 0x63, 0, 0, 0, 2]);
const IDS = 8 + 256 * 4;
const WIDE = 2 ** 31;
/** An index is searched on disk until it has had this many reads, and then loaded. */
const READS_BEFORE_LOADING = 600;

export function encodeIndex(table: ObjectTable, packChecksum: Buffer): Buffer {
  const { count, ids, offsets, crcs } = table;
  const wideCount = offsets.subarray(0, count).reduce((sum, offset) => sum + Number(offset >= WIDE), 0);
  const index = Buffer.alloc(IDS + count * 28 + wideCount * 8 + 40);
  const fanout = new Uint32Array(256);
  let wide = 0;
  table.sorted().forEach((position, place) => {
    fanout[ids[position * 20]]++;
    for (let byte = 0; byte < 20; byte++) index[IDS + place * 20 + byte] = ids[position * 20 + byte];
    index.writeUInt32BE(crcs[position], IDS + count * 20 + place * 4);
    const offset = offsets[position];
    index.writeUInt32BE(offset < WIDE ? offset : WIDE + wide, IDS + count * 24 + place * 4);
    if (offset >= WIDE) index.writeBigUInt64BE(BigInt(offset), IDS + count * 28 + wide++ * 8);
  });
  SIGNATURE.copy(index);
  for (let byte = 0, total = 0; byte < 256; byte++) index.writeUInt32BE((total += fanout[byte]), 8 + byte * 4);
  packChecksum.copy(index, index.length - 40);
  createHash('sha1')
    .update(index.subarray(0, -20))
    .digest()
    .copy(index, index.length - 20);
  return index;
}

export class PackIndex {
  readonly count: number;
  private readonly descriptor: number;
  private readonly head: Buffer;
  private whole: Buffer | undefined;
  private reads = 0;
  private readonly probe = Buffer.alloc(20);

  constructor(file: string) {
    this.descriptor = openSync(file, 'r');
    this.head = readAt(this.descriptor, 0, IDS);
    if (!SIGNATURE.equals(this.head.subarray(0, 8))) {
      this.close();
      throw new RangeError(`${file} is no pack index of version 2`);
    }
    this.count = this.head.readUInt32BE(IDS - 4);
  }

  /** The object's place in order of id, or -1. */
  find(oid: ObjectId): number {
    const { probe, head } = this;
    probe.write(oid, 'hex');
    const first = probe.readUInt32BE(0);
    let low = probe[0] === 0 ? 0 : head.readUInt32BE(4 + probe[0] * 4);
    let high = head.readUInt32BE(8 + probe[0] * 4);
    while (low < high) {
      const middle = (low + high) >>> 1;
      const start = IDS + middle * 20;
      const order = first - this.word(start) || probe.compare(this.bytes(start, 20));
      if (order === 0) return middle;
      if (order < 0) high = middle;
      else low = middle + 1;
    }
    return -1;
  }

  idAt(place: number): ObjectId {
    return this.bytes(IDS + place * 20, 20).toString('hex') as ObjectId;
  }

  crcAt(place: number): number {
    return this.word(IDS + this.count * 20 + place * 4);
  }

  offsetAt(place: number): number {
    const offset = this.word(IDS + this.count * 24 + place * 4);
    return offset < WIDE
      ? offset
      : Number(this.bytes(IDS + this.count * 28 + (offset - WIDE) * 8, 8).readBigUInt64BE());
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private word(start: number): number {
    return this.whole ? this.whole.readUInt32BE(start) : this.bytes(start, 4).readUInt32BE();
  }

  private bytes(start: number, length: number): Buffer {
    if (!this.whole && ++this.reads > READS_BEFORE_LOADING) this.whole = readFileSync(this.descriptor);
    return this.whole ? this.whole.subarray(start, start + length) : readAt(this.descriptor, start, length);
  }
}
