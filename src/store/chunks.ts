/**
 * Large contents. Each chunk is raw deflate that ends on a full flush, so it inflates alone, and the chunks in a row,
 * between a zlib header and the ending that the object's own row holds, are one stream that goes into a pack as it is.
 */
import { constants, deflateRawSync, inflateRawSync } from 'node:zlib';
import { chunksOf, type Content } from '../model/content.js';
import { adler32, crc32 } from './checksums.js';
import { damaged } from './damage.js';
import { asBuffer, type Database } from './database.js';
import { CHUNK } from './file-content.js';

export const ZLIB_HEADER = Buffer.from([0x78, 0x01]);

/** Covers the chunk's place too, so that a pack can trust it without inflating it. */
function checksum(object: number, n: number, data: Buffer): number {
  return crc32(data, crc32(Buffer.from(`${object} ${n}`)));
}

/** Stores the chunks of an object, and gives their number and the end of the stream. */
export function writeChunks(database: Database, object: number, content: Content): { count: number; ending: Buffer } {
  let count = 0;
  let adler = 1;
  let level = 1;
  for (const piece of chunksOf(content)) {
    for (let start = 0; start < piece.length; start += CHUNK) {
      const chunk = piece.subarray(start, start + CHUNK);
      const data = deflateRawSync(chunk, { level, finishFlush: constants.Z_FULL_FLUSH, chunkSize: 1 << 20 });
      database.run('INSERT INTO chunks VALUES (?, ?, ?, ?)', object, count, checksum(object, count, data), data);
      count++;
      adler = adler32(chunk, adler);
      // After a chunk that does not shrink, only every sixteenth is tried.
      level = data.length < chunk.length * 0.97 || count % 16 === 0 ? 1 : 0;
    }
  }
  const ending = Buffer.from([0x03, 0x00, 0, 0, 0, 0]);
  ending.writeUInt32BE(adler, 2);
  return { count, ending };
}

export function readChunk(database: Database, object: number, n: number): Buffer {
  const row = database.row<[number, Uint8Array]>('SELECT crc, data FROM chunks WHERE object = ? AND n = ?', object, n);
  const data = row && asBuffer(row[1]);
  if (!data || checksum(object, n, data) !== row[0])
    throw damaged(`chunk ${n} of content ${object} is missing or altered`);
  return data;
}

export function inflateChunk(data: Buffer): Buffer {
  return inflateRawSync(data, { finishFlush: constants.Z_SYNC_FLUSH, chunkSize: CHUNK + 1, maxOutputLength: CHUNK });
}
