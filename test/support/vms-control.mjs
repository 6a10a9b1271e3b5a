// Writes a control file. It shares no code with the reader that it tests.

/** RMS record format and attributes, by the names that tests use. */
const FORMATS = { text: [2, 2], fixed: [1, 0], object: [2, 0], vfc: [3, 4], fortran: [2, 1], stream: [5, 2] };
const HEADER_WORDS = 128;

class HeapWriter {
  bytes = Buffer.alloc(1 << 16);
  words = HEADER_WORDS;

  allocate(words) {
    this.words += words;
    while ((this.words + 128) * 4 > this.bytes.length) this.bytes = Buffer.concat([this.bytes], this.bytes.length * 2);
    return this.words - words;
  }

  set(at, ...words) {
    words.forEach((word, index) => this.bytes.writeUInt32LE(word >>> 0, (at + index) * 4));
  }

  block(type, words) {
    const block = this.allocate(words);
    this.set(block + 2, 4 | (type << 8) | (words << 16));
    return block;
  }

  string(at, text) {
    if (text.length <= 7) return this.bytes.write(String.fromCharCode(text.length) + text, at * 4, 'latin1');
    const pointer = this.allocate(Math.ceil(text.length / 4));
    this.set(at, text.length | (0x010e << 16), pointer);
    return this.bytes.write(text, pointer * 4, 'latin1');
  }

  time(at, wall) {
    this.bytes.writeBigInt64LE((BigInt(wall) + 3_506_716_800_000n) * 10_000n, at * 4);
  }

  list(head, blocks) {
    blocks.forEach((block, index) => this.set(block, blocks[index - 1] ?? 0, blocks[index + 1] ?? 0));
    this.set(head, blocks.at(-1) ?? 0, blocks[0] ?? 0, blocks.length);
  }
}

function writeGeneration(heap, elementBlock, generation, reservations) {
  const block = heap.block(0x0e, 24);
  const [format, attributes] = FORMATS[generation.format];
  heap.string(block + 4, generation.number);
  heap.string(block + 6, generation.user);
  heap.set(block + 8, (attributes ? 3 : 4) << 16);
  heap.time(block + 9, generation.wall);
  heap.string(block + 11, ('\0'.repeat(19) + String.fromCharCode(attributes, format)).padEnd(68, '\0'));
  heap.string(block + 15, generation.remark);
  heap.set(block + 17, elementBlock);
  heap.set(block + 23, generation.classCount);
  const cells = reservations.map(({ user, wall }) => {
    const [cell, reservation] = [heap.block(0x17, 4), heap.block(0x10, 16)];
    heap.set(cell + 3, reservation);
    heap.string(reservation + 4, user);
    heap.time(reservation + 6, wall);
    heap.set(reservation + 14, block);
    return cell;
  });
  heap.list(block + 18, cells);
  return block;
}

function writeElement(heap, { name, remark, checksum, generations, reservations }) {
  const block = heap.block(0x0c, 22);
  heap.string(block + 4, name);
  heap.string(block + 8, remark);
  heap.set(block + 14, checksum);
  const held = (generation) => reservations.filter(({ number }) => number === generation.number);
  const blocks = [...generations.values()].map((each) => writeGeneration(heap, block, each, held(each)));
  heap.list(block + 19, blocks);
  return block;
}

/** Of the class and group lists only the counts are written, since nobody knows their blocks. */
export function encodeControlFile({ elements, wall, groupCount, classCount, longVariantNames }) {
  const heap = new HeapWriter();
  heap.set(0, longVariantNames ? 0x03469104 : 0x03461104);
  heap.time(12, wall);
  const descending = elements.toSorted((a, b) => (a.name < b.name ? 1 : -1));
  const blocks = descending.map((element) => writeElement(heap, element));
  heap.list(18, blocks);
  heap.set(23, groupCount);
  heap.set(26, classCount);
  const words = Math.ceil(heap.words / 128) * 128;
  heap.set(14, words);
  return heap.bytes.subarray(0, words * 4);
}
