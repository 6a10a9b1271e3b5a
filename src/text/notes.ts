/** Notes to the right of a retrieved file's lines, which name the generation that last changed each (#G). */
import { carryOver, editsBetween } from './edits.js';
import type { FormatString } from './format-string.js';
import { bodyOf, endOf, expandTabs, nextTabStop, withoutTrailingBlanks } from './lines.js';
import type { TracedLine } from './origins.js';

export interface NoteStyle {
  readonly format: FormatString;
  /** The column, from 1. */
  readonly position: number;
}

/** No generation number is this long, with room to spare: it bounds the search for a note. */
const LONGEST_NOTE = 2000;

function noteFor({ format }: NoteStyle, generation: string): string {
  return format.before + (format.parameter ? generation : '') + format.after;
}

function withNote(body: string, note: string, position: number): string {
  const width = expandTabs(body).length;
  return body + ' '.repeat((width < position ? position - 1 : nextTabStop(width)) - width) + note;
}

export function putNotes(lines: readonly TracedLine[], style: NoteStyle): string[] {
  return lines.map(({ text, generation }) => {
    return generation ? withNote(bodyOf(text), noteFor(style, generation), style.position) + endOf(text) : text;
  });
}

function notePattern({ format }: NoteStyle): RegExp {
  const quote = (text: string): string => text.replace(/[^\w ]/g, '\\$&');
  const number = format.parameter ? '\\d{1,9}(?:[A-Z_]{1,255}\\d{1,9}){0,20}' : '';
  return new RegExp(`${quote(format.before)}${number}${quote(withoutTrailingBlanks(format.after))} *$`);
}

/** A line that the user wrote loses what stands where a note would, or what editing has moved from there. */
function withoutNote(
  line: string,
  pattern: RegExp,
  position: number,
  wasMoved: (text: string, note: string) => boolean,
): string {
  const body = bodyOf(line);
  const note = pattern.exec(body.slice(-LONGEST_NOTE))?.[0];
  if (!note) return line;
  const padded = body.slice(0, -note.length);
  const text = withoutTrailingBlanks(padded);
  const gap = padded.length - text.length;
  const standsApart = gap > 1 || (gap === 1 && expandTabs(padded).length >= position - 1);
  const isInPlace = expandTabs(withNote(text, '', position)) === expandTabs(padded);
  return isInPlace || (standsApart && wasMoved(text + endOf(line), note.trim())) ? text + endOf(line) : line;
}

/** `given` is what the notes were put on. Its lines come back exactly, wherever the user has left them alone. */
export function takeNotes(lines: readonly string[], style: NoteStyle, given: readonly TracedLine[]): string[] {
  const noted = putNotes(given, style);
  const plain = given.map((line) => line.text);
  const known = new Map(plain.map((text) => [text, text]));
  noted.forEach((text, index) => known.set(text, plain[index]));
  const pattern = notePattern(style);
  return carryOver(plain, editsBetween(noted, lines), ({ start, end, newStart, newEnd }) => {
    const generations = given.slice(start, end).flatMap((line) => line.generation ?? []);
    const replaced = new Set(generations.map((generation) => noteFor(style, generation).trim()));
    // After REPLACE/RESERVE the file still has the notes of an earlier generation, on lines that are now stored.
    const wasMoved = (text: string, note: string): boolean =>
      replaced.has(note) || (text.trim() !== '' && known.has(text));
    const restore = (line: string): string => known.get(line) ?? withoutNote(line, pattern, style.position, wasMoved);
    return lines.slice(newStart, newEnd).map(restore);
  });
}
