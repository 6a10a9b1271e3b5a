import { closeSync, fstatSync, openSync, type PathLike, readFileSync, readSync, statSync } from 'node:fs';
import type { Content } from '../model/content.js';
import { CmsError } from '../model/message.js';

/** Contents above this size are never held whole. */
export const LARGE = 16 << 20;
export const CHUNK = 4 << 20;

/** The first `size` bytes of a file, a chunk at a time. */
export function* readChunks(file: PathLike, size: number): Generator<Buffer> {
  const descriptor = openSync(file, 'r');
  try {
    for (let position = 0; position < size;) {
      const chunk = Buffer.allocUnsafe(Math.min(CHUNK, size - position));
      const length = readSync(descriptor, chunk, 0, chunk.length, position);
      if (length === 0) throw changedWhileRead(String(file));
      position += length;
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(descriptor);
  }
}

export function changedWhileRead(what: string): CmsError {
  return new CmsError('FILECHANGED', `${what} changed while it was read`, { hint: 'try again when it is at rest' });
}

/** A file's bytes: at once if it is small, else read when they are asked for. */
export function contentOfFile(file: PathLike): Content {
  const descriptor = openSync(file, 'r');
  try {
    const { size, mtimeMs } = fstatSync(descriptor);
    if (size <= LARGE) return readFileSync(descriptor);
    return {
      size,
      *chunks() {
        yield* readChunks(file, size);
        const after = statSync(file);
        if (after.size !== size || after.mtimeMs !== mtimeMs) throw changedWhileRead(String(file));
      },
    };
  } finally {
    closeSync(descriptor);
  }
}
