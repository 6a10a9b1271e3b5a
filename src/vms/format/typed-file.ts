import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { CmsError, messageOf } from '../../model/message.js';
import { decodeWhole } from './encoding.js';
import { forEachRecord } from './records.js';

/**
 * The lines of a file that a person typed or brought from OpenVMS: UTF-8, UTF-16 or else Windows-1252 (which has
 * Latin-1 in it), with or without a byte-order mark, with any line ends or as counted records.
 */
export function readTypedLines(file: string): string[] {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    throw new CmsError('OPENIN', `error opening ${file} as input`, { because: messageOf(error) });
  }
  const text = decode(countedAsLines(file, bytes) ?? bytes).normalize('NFC');
  return text
    .replace(/[\ufeff\u200b\x1a\f]/g, '')
    .replace(/\xa0/g, ' ')
    .split(/\r*\n|\r/)
    .map((line) => line.trimEnd());
}

/** What a binary transfer makes of the output of a CMS command. */
function countedAsLines(file: string, bytes: Buffer): Buffer | undefined {
  if (bytes[1] !== 0) return undefined;
  const lines: string[] = [];
  try {
    forEachRecord(file, bytes, 'counted', (start, end) => lines.push(bytes.toString('latin1', start, end)));
  } catch {
    return undefined;
  }
  const text = lines.join('\n');
  return text.includes('\0') ? undefined : Buffer.from(text, 'latin1');
}

function decode(bytes: Buffer): string {
  const mark = bytes.toString('hex', 0, 2);
  if (mark === 'fffe' || (bytes[0] !== 0 && bytes[1] === 0)) return new TextDecoder('utf-16le').decode(bytes);
  if (mark === 'feff' || (bytes[0] === 0 && bytes[1] !== 0)) return new TextDecoder('utf-16be').decode(bytes);
  return isUtf8(bytes) ? bytes.toString() : decodeWhole(new TextDecoder('windows-1252'), bytes);
}
