import type { HistoryInfo } from '../../../engine/api/index.js';
import { printable } from '../../../model/printable.js';
import { formatVmsTime } from '../../../model/time.js';
import { type Zone, quoted } from './columns.js';

const WIDTH = 132;
const INDENT = ' '.repeat(8);

/** Breaks at a word by column 132. A word too long for a line stays whole. */
function wrap(record: string): string[] {
  const lines: string[] = [];
  let start = 0;
  for (let indent = ''; ; indent = INDENT) {
    const limit = start + WIDTH - indent.length;
    let end = limit >= record.length ? -1 : record.lastIndexOf(' ', limit);
    if (end >= 0 && end <= start) end = record.indexOf(' ', limit);
    lines.push(indent + record.slice(start, end < 0 ? undefined : end));
    if (end < 0) return lines;
    start = end + 1;
  }
}

export function historyLines(records: readonly HistoryInfo[], zone: Zone): string[] {
  return records.flatMap(({ unusual, time, user, command, object, remark }) => {
    const what = printable([user, command, object].filter(Boolean).join(' '));
    return wrap(`${unusual ? '*' : ' '}${formatVmsTime(time, zone)} ${what} ${quoted(remark)}`);
  });
}
