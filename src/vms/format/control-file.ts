/**
 * The control file says which elements and generations exist. In words of its heap:
 *
 *     header      starts 04 11 46 03, or 04 91 46 03 with long variant names; 10-11 reference copy directory;
 *                 12-13 last transaction; 14 file length; 18-20 elements; 21-29 probably groups, classes, reviews
 *     element     type 0C: 4-5 name; 8-9 remark; 14 checksum of the delta file; 19-21 generations
 *     generation  type 0E: 4-5 name; 6-7 user; 8 byte 2 is 4 for binary; 9-10 time; 11-12 file attributes;
 *                 15-16 remark; 18-20 reservations; 21-23 probably the classes that hold it
 *     attributes  by byte: 19 record attributes; 20 record format; 36 probably the revision time
 *     cell        type 17: 3 points to a reservation, which has 4-5 probably the user, 6-7 the time
 */
import { baseOf, lineOf, ordinalOf, parseGenerationNumber } from '../../model/generation-number.js';
import type { GenerationNumber, Line } from '../../model/generation-number.js';
import { CmsError } from '../../model/message.js';
import { foldElementName, upperCase, type ElementName, type UserName } from '../../model/names.js';
import { COPY_PROPERLY, damaged } from './damage.js';
import { Heap, type BlockKind } from './heap.js';
import { recordFormatOf, type RecordFormat } from './record-layout.js';

/** Times are wall times, and remarks have one character a byte, since the file names no zone or encoding. */
export interface VmsGeneration {
  readonly number: GenerationNumber;
  /** The nearest ancestor that still exists. */
  parent: VmsGeneration | undefined;
  readonly user: UserName;
  readonly wall: number;
  readonly remark: string;
  readonly format: RecordFormat;
  readonly classCount: number;
  readonly reservations: readonly { readonly user: UserName; readonly wall: number }[];
}

export interface VmsElement {
  readonly name: ElementName;
  /** The name in the letter case that the library has. */
  readonly spelling: string;
  readonly remark: string;
  readonly checksum: number;
  /** Each after its parent. Empty if their list is damaged. */
  readonly generations: readonly VmsGeneration[];
  /** Why the generations could not be read. */
  readonly fault?: CmsError;
}

export interface ControlFile {
  readonly longVariantNames: boolean;
  readonly referenceCopy: string;
  readonly lastTransaction: number;
  /** The lengths of the three lists after the elements, whose order is a guess. */
  readonly listCounts: readonly number[];
  /** In order of name. */
  readonly elements: readonly VmsElement[];
}

const ELEMENT: BlockKind = { name: 'element', type: 0x0c, words: 22 };
const GENERATION: BlockKind = { name: 'generation', type: 0x0e, words: 24 };
const CELL: BlockKind = { name: 'reservation', type: 0x17, words: 4 };
const HEADER_BYTES = 30 * 4;
const NO_RESERVATIONS: VmsGeneration['reservations'] = [];

/** A fault in one element's generations is left in that element, so that the caller may go on without it. */
export function readControlFile(file: string, bytes: Buffer): ControlFile {
  if (bytes.length < HEADER_BYTES) throw damaged(file, bytes.length, 'the file ends inside its header');
  const heap = new Heap(file, bytes);
  try {
    if (!hasSignature(bytes, 0)) throw damaged(file, 0, 'it does not start as a control file of CMS V3 or later does');
    const elements = readElements(heap);
    const fault = elements.find((element) => element.fault)?.fault;
    if (fault && wentThroughTextMode(bytes)) throw fault;
    return {
      longVariantNames: bytes[1] === 0x91,
      referenceCopy: unlessDamaged(() => heap.string(10)) ?? '',
      lastTransaction: heap.time(12),
      listCounts: [23, 26, 29].map((at) => heap.word(at)),
      elements,
    };
  } catch (error) {
    if (!(error instanceof CmsError) || !wentThroughTextMode(bytes)) throw error;
    throw new CmsError('TEXTMODE', `${file} was changed by a transfer in text (ASCII) mode`, {
      because: { ...error.detail, hint: undefined },
      hint: COPY_PROPERLY,
      args: error.detail.args,
    });
  }
}

function hasSignature(bytes: Buffer, at: number): boolean {
  return bytes[at] === 0x04 && (bytes[at + 1] & 0x7f) === 0x11;
}

/**
 * A sound file is whole 512-byte blocks. Text mode ends each block with a line end, puts CR before each LF or takes
 * it away, or recodes the high bytes as UTF-8. A file that was merely cut short shows none of these.
 */
