/** /FORMAT of DIFFERENCES and ANNOTATE: a line shown as text, or as numbers. */
import { CmsError } from '../model/message.js';
import { bodyOf } from './lines.js';

export interface DataFormat {
  readonly radix?: 'ascii' | 'decimal' | 'hexadecimal' | 'octal';
  readonly partition?: 'byte' | 'word' | 'longword' | 'records';
}

const BYTES = { byte: 1, word: 2, longword: 4 };
const BASES = { decimal: 10, hexadecimal: 16, octal: 8 };

/** Values are little-endian, as on a VAX, and listed left to right. They include the line end's bytes. */
export function lineFormatter({ radix = 'ascii', partition }: DataFormat = {}): (line: string) => string {
  const unit = partition ?? (radix === 'ascii' ? 'records' : 'longword');
  if (unit === 'records') {
    if (radix === 'ascii') return bodyOf;
    throw new CmsError('BADFORMAT', 'invalid format combination', { hint: 'RECORDS goes only with ASCII' });
  }
  const show = (piece: string): string => {
    if (radix === 'ascii') return piece.replace(/[^ -~]/g, '.');
    const digits = (256 ** piece.length - 1).toString(BASES[radix]).length;
    const value = Buffer.from(piece, 'latin1').readUIntLE(0, piece.length).toString(BASES[radix]);
    return value.toUpperCase().padStart(digits, radix === 'decimal' ? ' ' : '0');
  };
  const pieces = new RegExp(`.{1,${BYTES[unit]}}`, 'gs');
  return (line) => line.replace(pieces, (piece) => `${show(piece)} `).slice(0, -1);
}
