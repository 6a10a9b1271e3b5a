/**
 * An element's history as a block of comment lines, at the beginning (#B) or the end (#H) of a retrieved file:
 *
 *     ! CMS REPLACEMENT HISTORY, Element FOO.C
 *     ! *2    16-NOV-1988 14:13:26 JONES "second"
 *     ! *1    20-JUN-1986 12:06:51 JONES "first"
 *     ! CMS REPLACEMENT HISTORY, Element FOO.C
 */
import { CmsError } from '../model/message.js';
import { printable } from '../model/printable.js';
import { formatVmsTime } from '../model/time.js';
import type { FormatString } from './format-string.js';
import { bodyOf, encode, endOf, usualEnd, withoutTrailingBlanks } from './lines.js';

export interface ReplacementRecord {
  readonly generation: string;
  /** Whether it is the retrieved generation or one of its ancestors. */
  readonly marked: boolean;
  readonly time: number;
  readonly user: string;
  readonly remark: string;
}

const TITLE = 'CMS REPLACEMENT HISTORY, Element ';
const CONTROL = /^(VAX\/DEC |DEC\/)?CMS REPLACEMENT HISTORY, Element /;
const RECORD = /^[* ]\d[A-Z_\d]* +\d\d?-[A-Z]{3}-\d+ /;

const BYTE_ORDER_MARK = '\xef\xbb\xbf';

function withoutMark(lines: readonly string[]): string[] {
  const [first = '', ...rest] = lines;
  const text = first.startsWith(BYTE_ORDER_MARK) ? first.slice(BYTE_ORDER_MARK.length) : first;
  return text === '' ? rest : [text, ...rest];
}

/** A byte-order mark stays at the very start of the file, whatever `change` does there. */
function behindMark(lines: readonly string[], change: (lines: readonly string[]) => string[]): string[] {
  if (!lines[0]?.startsWith(BYTE_ORDER_MARK)) return change(lines);
  const [first = '', ...rest] = change(withoutMark(lines));
  return [BYTE_ORDER_MARK + first, ...rest];
}

export function formatRecord(record: ReplacementRecord, zone: string | undefined): string {
  const { marked, generation, time, user, remark } = record;
  return printable(`${marked ? '*' : ' '}${generation.padEnd(4)} ${formatVmsTime(time, zone)} ${user} "${remark}"`);
}

/** `records` come from `formatRecord`, newest first. A text with no final line end still has none afterwards. */
export function putHistory(
  lines: readonly string[],
  format: FormatString,
  element: string,
  records: readonly string[],
): string[] {
  const end = usualEnd(lines);
  const title = TITLE + printable(element);
  const block = [title, ...records, title].map((body) => `${format.before} ${encode(body)}${format.after}${end}`);
  if (format.parameter === 'B') return behindMark(lines, (text) => [...block, ...text]);
  const last = lines.at(-1);
  if (last === undefined || endOf(last)) return [...lines, ...block];
  return [...lines.slice(0, -1), last + end, ...block.slice(0, -1), bodyOf(block[0])];
}

function matches(line: string, format: FormatString, pattern: RegExp): boolean {
  return line.startsWith(`${format.before} `) && pattern.test(line.slice(format.before.length + 1));
}

/** The lines from the file's edge to the next control line, if the edge has one. */
function outerBlock(lines: readonly string[], format: FormatString): string[] | undefined {
  const inward = format.parameter === 'B' ? lines : lines.toReversed();
  if (!matches(inward[0] ?? '', format, CONTROL)) return undefined;
  const far = inward.findIndex((line, index) => index > 0 && matches(line, format, CONTROL));
  return far < 0 ? undefined : inward.slice(0, far + 1);
}

function misplaced(format: FormatString): CmsError {
  const side = format.parameter === 'B' ? 'above' : 'below';
  return new CmsError(
    'ERRHISLINE',
    `a history control line is missing or altered, or there is text ${side} the history`,
    {
      hint: `restore the line, move the text from ${side} the history, or delete the whole history from the file`,
    },
  );
}

function withoutBlock(lines: readonly string[], format: FormatString, stored: readonly string[]): string[] {
  const controls = (text: readonly string[]): number => text.filter((line) => matches(line, format, CONTROL)).length;
  const hasMore = controls(lines) > controls(stored);
  const block = outerBlock(lines, format);
  if (!hasMore && (!block || block.join('') === outerBlock(stored, format)?.join(''))) return [...lines];
  if (!block) throw misplaced(format);
  const after = withoutTrailingBlanks(format.after);
  const isRecord = (line: string): boolean =>
    matches(line, format, RECORD) && withoutTrailingBlanks(bodyOf(line)).endsWith(`"${after}`);
  if (!block.slice(1, -1).every(isRecord)) {
    throw new CmsError('ERRELEHIS', 'error in element history data', {
      hint: 'the history in the file has a line that is no history record: move it out, or restore the control line',
    });
  }
  if (format.parameter === 'B') return lines.slice(block.length);
  const text = lines.slice(0, -block.length);
  const added = endOf(block[block.length - 1]);
  const last = text.at(-1);
  if (!endOf(block[0]) && last?.endsWith(added)) text[text.length - 1] = last.slice(0, -added.length);
  return text;
}

/**
 * Takes out the outer block alone. `stored` is the text that it was put into, which may hold older blocks that have
 * become text. A file from which the user has deleted the block is taken as it is.
 */
export function takeHistory(lines: readonly string[], format: FormatString, stored: readonly string[]): string[] {
  return behindMark(lines, (text) => withoutBlock(text, format, withoutMark(stored)));
}
