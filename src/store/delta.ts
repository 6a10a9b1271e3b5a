/**
 * Git's delta format: the base's size and the result's, each seven bits a byte with the lowest first, then
 * instructions.
 *
 *     0nnnnnnn  n bytes          insert these (n > 0)
 *     1sssoooo  offset  size     copy from the base; the bits tell which bytes of each follow, and size 0 is 0x10000
 */

const MAX_COPY = 0x10000;
const MAX_INSERT = 0x7f;

/** Builds a delta from the pieces of the result, in order. Adjacent copies are joined. */
export class DeltaWriter {
  private bytes = Buffer.allocUnsafe(256);
  private length = 0;
  private copyStart = 0;
  private copyLength = 0;

  constructor(baseSize: number, resultSize: number) {
    for (let size of [baseSize, resultSize]) {
      for (; size >= 0x80; size = Math.floor(size / 0x80)) this.bytes[this.length++] = 0x80 | (size & 0x7f);
      this.bytes[this.length++] = size;
    }
  }

  copy(offset: number, length: number): void {
    if (length === 0) return;
    if (offset !== this.copyStart + this.copyLength) {
      this.endCopy();
      this.copyStart = offset;
    }
    this.copyLength += length;
  }

  insert(source: Buffer, start = 0, end = source.length): void {
    if (start < end) this.endCopy();
    for (; start < end; start += MAX_INSERT) {
      const length = Math.min(end - start, MAX_INSERT);
      this.makeRoom(length + 1);
      this.bytes[this.length++] = length;
      this.length += source.copy(this.bytes, this.length, start, start + length);
    }
  }

  finish(): Buffer {
    this.endCopy();
    return this.bytes.subarray(0, this.length);
  }

  private endCopy(): void {
    while (this.copyLength > 0) {
      const length = Math.min(this.copyLength, MAX_COPY);
      this.makeRoom(7);
      const opcodeAt = this.length++;
      let opcode = 0x80;
      for (let field = 0; field < 6; field++) {
        const byte = (field < 4 ? this.copyStart >>> (field * 8) : length >>> ((field - 4) * 8)) & 0xff;
        if (byte === 0) continue;
        opcode |= 1 << field;
        this.bytes[this.length++] = byte;
      }
      this.bytes[opcodeAt] = opcode;
      this.copyStart += length;
      this.copyLength -= length;
    }
  }

  private makeRoom(more: number): void {
    if (this.length + more <= this.bytes.length) return;
    const larger = Buffer.allocUnsafe(this.bytes.length * 2 + more);
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
  }
}

function malformed(): RangeError {
  return new RangeError('malformed delta');
}

export function deltaSizes(delta: Buffer): { baseSize: number; resultSize: number; start: number } {
  let start = 0;
  const readSize = (): number => {
    for (let size = 0, scale = 1; start < delta.length && scale < 2 ** 49; scale *= 0x80) {
      const byte = delta[start++];
      size += (byte & 0x7f) * scale;
      if (byte < 0x80) return size;
    }
    throw malformed();
  };
  return { baseSize: readSize(), resultSize: readSize(), start };
}

/** Throws a RangeError for a delta that is malformed, does not fit its base, or gives more than `limit` bytes. */
export function applyDelta(base: Buffer, delta: Buffer, limit = 1 << 30): Buffer {
  const { baseSize, resultSize, start } = deltaSizes(delta);
  if (baseSize !== base.length || resultSize > limit) throw malformed();
  const result = Buffer.allocUnsafe(resultSize);
  let written = 0;
  for (let at = start; at < delta.length;) {
    const opcode = delta[at++];
    let source = delta;
    let offset = at;
    let length = opcode;
    if (opcode & 0x80) {
      source = base;
      offset = length = 0;
      for (let field = 0; field < 4; field++) if (opcode & (1 << field)) offset += delta[at++] * 2 ** (field * 8);
      for (let field = 0; field < 3; field++) if (opcode & (0x10 << field)) length += delta[at++] << (field * 8);
      length ||= MAX_COPY;
    } else {
      at += length;
    }
    if (length === 0 || at > delta.length || offset + length > source.length || written + length > resultSize) {
      throw malformed();
    }
    written += source.copy(result, written, offset, offset + length);
  }
  if (written !== resultSize) throw malformed();
  return result;
}
