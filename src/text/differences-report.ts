/** The layouts of a DIFFERENCES report: one side after the other, or side by side. */
import { printable } from '../model/printable.js';
import type { Comparison, NumberedLine } from './comparison.js';
import { encode, expandTabs, joinLines } from './lines.js';

export interface ReportOptions {
  readonly subject: 'File' | 'Class';
  readonly user: string;
  /** As it is to be shown. */
  readonly time: string;
  readonly names: readonly string[];
  /** The lines of a Generation Differences section. */
  readonly generations?: readonly string[];
  readonly full?: boolean;
  readonly parallel?: boolean;
  readonly width?: number;
  /** How a line is shown. */
  readonly show: (line: string) => string;
}

/** A run of lines that the two sides share, or that differ. */
interface Section {
  readonly differs: boolean;
  readonly sides: readonly (readonly NumberedLine[])[];
}

const RULE_WIDTH = 73;
const MARGIN = 6;

/** Within 48 to 511, then down to one less than a multiple of 8. */
function reportWidth(width = 132): number {
  return Math.floor((Math.min(Math.max(width, 48), 511) + 1) / 8) * 8 - 1;
}

function* sectionsOf({ first, second, edits }: Comparison, full: boolean): Generator<Section> {
  let [left, right] = [0, 0];
  const last = { start: first.length, end: first.length, newStart: second.length, newEnd: second.length };
  for (const edit of [...edits, last]) {
    const { start, end, newStart, newEnd } = edit;
    if (full && start > left) {
      yield { differs: false, sides: [first.slice(left, start), second.slice(right, newStart)] };
    }
    if (edit !== last) yield { differs: true, sides: [first.slice(start, end), second.slice(newStart, newEnd)] };
    [left, right] = [end, newEnd];
  }
}

const rule = (mark: string, width: number): string => ''.padEnd(width, `${mark} `).trimEnd();

/** Where to cut so that at most `room` bytes from `start` are taken, and no UTF-8 character is split. */
function cutAt(text: string, start: number, room: number): number {
  for (let end = start + room; end > start + room - 4; end--) {
    if ((text.charCodeAt(end) & 0xc0) !== 0x80) return end;
  }
  return start + room;
}

function* wrapped(label: string, text: string, width: number): Generator<string> {
  let start = 0;
  do {
    const end = cutAt(text, start, width - MARGIN);
    yield (start === 0 ? label : '').padEnd(MARGIN) + text.slice(start, end);
    start = end;
  } while (start < text.length);
}

function* serial(section: Section, names: string[], options: ReportOptions, width: number): Generator<string> {
  if (!section.differs) {
    for (const line of section.sides[0]) yield* wrapped('', options.show(line.text), width);
    return;
  }
  yield rule('+', Math.min(width, RULE_WIDTH));
  for (const [side, lines] of section.sides.entries()) {
    if (lines.length === 0) continue;
    yield options.subject === 'File' ? `File ${names[side]} Line ${lines[0].number}` : `Class ${names[side]}`;
    for (const line of lines) yield* wrapped(`  ${side + 1})`, options.show(line.text), width);
  }
  yield rule('-', Math.min(width, RULE_WIDTH));
}

function row(cells: string[], options: ReportOptions, width: number): string {
  const room = (width - 3) / 2;
  const [left, right] = cells.map(expandTabs).map((cell) => {
    return cell.length > room
      ? cell.slice(0, cutAt(cell, 0, room - 1)) + (options.subject === 'File' ? '*' : '+')
      : cell;
  });
  return `${left.padEnd(room)} |${right && ` ${right}`}`;
}

function* parallel({ differs, sides }: Section, options: ReportOptions, width: number): Generator<string> {
  if (differs) {
    const heading = (lines: readonly NumberedLine[]): string =>
      lines.length > 0 && options.subject === 'File' ? `--- Line ${lines[0].number} ` : '';
    const headings = sides.map((lines) => heading(lines).padEnd((width - 3) / 2, '-'));
    yield row(headings, options, width);
  }
  for (let index = 0; index < Math.max(sides[0].length, sides[1].length); index++) {
    const cells = sides.map((lines) => (index < lines.length ? options.show(lines[index].text) : ''));
    yield row(cells, options, width);
  }
  if (differs && options.full) yield '-'.repeat(width);
}

function* reportLines(comparison: Comparison, options: ReportOptions): Generator<string> {
  const width = reportWidth(options.width);
  const names = options.names.map((name) => encode(printable(name)));
  const titles = names.map((name, side) => `(${side + 1}) ${name}`);
  yield `CMS ${options.subject} Comparison Utility`;
  yield `${options.subject === 'File' ? 'Files' : 'Classes'} Compared By ${encode(options.user)} On ${options.time.trim()}`;
  yield* options.parallel ? [row(titles, options, width)] : titles.map((title) => `  ${title}`);
  yield '';
  if (options.generations) {
    yield* ['Generation Differences', '', ...options.generations.map(encode), '', 'Text Differences', ''];
  }
  for (const section of sectionsOf(comparison, options.full ?? false)) {
    yield* options.parallel ? parallel(section, options, width) : serial(section, names, options, width);
  }
  yield* ['', '**** End of Differences ****'];
}

export function differencesReport(comparison: Comparison, options: ReportOptions): Buffer {
  return joinLines(Array.from(reportLines(comparison, options), (line) => `${line}\n`));
}
