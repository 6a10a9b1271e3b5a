/** What `git cms` prints, and its exit status: 1 after an error, and 0 after a mere warning, as with Git. */
import { writeAll } from '../../helper/pipes.js';
import { type CmsMessage, formatMessage } from '../../model/message.js';
import { printable } from '../../model/printable.js';
import { formatVmsTime } from '../../model/time.js';
import { json } from '../json.js';

export function print(lines: readonly string[]): void {
  writeAll(1, lines.map((line) => `${printable(line)}\n`).join(''));
}

export function printJson(facts: unknown): void {
  writeAll(1, `${json(facts)}\n`);
}

/** On standard error, beside whatever data the command prints. */
export function tell(messages: readonly CmsMessage[]): void {
  for (const message of messages) {
    writeAll(2, `${formatMessage(message)}\n`);
    if (message.severity === 'E' || message.severity === 'F') process.exitCode = 1;
  }
}

/** The messages of a command that prints no data: what went well goes to standard output. */
export function report(messages: readonly CmsMessage[], quiet = false): void {
  for (const message of messages) {
    if (message.severity !== 'S' && message.severity !== 'I') tell([message]);
    else if (!quiet) writeAll(1, `${formatMessage(message)}\n`);
  }
}

/** Rows of cells as lines, in columns. */
export function table(rows: readonly (readonly string[])[], indent = ''): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of cells) row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  return cells.map(
    (row) =>
      indent +
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
  );
}

interface Stamped {
  readonly element: string;
  readonly generation: string;
  readonly path: string;
  readonly user: string;
  readonly time: number;
  readonly remark: string;
}

/** The cells for a generation, or for a reservation of one. */
export function cellsOf(
  { element, generation, path, user, time, remark }: Stamped,
  zone: string | undefined,
): string[] {
  return [path, `${element}(${generation})`, user, formatVmsTime(time, zone), `"${remark}"`];
}
