/** What DIFFERENCES compares, after /SKIP, /SENTINEL and /IGNORE. */
import { CmsError } from '../model/message.js';
import { editsBetween, type Edit } from './edits.js';
import { bodyOf, encode, endOf, withoutTrailingBlanks } from './lines.js';

export type Ignorable = 'case' | 'form_feeds' | 'history' | 'leading_blanks' | 'notes' | 'spacing' | 'trailing_blanks';

export interface ComparisonOptions {
  readonly ignore?: readonly Ignorable[];
  readonly skip?: number;
  readonly sentinel?: readonly [begin: string, end: string];
}

export interface NumberedLine {
  /** Its place in the file, from 1. */
  readonly number: number;
  readonly text: string;
}

export interface Comparison {
  readonly first: readonly NumberedLine[];
  readonly second: readonly NumberedLine[];
  readonly edits: readonly Edit[];
}

const MAX_SENTINEL = 256;

const SIMPLIFIERS: [Ignorable, (body: string) => string][] = [
  ['form_feeds', (body) => body.replaceAll('\f', '')],
  ['case', (body) => body.replace(/[a-z]+/g, (run) => run.toUpperCase())],
  ['spacing', (body) => body.replace(/[ \t]+/g, ' ')],
  ['leading_blanks', (body) => body.replace(/^[ \t]+/, '')],
  ['trailing_blanks', withoutTrailingBlanks],
];

/** A line that lies wholly between delimiters goes; what follows an end delimiter stays a line of its own. */
function outsideSentinels(lines: NumberedLine[], delimiters: readonly string[]): NumberedLine[] {
  let inside = false;
  return lines.flatMap((line) => {
    const body = bodyOf(line.text);
    let [kept, at, touched] = ['', 0, inside];
    for (;;) {
      const delimiter = delimiters[inside ? 1 : 0];
      const found = body.indexOf(delimiter, at);
      if (!inside) kept += body.slice(at, found < 0 ? undefined : found);
      if (found < 0) return touched && kept === '' ? [] : [{ ...line, text: kept + endOf(line.text) }];
      [at, inside, touched] = [found + delimiter.length, !inside, true];
    }
  });
}

function check({ skip = 0, sentinel }: ComparisonOptions): void {
  if (!Number.isInteger(skip) || skip < 0) throw new CmsError('MUSTBEPOS', '/SKIP value must be 0 or more');
  if (!sentinel) return;
  if (sentinel[0] === sentinel[1] || sentinel.some((text) => text === '' || text.length > MAX_SENTINEL)) {
    throw new CmsError('ILLSENT', `/SENTINEL needs two different strings of 1 to ${MAX_SENTINEL} characters`);
  }
}

/** History and notes must have been taken out already. */
export function compareLines(first: string[], second: string[], options: ComparisonOptions): Comparison {
  check(options);
  const { ignore = [], skip = 0, sentinel } = options;
  const simplifiers = SIMPLIFIERS.filter(([name]) => ignore.includes(name));
  const keyOf = ({ text }: NumberedLine): string =>
    simplifiers.reduce((body, [, simplify]) => simplify(body), bodyOf(text)) + endOf(text);
  const isOnlyPageBreak = ({ text }: NumberedLine): boolean => /^\f+$/.test(bodyOf(text));
  const [left, right] = [first, second].map((texts) => {
    const numbered = texts.map((text, index) => ({ number: index + 1, text })).slice(skip);
    const lines = sentinel ? outsideSentinels(numbered, sentinel.map(encode)) : numbered;
    return ignore.includes('form_feeds') ? lines.filter((line) => !isOnlyPageBreak(line)) : lines;
  });
  return { first: left, second: right, edits: editsBetween(left.map(keyOf), right.map(keyOf)) };
}
