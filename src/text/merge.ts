/** Three-way merge, with CMS's conflict markers. */
import { editsBetween, type Edit } from './edits.js';
import { endOf, usualEnd } from './lines.js';

/** A line, with whatever else the caller keeps about it. */
export interface TextLine {
  readonly text: string;
}

export interface Merge<Line> {
  /** Lines of the two sides, and markers, which have only their text. */
  readonly lines: (Line | TextLine)[];
  /** The changes that were taken without a conflict. */
  readonly changes: number;
  readonly conflicts: number;
}

const MARKER_WIDTH = 80;

const texts = (lines: readonly TextLine[]): string[] => lines.map((line) => line.text);

/** One side's edits, read in order. */
class Side<Line extends TextLine> {
  private readonly edits: Edit[];
  private next = 0;
  /** How far this side's lines have moved from the ancestor's, after the edits read so far. */
  shift = 0;

  constructor(
    ancestor: readonly string[],
    readonly lines: readonly Line[],
  ) {
    this.edits = editsBetween(ancestor, texts(lines));
  }

  get nextStart(): number {
    return this.edits[this.next]?.start ?? Infinity;
  }

  /** Reads one edit, and gives its end in the ancestor. */
  take(): number {
    const edit = this.edits[this.next++];
    this.shift = edit.newEnd - edit.end;
    return edit.end;
  }
}

function conflict<Line extends TextLine>(number: number, sides: Line[][], end: string): (Line | TextLine)[] {
  const marker = (text: string): TextLine => ({ text: text.padEnd(MARKER_WIDTH, '*') + end });
  const ended = (line: Line): Line => (endOf(line.text) ? line : { ...line, text: line.text + end });
  const label = `Conflict ${String(number).padEnd(5)} `;
  return [
    marker(`**************** ${label}`),
    ...sides[0].map(ended),
    marker(''),
    ...sides[1].map(ended),
    marker(`************** End of ${label}`),
  ];
}

const same = (a: readonly string[], b: readonly string[]): boolean =>
  a.length === b.length && a.every((line, index) => line === b[index]);

/** Unlike changes conflict when no unchanged line lies between them. The retrieved side's lines come first. */
export function merge<Line extends TextLine>(
  ancestor: readonly string[],
  retrieved: readonly Line[],
  other: readonly Line[],
): Merge<Line> {
  const sides = [new Side(ancestor, retrieved), new Side(ancestor, other)];
  const lineEnd = usualEnd(texts(retrieved.slice(0, 1)));
  const pieces: (Line | TextLine)[][] = [];
  let [changes, conflicts, done] = [0, 0, 0];
  for (;;) {
    const start = Math.min(sides[0].nextStart, sides[1].nextStart);
    const starts = sides.map((side) => start + side.shift);
    pieces.push(retrieved.slice(done + sides[0].shift, starts[0]));
    if (start === Infinity) return { lines: pieces.flat(), changes, conflicts };
    done = start;
    const touching = (): Side<Line> | undefined => sides.find((side) => side.nextStart <= done);
    for (let side = touching(); side; side = touching()) done = Math.max(done, side.take());
    const [ours, theirs] = sides.map((side, index) => side.lines.slice(starts[index], done + side.shift));
    const before = ancestor.slice(start, done);
    const onlyTheirs = same(texts(ours), before);
    if (onlyTheirs || same(texts(theirs), before) || same(texts(ours), texts(theirs))) {
      pieces.push(onlyTheirs ? theirs : ours);
      changes++;
    } else {
      pieces.push(conflict(++conflicts, [ours, theirs], lineEnd));
    }
  }
}
