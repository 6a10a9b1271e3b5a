/**
 * A file of variable-length records, as it looks once it has left OpenVMS.
 *
 *     counted   u16 length (little-endian), data, a pad byte to an even length. Length 0xFFFF skips to the next
 *               512-byte block. Zeros may fill the last block.
 *     lf, crlf  the data and a line end, after a transfer in text mode
 */
import { damaged } from './damage.js';

export type RecordForm = 'counted' | 'lf' | 'crlf';
/** `offset` is where the record begins in the file, its count included. */
export type RecordVisitor = (start: number, end: number, offset: number) => void;

const LF = 0x0a;
const CR = 0x0d;
const BLOCK = 512;
const END_OF_BLOCK = 0xffff;

/** Every form, the likeliest first. Records are short, so the high byte of a count is one that text does not have. */
export function likelyForms(bytes: Buffer): RecordForm[] {
  const lines: RecordForm[] = bytes[bytes.lastIndexOf(LF) - 1] === CR ? ['crlf', 'lf'] : ['lf', 'crlf'];
  return bytes[1] < 8 ? ['counted', ...lines] : [...lines, 'counted'];
}

export function forEachRecord(file: string, bytes: Buffer, form: RecordForm, visit: RecordVisitor): void {
  let filled = bytes.length;
  while (filled > 0 && bytes[filled - 1] === 0) filled--;
  if (form === 'counted') forEachCounted(file, bytes, filled, visit);
  else forEachLine(bytes.subarray(0, filled), form === 'crlf', visit);
}

function forEachCounted(file: string, bytes: Buffer, filled: number, visit: RecordVisitor): void {
  for (let at = 0; at < filled;) {
    const length = bytes[at] | (bytes[at + 1] << 8);
    if (length === END_OF_BLOCK) {
      at += BLOCK - (at % BLOCK);
      continue;
    }
    const end = at + 2 + length;
    if (end > bytes.length) throw damaged(file, at, `a record of ${length} bytes is cut short by the end of the file`);
    visit(at + 2, end, at);
    at = end + (length & 1);
  }
}

function forEachLine(bytes: Buffer, dropReturn: boolean, visit: RecordVisitor): void {
  for (let at = 0; at < bytes.length;) {
    const found = bytes.indexOf(LF, at);
    const end = found < 0 ? bytes.length : found;
    visit(at, dropReturn && end > at && bytes[end - 1] === CR ? end - 1 : end, at);
    at = end + 1;
  }
}
