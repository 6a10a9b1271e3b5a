/**
 * zlib streams, with a short cut for small data, where a call into zlib costs more than it saves.
 *
 * A stored stream is `78 01`, `01`, the u16 length and its complement (little-endian), the data, and its Adler-32.
 */
import { deflateSync, inflateSync } from 'node:zlib';
import { adler32 } from './checksums.js';

const STORE_BELOW = 800;
const STORED_HEADER = 7;
const STORED_OVERHEAD = STORED_HEADER + 4;

export function compress(data: Buffer): Buffer {
  if (data.length >= STORE_BELOW) {
    return deflateSync(data, { level: 1, chunkSize: Math.min(data.length + 64, 1 << 20) });
  }
  const stream = Buffer.allocUnsafe(data.length + STORED_OVERHEAD);
  stream.writeUIntBE(0x780101, 0, 3);
  stream.writeUInt16LE(data.length, 3);
  stream.writeUInt16LE(~data.length & 0xffff, 5);
  stream.set(data, STORED_HEADER);
  stream.writeUInt32BE(adler32(data), STORED_HEADER + data.length);
  return stream;
}

/** The `length` bytes that a stream holds. Bytes after its end are ignored; any other mismatch throws. */
export function decompress(stream: Buffer, length: number): Buffer {
  if (stream.length >= length + STORED_OVERHEAD && stream[2] === 1 && stream.readUInt16LE(3) === length) {
    const data = stream.subarray(STORED_HEADER, STORED_HEADER + length);
    if (adler32(data) === stream.readUInt32BE(STORED_HEADER + length)) return data;
  }
  const data = inflateSync(stream, { chunkSize: Math.max(length + 1, 64), maxOutputLength: length + 1 });
  if (data.length !== length) throw new RangeError('compressed data has the wrong length');
  return data;
}
