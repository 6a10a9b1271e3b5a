/**
 * A text is bytes. It is held as strings of one character a byte, each line with its own line end, so that joining
 * the lines gives the same bytes whatever the encoding.
 */
import { bufferOf, sizeOf, type Content } from '../model/content.js';
import { CmsError } from '../model/message.js';

export const MAX_TEXT_BYTES = 32 << 20;
export const MAX_TEXT_LINES = 1_000_000;

const TAB = 8;

function tooLarge(): CmsError {
  return new CmsError('TEXTLIMIT', 'the file is too large to be handled line by line', {
    hint: `comparing, merging and annotating take files of up to ${MAX_TEXT_BYTES >> 20} MB and ${MAX_TEXT_LINES} lines`,
  });
}

export function splitLines(content: Content): string[] {
  if (sizeOf(content) > MAX_TEXT_BYTES) throw tooLarge();
  const text = bufferOf(content).toString('latin1');
  const lines: string[] = [];
  for (let start = 0; start < text.length;) {
    const end = text.indexOf('\n', start) + 1 || text.length;
    if (lines.push(text.slice(start, end)) > MAX_TEXT_LINES) throw tooLarge();
    start = end;
  }
  return lines;
}

export function joinLines(lines: readonly string[]): Buffer {
  return Buffer.from(lines.join(''), 'latin1');
}

/** Ordinary text as its UTF-8 bytes, to stand among a file's lines. */
export function encode(text: string): string {
  return Buffer.from(text).toString('latin1');
}

/** CR LF, LF, or nothing on a last line that has none. */
export function endOf(line: string): string {
  if (!line.endsWith('\n')) return '';
  return line.endsWith('\r\n') ? '\r\n' : '\n';
}

export function bodyOf(line: string): string {
  return line.slice(0, line.length - endOf(line).length);
}

/** The line end for lines that are added to a text. */
export function usualEnd(lines: readonly string[]): string {
  return endOf(lines[0] ?? '') || '\n';
}

export function withoutTrailingBlanks(text: string): string {
  let end = text.length;
  while (text[end - 1] === ' ' || text[end - 1] === '\t') end--;
  return text.slice(0, end);
}

/** The first tab stop past a width. */
export function nextTabStop(width: number): number {
  return width + TAB - (width % TAB);
}

export function expandTabs(text: string): string {
  return text.split('\t').reduce((done, part) => done.padEnd(nextTabStop(done.length)) + part);
}

/** As Git judges it: a zero byte near the start. */
export function looksBinary(bytes: Buffer): boolean {
  return bytes.subarray(0, 8000).includes(0);
}
