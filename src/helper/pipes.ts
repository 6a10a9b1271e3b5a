/** Unbuffered standard streams: what is not read here must be left for the Git that takes them over. */
import { readSync, writeSync } from 'node:fs';

const PAUSE = new Int32Array(new SharedArrayBuffer(4));

function patiently(call: () => number): number {
  for (;;) {
    try {
      return call();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(PAUSE, 0, 0, 2);
    }
  }
}

/** Reads `length` bytes, or fewer at the end of the input. */
export type Read = (length: number) => Buffer;

export const readInput: Read = (length) => {
  const bytes = Buffer.alloc(length);
  let filled = 0;
  for (let got = 1; filled < length && got > 0; filled += got) {
    got = patiently(() => readSync(0, bytes, filled, length - filled, null));
  }
  return bytes.subarray(0, filled);
};

/** Writes before it returns, so that memory stays bounded. Output for a reader who has gone is dropped. */
export function writeAll(descriptor: number, data: string | Buffer): void {
  const bytes = typeof data === 'string' ? Buffer.from(data) : data;
  try {
    for (let done = 0; done < bytes.length;) done += patiently(() => writeSync(descriptor, bytes, done));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== 'EPIPE' && code !== 'ECONNRESET' && descriptor !== 2) throw error;
  }
}
