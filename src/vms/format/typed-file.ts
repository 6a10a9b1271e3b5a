import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { CmsError, messageOf } from '../../model/message.js';
import { decoderFor } from './encoding.js';
import { forEachRecord } from './records.js';

/** Four high bytes in a row, as in other scripts, or an accented letter in UTF-8. */
const NOT_WESTERN = /[\x80-\xff]{4}|[\xc2\xc3][\x80-\xbf]|\xef\xbb\xbf/;

/**
 * The lines of a file that a person typed or brought from OpenVMS: UTF-8, UTF-16, or else `encoding` or Windows-1252
 * (which has Latin-1 in it), with or without a byte-order mark, with any line ends or as counted records.
 */
export function readTypedLines(file: string, encoding?: string): string[] {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    throw new CmsError('OPENIN', `error opening ${file} as input`, { because: messageOf(error) });
  }
  const text = decode(file, countedAsLines(file, bytes) ?? bytes, encoding).normalize('NFC');
  return text
    .replace(/[\ufeff\u200b\x1a\f\0]|\x1b\[[\d;]*[mK]/g, '')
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

function decode(file: string, bytes: Buffer, encoding: string | undefined): string {
  const mark = bytes.toString('hex', 0, 2);
  if (mark === 'fffe' || (bytes[0] !== 0 && bytes[1] === 0)) return new TextDecoder('utf-16le').decode(bytes);
  if (mark === 'feff' || (bytes[0] === 0 && bytes[1] !== 0)) return new TextDecoder('utf-16be').decode(bytes);
  if (isUtf8(bytes)) return bytes.toString();
  const text = bytes.toString('latin1');
  if (encoding !== undefined && !/^(utf-?8|latin-?1|(dec.?)?mcs)$/i.test(encoding)) return decoderFor(encoding)(text);
  const doubt = NOT_WESTERN.exec(text);
  if (!doubt) return decoderFor('windows-1252')(text);
  const line = text.slice(0, doubt.index).split(/\r*\n|\r/).length;
  throw new CmsError('BADENCODING', `${file}, line ${line}: the text is neither all UTF-8 nor plausible Latin-1`, {
    hint: 'save the file as UTF-8; if it is in the encoding of the remarks, name that with --encoding',
    args: { file, line },
  });
}
