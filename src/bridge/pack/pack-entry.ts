/**
 * A pack is `PACK`, u32 2, a u32 count, the entries, and the SHA-1 of all before. An entry is a header and a zlib stream.
 *
 *     Mtttllll Mlllllll ...    type and inflated length, lowest bits first; M says that a byte follows
 *     type 6, offset delta     then the distance back to its base: highest bits first, each byte but the last less one
 *     type 7, id delta         then its base's id
 */
import type { ObjectId } from '../../model/git-names.js';

export const PACK_HEADER = 12;
export const PACK_TRAILER = 20;
export const OFFSET_DELTA = 6;
const ID_DELTA = 7;
export const MAX_ENTRY_HEADER = 32;

export interface EntryHeader {
  readonly type: number;
  readonly length: number;
  /** For a delta: its base's offset or id. */
  readonly base: number | ObjectId | undefined;
  /** The offset of the zlib stream. */
  readonly start: number;
}

/** Gives the position after the header. */
export function writeEntryHeader(target: Buffer, at: number, type: number, length: number, distance: number): number {
  let byte = (type << 4) | (length % 16);
  for (let rest = Math.floor(length / 16); rest > 0; rest = Math.floor(rest / 128)) {
    target[at++] = byte | 0x80;
    byte = rest % 128;
  }
  target[at++] = byte;
  if (type !== OFFSET_DELTA) return at;
  const bytes = [distance % 128];
  for (let rest = Math.floor(distance / 128); rest > 0; rest = Math.floor(rest / 128))
    bytes.push(0x80 | (--rest % 128));
  while (bytes.length > 0) target[at++] = bytes.pop() as number;
  return at;
}

/** `bytes` start at `offset` in the pack. */
export function readEntryHeader(bytes: Buffer, offset: number): EntryHeader {
  let at = 0;
  let byte = bytes.readUInt8(at++);
  const type = (byte >> 4) & 7;
  let length = byte & 15;
  for (let scale = 16; byte & 0x80; scale *= 128) length += ((byte = bytes.readUInt8(at++)) & 0x7f) * scale;
  let base: EntryHeader['base'];
  if (type === OFFSET_DELTA) {
    let distance = (byte = bytes.readUInt8(at++)) & 0x7f;
    while (byte & 0x80) distance = (distance + 1) * 128 + ((byte = bytes.readUInt8(at++)) & 0x7f);
    base = offset - distance;
    if (distance === 0 || base < PACK_HEADER) throw new RangeError('a delta points outside its pack');
  } else if (type === ID_DELTA) {
    base = bytes.toString('hex', at, (at += 20)) as ObjectId;
  } else if (type < 1 || type > 4) {
    throw new RangeError('a pack entry has no known type');
  }
  return { type, length, base, start: offset + at };
}
