/**
 * The control file is a heap of little-endian 32-bit words. A pointer is a word index, and 0 is null.
 *
 *     block      w0 previous, w1 next, w2 the bytes 04, type, u16 length in words
 *     list head  last, first, count
 *     string     two words: all zero; or u8 length and up to 7 characters; or u16 length, 0E 01 and a pointer
 *     time       two words: units of 100 ns since 17 November 1858, local time
 *
 * Freed blocks keep their old data, so only what the lists reach means anything.
 */
import type { CmsError } from '../../model/message.js';
import { damaged } from './damage.js';

export interface BlockKind {
  readonly name: string;
  readonly type: number;
  /** The words that are read; a block may have more. */
  readonly words: number;
}

const BY_POINTER = 0x010e;
const MILLISECONDS_TO_1970 = 3_506_716_800_000;

export class Heap {
  /** One bit a word. No block is on two lists, so this finds every loop, and bounds the work by the file's size. */
  private readonly visited: Uint8Array;

  constructor(
    private readonly file: string,
    readonly bytes: Buffer,
  ) {
    this.visited = new Uint8Array((bytes.length >>> 5) + 1);
  }

  fault(word: number, text: string): CmsError {
    return damaged(this.file, word * 4, text);
  }

  word(at: number): number {
    if (at * 4 + 4 > this.bytes.length) throw this.fault(at, 'the file ends too soon');
    return this.bytes.readUInt32LE(at * 4);
  }

  /** Milliseconds since 1970 on the wall clock. */
  time(at: number): number {
    const high = this.word(at + 1) | 0;
    // 2^32 is 429,496 times 10,000 and 7,296; split so, every product stays exact.
    return high * 429_496 + Math.floor((high * 7_296 + this.word(at)) / 10_000) - MILLISECONDS_TO_1970;
  }

  /** Where a string's bytes start and end. */
  range(at: number): [start: number, end: number] {
    const [first, pointer] = [this.word(at), this.word(at + 1)];
    const length = first & 0xffff;
    // In place, 0E 01 could only be the second and third characters.
    if (first >>> 16 === BY_POINTER) {
      if (pointer * 4 + length > this.bytes.length) throw this.fault(at, 'a string lies outside the file');
      return [pointer * 4, pointer * 4 + length];
    }
    if ((first & 0xff) > 7) throw this.fault(at, 'this is not a string');
    return [at * 4 + 1, at * 4 + 1 + (first & 0xff)];
  }

  /** One character a byte. */
  string(at: number): string {
    return this.bytes.toString('latin1', ...this.range(at));
  }

  /** The blocks of the list whose head is at a word. */
  list(head: number, kind: BlockKind): number[] {
    const blocks: number[] = [];
    for (let link = head + 1, block = this.word(link); block; link = block + 1, block = this.word(link)) {
      if ((block + kind.words) * 4 > this.bytes.length) {
        throw this.fault(link, `a pointer in the ${kind.name} list leads outside the file`);
      }
      if (this.bytes[block * 4 + 9] !== kind.type) {
        throw this.fault(link, `a pointer in the ${kind.name} list leads to a block of another type`);
      }
      if (this.visited[block >>> 3] & (1 << (block & 7))) throw this.fault(link, `the ${kind.name} list has a loop`);
      this.visited[block >>> 3] |= 1 << (block & 7);
      blocks.push(block);
    }
    const count = this.word(head + 2);
    if (count === blocks.length) return blocks;
    throw this.fault(head + 2, `the ${kind.name} list should have ${count} entries, and has ${blocks.length}`);
  }
}
