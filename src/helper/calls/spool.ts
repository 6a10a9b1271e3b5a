/** Holds the contents that came over a connection: in memory up to a limit, and the rest in a file that has no name. */
import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Content } from '../../model/content.js';
import { CmsError, type CmsMessage, messageOf } from '../../model/message.js';
import { CHUNK, LARGE } from '../../store/file-content.js';

const HELD_BYTES = 2 * LARGE;

/** Stands for a content that did not arrive. Like a local file that cannot be read, it fails only its own element. */
export function unreadable(size: number, failure: CmsMessage): Content {
  return {
    size,
    chunks() {
      throw CmsError.from(failure);
    },
  };
}

export class Spool {
  private held = 0;
  private descriptor: number | undefined;
  private end = 0;

  /** Takes all the pieces, even when there is no room for them, so that the connection stays in step. */
  async keep(size: number, pieces: AsyncIterable<Buffer>): Promise<Content> {
    if (size <= LARGE && this.held + size <= HELD_BYTES) {
      this.held += size;
      const all: Buffer[] = [];
      for await (const piece of pieces) all.push(piece);
      return Buffer.concat(all);
    }
    const start = this.end;
    let failure: CmsMessage | undefined;
    for await (const piece of pieces) failure ??= this.append(piece);
    return failure ? unreadable(size, failure) : { size, chunks: () => this.read(start, size) };
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private open(): number {
    const file = join(tmpdir(), `git-remote-cms-${randomUUID()}`);
    const descriptor = openSync(file, 'wx+', 0o600);
    unlinkSync(file);
    return descriptor;
  }

  private append(piece: Buffer): CmsMessage | undefined {
    try {
      this.descriptor ??= this.open();
      for (let done = 0; done < piece.length;) {
        done += writeSync(this.descriptor, piece, done, piece.length - done, this.end + done);
      }
      this.end += piece.length;
      return undefined;
    } catch (error) {
      return { ...messageOf(error), hint: `files in transit are kept in ${tmpdir()}; TMPDIR chooses another place` };
    }
  }

  private *read(start: number, size: number): Generator<Buffer> {
    for (let done = 0; done < size;) {
      const chunk = Buffer.allocUnsafe(Math.min(CHUNK, size - done));
      const length = readSync(this.descriptor as number, chunk, 0, chunk.length, start + done);
      if (length === 0) throw new CmsError('IOERROR', 'a file in transit was cut short', { severity: 'F' });
      done += length;
      yield chunk.subarray(0, length);
    }
  }
}
