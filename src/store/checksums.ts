import { crc32 as native } from 'node:zlib';

let table: Int32Array | undefined;

function makeTable(): Int32Array {
  return Int32Array.from({ length: 256 }, (_, byte) => {
    for (let bit = 0; bit < 8; bit++) byte = byte & 1 ? 0xedb88320 ^ (byte >>> 1) : byte >>> 1;
    return byte;
  });
}

/** Below this, a call into zlib costs more than the loop. Node before 20.15 has only the loop. */
const NATIVE_FROM = 48;
/** And a small command is over before loading zlib would pay. */
const WORTH_LOADING = 20_000;
let summed = 0;

export function crc32(bytes: Uint8Array, previous = 0): number {
  if ((summed += bytes.length) > WORTH_LOADING && bytes.length >= NATIVE_FROM && typeof native === 'function')
    return native(bytes, previous);
  table ??= makeTable();
  let crc = ~previous;
  for (let index = 0; index < bytes.length; index++) crc = table[(crc ^ bytes[index]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

export function adler32(bytes: Uint8Array, previous = 1): number {
  let low = previous & 0xffff;
  let high = previous >>> 16;
  for (let index = 0; index < bytes.length;) {
    // This many bytes cannot take the sums past 31 bits.
    for (const end = Math.min(index + 3800, bytes.length); index < end; index++) {
      low = (low + bytes[index]) | 0;
      high = (high + low) | 0;
    }
    low %= 65521;
    high %= 65521;
  }
  return ((high << 16) | low) >>> 0;
}
