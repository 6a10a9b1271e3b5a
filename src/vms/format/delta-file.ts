/**
 * A delta file holds every generation of one element, interleaved. Its records, by their first byte:
 *
 *     space   one record of the user's file follows
 *     *       `*25B1I` opens an insertion by generation 25B1, `*25B1D` a deletion, `*25B1E` closes the innermost block
 *     /       a piece of a long record, with more to come
 *     -       its last piece. The pieces, joined without these first bytes, are a record of one of the kinds above
 *
 * The checksum is the sum, modulo 2^32, of the uninverted CRC-32 of each joined record with its first byte.
 */
import { parseGenerationNumber, type GenerationNumber } from '../../model/generation-number.js';
import { CmsError } from '../../model/message.js';
import { crcRegister } from './crc32.js';
import { COPY_PROPERLY, damaged } from './damage.js';
import type { Layout } from './record-layout.js';
import { forEachRecord, likelyForms, type RecordForm } from './records.js';
import { Weave, type Block } from './weave.js';

const [DATA, MARK, PIECE, LAST_PIECE] = Buffer.from(' */-');
const LONGEST_MARK = 4096;
const LONGEST_COUNTED = 0xfffe;

/** Reads a delta file in whichever record form gives the checksum that the control file has for it. */
export function readDeltaFile(file: string, bytes: Buffer, checksum: number, layout: Layout): Weave {
  let likeliestFault: CmsError | undefined;
  for (const form of likelyForms(bytes)) {
    try {
      return new DeltaParser(file, bytes, layout).parse(form, checksum);
    } catch (error) {
      if (!(error instanceof CmsError)) throw error;
      likeliestFault ??= error;
    }
  }
  throw likeliestFault;
}

export function formatChecksum(checksum: number): string {
  return checksum.toString(16).toUpperCase().padStart(8, '0');
}

class DeltaParser {
  private readonly body: Buffer;
  private size = 0;
  private sum = 0;
  private readonly blocks: Block[] = [];
  private readonly open: { block: number; offset: number }[] = [];
  private readonly runEnds: number[] = [];
  private readonly runBlocks: number[] = [];

  constructor(
    private readonly file: string,
    private readonly bytes: Buffer,
    private readonly layout: Layout,
  ) {
    // Only a count and a pad byte can take more room than the first byte and the line end that they replace.
    this.body = Buffer.allocUnsafe((layout === 'counted' ? 2 : 1) * bytes.length + 2);
  }

  parse(form: RecordForm, checksum: number): Weave {
    const { file, bytes } = this;
    let pieces: Buffer[] = [];
    let firstPiece = 0;
    forEachRecord(file, bytes, form, (start, end, offset) => {
      const kind = start < end ? bytes[start] : undefined;
      if (kind !== PIECE && kind !== LAST_PIECE) {
        if (pieces.length) throw damaged(file, firstPiece, 'a long record has no last piece');
        return this.take(bytes, start, end, offset);
      }
      if (!pieces.length) firstPiece = offset;
      pieces.push(bytes.subarray(start + 1, end));
      if (kind === PIECE) return;
      const joined = Buffer.concat(pieces);
      pieces = [];
      this.take(joined, 0, joined.length, firstPiece);
    });
    if (pieces.length) throw damaged(file, firstPiece, 'a long record has no last piece');
    const unclosed = this.open.at(-1);
    if (unclosed) throw damaged(file, unclosed.offset, 'the block that opens here is never closed');
    if (this.sum >>> 0 !== checksum) throw this.wrongChecksum(checksum);
    this.endRun();
    return new Weave(this.body, this.blocks, this.runEnds, this.runBlocks);
  }

  private take(source: Buffer, start: number, end: number, offset: number): void {
    const kind = start < end ? source[start] : undefined;
    this.sum = (this.sum + crcRegister(source, start, end)) | 0;
    if (kind === DATA) this.takeData(source, start + 1, end, offset);
    else if (kind === MARK && end - start < LONGEST_MARK) this.takeMark(source.toString('latin1', start, end), offset);
    else throw damaged(this.file, offset, 'the record here is neither text nor a generation mark');
  }

  private takeData(source: Buffer, start: number, end: number, offset: number): void {
    const { body, layout } = this;
    let size = this.size;
    if (layout === 'counted') {
      if (end - start > LONGEST_COUNTED) throw damaged(this.file, offset, 'the record is longer than OpenVMS allows');
      size = body.writeUInt16LE(end - start, size);
    }
    for (let at = start; at < end; at++) body[size++] = source[at];
    if (layout === 'lines') body[size++] = 0x0a;
    else if (layout === 'counted' && size & 1) body[size++] = 0;
    this.size = size;
  }

  private takeMark(mark: string, offset: number): void {
    const generation: GenerationNumber | undefined = parseGenerationNumber(mark.slice(1, -1));
    const action = mark.at(-1) as string;
    if (!generation || !'IDE'.includes(action)) {
      throw damaged(this.file, offset, `${mark.slice(0, 40)} is not a generation mark`);
    }
    this.endRun();
    if (action !== 'E') {
      this.blocks.push({ generation, inserts: action === 'I', within: this.innermost() });
      this.open.push({ block: this.blocks.length - 1, offset });
    } else if (this.blocks[this.innermost()]?.generation === generation) {
      this.open.pop();
    } else {
      throw damaged(this.file, offset, `${mark} closes a block that is not the innermost open one`);
    }
  }

  private innermost(): number {
    return this.open.at(-1)?.block ?? -1;
  }

  private endRun(): void {
    if (this.size === (this.runEnds.at(-1) ?? 0)) return;
    this.runEnds.push(this.size);
    this.runBlocks.push(this.innermost());
  }

  private wrongChecksum(expected: number): CmsError {
    const { file, bytes } = this;
    const sums = `${formatChecksum(this.sum >>> 0)}, and the control file says ${formatChecksum(expected)}`;
    return new CmsError('BADCRC', `incorrect checksum in ${file}: offsets 0 to ${bytes.length} sum to ${sums}`, {
      hint: `check the library with CMS VERIFY; then, while nobody uses it, ${COPY_PROPERLY}`,
      args: { file, offset: 0 },
    });
  }
}
