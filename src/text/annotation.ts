/** ANNOTATE's listing: the history, then each line with its generation in column 2 and its text from column 18. */
import { printable } from '../model/printable.js';
import { lineFormatter, type DataFormat } from './data-format.js';
import { encode, joinLines } from './lines.js';
import type { Trace } from './origins.js';

export interface AnnotationOptions {
  readonly heading: string;
  /** The lines of the history, which are printable. */
  readonly history: readonly string[];
  /** Tell of deleted lines too. */
  readonly full?: boolean;
  readonly format?: DataFormat;
}

const TEXT_COLUMN = 18;

export function annotatedListing(trace: Trace, options: AnnotationOptions): Buffer {
  const show = lineFormatter(options.format);
  const heading = printable(options.heading);
  const listing = [heading, '', ...options.history, '', heading, ''].map(encode);
  const tellOfDeleted = (count = 0): void => {
    if (!options.full || count === 0) return;
    listing.push(`${' '.repeat(TEXT_COLUMN - 1)}(${count} ${count === 1 ? 'line' : 'lines'} deleted)`);
  };
  for (const [index, { text, generation = '', deleted }] of trace.lines.entries()) {
    tellOfDeleted(deleted);
    listing.push(` ${generation.padEnd(7)} ${String(index + 1).padEnd(7)} ${show(text)}`);
  }
  tellOfDeleted(trace.deletedAtEnd);
  return joinLines(listing.map((line) => `${line}\n`));
}
