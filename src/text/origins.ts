/** Which generation last changed each line. */
import { sizeOf, type Content } from '../model/content.js';
import { carryOver, editsBetween } from './edits.js';
import { MAX_TEXT_BYTES, splitLines } from './lines.js';

export interface TracedLine {
  readonly text: string;
  /** Left out for a line of the first generation. */
  readonly generation?: string;
  /** How many lines have been deleted just before this one. */
  readonly deleted?: number;
}

export interface Trace {
  readonly lines: readonly TracedLine[];
  readonly deletedAtEnd: number;
}

export interface Version {
  readonly generation: string;
  readonly content: Content;
}

/** Follows a line of descent, oldest first, and gives the lines of its last version. An oversized ancestor counts as empty. */
export function traceLines(versions: readonly Version[]): Trace {
  const linesOf = (version: Version): string[] =>
    version !== versions.at(-1) && sizeOf(version.content) > MAX_TEXT_BYTES ? [] : splitLines(version.content);
  let texts = linesOf(versions[0]);
  // An extra line at the end carries the deletions after the last real one.
  let lines: TracedLine[] = [...texts, ''].map((text) => ({ text }));
  for (const version of versions.slice(1)) {
    const { generation } = version;
    const old = lines;
    const changed = linesOf(version);
    const edits = editsBetween(texts, changed);
    lines = carryOver(old, edits, (edit) => {
      return changed.slice(edit.newStart, edit.newEnd).map((text) => ({ text, generation }));
    });
    for (const { start, end, newStart } of edits) {
      const deleted = old.slice(start, end).reduce((sum, line) => sum + 1 + (line.deleted ?? 0), 0);
      lines[newStart] = { ...lines[newStart], deleted: deleted + (lines[newStart].deleted ?? 0) };
    }
    texts = changed;
  }
  return { lines: lines.slice(0, -1), deletedAtEnd: lines[lines.length - 1].deleted ?? 0 };
}
