import { createHash } from 'node:crypto';
import { readSync } from 'node:fs';

/** Up to `length` bytes from a place in a file; fewer only at its end. */
export function readAt(descriptor: number, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  let filled = 0;
  for (let got = 1; filled < length && got > 0; filled += got) {
    got = readSync(descriptor, bytes, filled, length - filled, position + filled);
  }
  return bytes.subarray(0, filled);
}

/** A range of a file in pieces, each of which is overwritten by the next. */
export function* readRange(descriptor: number, start: number, end: number): Generator<Buffer> {
  const piece = Buffer.allocUnsafe(Math.max(0, Math.min(1 << 19, end - start)));
  while (start < end) {
    const got = readSync(descriptor, piece, 0, Math.min(piece.length, end - start), start);
    if (got === 0) throw new RangeError('a pack is cut short');
    start += got;
    yield piece.subarray(0, got);
  }
}

export function sha1Of(descriptor: number, length: number): Buffer {
  const hash = createHash('sha1');
  for (const piece of readRange(descriptor, 0, length)) hash.update(piece);
  return hash.digest();
}