function wentThroughTextMode(bytes: Buffer): boolean {
  const text = bytes.toString('latin1');
  if (hasSignature(bytes, 3) || (bytes[0] === 0x04 && /^(\xc2\x91|\xef\xbf\xbd)/.test(text.slice(1, 4)))) return true;
  if (!hasSignature(bytes, 0)) return false;
  if (/^[^]{512}\r?\n[^]{512}\r?\n/.test(text)) return true;
  if (/[\x80-\xff]/.test(text) && Buffer.from(bytes.toString()).equals(bytes)) return true;
  const excess = bytes.length - bytes.readUInt32LE(14 * 4) * 4;
  if (excess > 0) return text.includes('\r\n') && !/(?<!\r)\n/.test(text);
  return excess < 0 && excess > -bytes.length / 64 && bytes.length % 512 !== 0 && !text.includes('\r\n');
}

/** For fields that are a guess, on which a conversion must not fail. */
function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof CmsError) return undefined;
    throw error;
  }
}

function readElements(heap: Heap): VmsElement[] {
  const elements = new Map<ElementName, VmsElement>();
  const users = new Map<string, UserName>();
  for (const block of heap.list(18, ELEMENT)) {
    const spelling = heap.string(block + 4);
    const name = foldElementName(spelling);
    if (!/^[^\x00-\x1f\x7f]{1,255}$/.test(spelling)) throw heap.fault(block + 4, 'this is not an element name');
    if (elements.has(name)) throw heap.fault(block + 4, `element ${name} is listed twice`);
    const element = { name, spelling, remark: heap.string(block + 8), checksum: heap.word(block + 14) };
    try {
      elements.set(name, { ...element, generations: readGenerations(heap, block, users) });
    } catch (error) {
      if (!(error instanceof CmsError)) throw error;
      elements.set(name, { ...element, generations: [], fault: error });
    }
  }
  return [...elements.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
}

function readGenerations(heap: Heap, element: number, users: Map<string, UserName>): VmsGeneration[] {
  const generations = new Map<GenerationNumber, VmsGeneration>();
  for (const block of heap.list(element + 19, GENERATION)) {
    const number = parseGenerationNumber(heap.string(block + 4));
    if (!number) throw heap.fault(block + 4, 'this is not a generation number');
    if (generations.has(number)) throw heap.fault(block + 4, `generation ${number} is listed twice`);
    const user = heap.string(block + 6);
    if (!users.has(user)) users.set(user, userNamed(user));
    const [start, end] = heap.range(block + 11);
    const binary = ((heap.word(block + 8) >>> 16) & 0xff) === 4;
    generations.set(number, {
      number,
      parent: undefined,
      user: users.get(user) as UserName,
      wall: heap.time(block + 9),
      remark: heap.string(block + 15),
      format: recordFormatOf(end - start > 20 ? heap.bytes[start + 20] : undefined, heap.bytes[start + 19], binary),
      classCount: heap.word(block + 23),
      reservations: heap.word(block + 19) ? readReservations(heap, block) : NO_RESERVATIONS,
    });
  }
  if (!generations.size) throw heap.fault(element + 19, 'the element has no generations');
  return linkParents([...generations.values()]);
}

function readReservations(heap: Heap, generation: number): VmsGeneration['reservations'] {
  const read = (cell: number): { user: UserName; wall: number } => ({
    user: userNamed(heap.string(heap.word(cell + 3) + 4)),
    wall: heap.time(heap.word(cell + 3) + 6),
  });
  return unlessDamaged(() => heap.list(generation + 18, CELL).map(read)) ?? NO_RESERVATIONS;
}

/** A user name as one word that can stand in a commit. */
export function userNamed(text: string): UserName {
  const word = text.trim().replace(/[\s\x00-\x1f\x7f-\x9f<>"]/g, '_');
  return (upperCase(word).slice(0, 128) || 'UNKNOWN') as UserName;
}

/** Sorts by line and place on it. A line sorts after every line that it descends from, being longer. */
function linkParents(generations: VmsGeneration[]): VmsGeneration[] {
  const lines = new Map<Line, VmsGeneration[]>();
  for (const generation of generations) {
    const line = lineOf(generation.number);
    if (!lines.get(line)?.push(generation)) lines.set(line, [generation]);
  }
  return [...lines.keys()].sort().flatMap((line) => {
    const members = lines.get(line) as VmsGeneration[];
    members.sort((a, b) => ordinalOf(a.number) - ordinalOf(b.number));
    members.forEach((member, index) => (member.parent = members[index - 1]));
    for (let base = baseOf(members[0].number); base && !members[0].parent; base = baseOf(base)) {
      const last = ordinalOf(base);
      members[0].parent = lines.get(lineOf(base))?.findLast(({ number }) => ordinalOf(number) <= last);
    }
    return members;
  });
}
