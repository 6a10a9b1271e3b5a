/** Finds a delta between two contents in linear time, by looking up each window of the result among the base's blocks. */
import { DeltaWriter } from './delta.js';

const BLOCK = 16;

function hashAt(bytes: Buffer, at: number, bits: number): number {
  let hash = 0;
  for (let word = 0; word < BLOCK; word += 4) hash = Math.imul(hash ^ bytes.readInt32LE(at + word), 0x9e3779b1) + 1;
  return hash >>> (32 - bits);
}

export function findDelta(base: Buffer, result: Buffer): Buffer {
  const shorter = Math.min(base.length, result.length);
  let prefix = 0;
  while (prefix < shorter && base[prefix] === result[prefix]) prefix++;
  let suffix = 0;
  while (prefix + suffix < shorter && base[base.length - 1 - suffix] === result[result.length - 1 - suffix]) suffix++;

  const writer = new DeltaWriter(base.length, result.length);
  writer.copy(0, prefix);
  writeMiddle(
    writer,
    base.subarray(prefix, base.length - suffix),
    result.subarray(prefix, result.length - suffix),
    prefix,
  );
  writer.copy(base.length - suffix, suffix);
  return writer.finish();
}

function writeMiddle(writer: DeltaWriter, base: Buffer, result: Buffer, baseOffset: number): void {
  const bits = Math.max(4, 33 - Math.clz32(Math.floor(base.length / BLOCK)));
  const blocks = new Int32Array(1 << bits).fill(-1);
  for (let at = base.length - BLOCK - (base.length % BLOCK); at >= 0; at -= BLOCK) blocks[hashAt(base, at, bits)] = at;

  let written = 0;
  for (let at = 0; at + BLOCK <= result.length;) {
    const from = blocks[hashAt(result, at, bits)];
    let ahead = 0;
    while (from >= 0 && at + ahead < result.length && base[from + ahead] === result[at + ahead]) ahead++;
    if (ahead < BLOCK) {
      at++;
      continue;
    }
    let behind = 0;
    while (at - behind > written && base[from - behind - 1] === result[at - behind - 1]) behind++;
    writer.insert(result, written, at - behind);
    writer.copy(baseOffset + from - behind, behind + ahead);
    written = at += ahead;
  }
  writer.insert(result, written);
}
