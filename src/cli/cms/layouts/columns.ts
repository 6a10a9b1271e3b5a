/** The pieces that CMS's listings are made of. Whatever a user wrote passes through `printable` here. */
import type { Stamp } from '../../../engine/api/index.js';
import { printable } from '../../../model/printable.js';
import { formatVmsTime } from '../../../model/time.js';

export type Zone = string | undefined;

const NAME_WIDTH = 16;
const BRIEF_COLUMN = 20;
const BRIEF_WIDTH = 80;

export function heading(title: string, library: string): string[] {
  return ['', `${title} CMS Library ${printable(library)}`, ''];
}

/** Text padded to a width, with a blank after it however long it is. */
export function cell(text: string, width: number): string {
  return `${printable(text)} `.padEnd(width);
}

/** The first column of a listing. */
export function nameCell(name: string): string {
  return cell(`${name} `, NAME_WIDTH);
}

export function quoted(remark: string): string {
  return `"${printable(remark)}"`;
}

/** ` 7-DEC-1988 14:15:51 SMITH "header changed"` */
export function stamped({ time, user, remark }: Stamp, zone: Zone): string {
  return `${formatVmsTime(time, zone)} ${printable(user)} ${quoted(remark)}`;
}

/** Names across the page, as /BRIEF has them. */
export function across(names: readonly string[]): string[] {
  const lines: string[] = [];
  for (const name of names.map(printable)) {
    const last = lines.at(-1) ?? '';
    const start = Math.ceil((last.length + 1) / BRIEF_COLUMN) * BRIEF_COLUMN;
    if (last !== '' && start + name.length < BRIEF_WIDTH) lines[lines.length - 1] = last.padEnd(start) + name;
    else lines.push(name);
  }
  return lines;
}

export function textOfLines(lines: readonly string[]): Buffer {
  return Buffer.from(lines.map((line) => `${line}\n`).join(''));
}
