/**
 * The history has one record for each transaction, as lines or counted:
 *
 *     ` 4-APR-1994 10:45:40.16` [flag] space USER space COMMAND 0x7F OBJECT 0x7F REMARK
 *
 * The flag `U` is taken to mean an unusual transaction; `W` and any other are passed over.
 */
import type { CmsError } from '../../model/message.js';
import type { UserName } from '../../model/names.js';
import { MONTHS } from '../../model/time.js';
import { userNamed } from './control-file.js';
import { damaged } from './damage.js';
import { forEachRecord, likelyForms } from './records.js';

export interface HistoryRecord {
  readonly wall: number;
  readonly unusual: boolean;
  readonly user: UserName;
  /** With its qualifiers: `REPLACE/IF_CHANGED`. */
  readonly command: string;
  readonly object: string;
  /** One character a byte. */
  readonly remark: string;
}

const RECORD =
  /^ ?(\d\d?-[A-Za-z]{3}-\d{4,5}) ([01]\d|2[0-3]):([0-5]\d):([0-5]\d)\.(\d\d)(\S*) +([^ \x7f]+) +([^\x7f]+)\x7f([^\x7f]*)\x7f?([^]*)$/;
const STARTS_WITH_TIME = /^ ?\d\d?-[A-Za-z]{3}-\d/;

/** The records are parsed when asked for, since a long history held as objects would take most of the memory. */
export class HistoryFile {
  /** Damaged records, which are left out. */
  readonly faults: CmsError[] = [];
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly days = new Map<string, number>();
  private readonly users = new Map<string, UserName>();

  constructor(
    file: string,
    private readonly bytes: Buffer,
  ) {
    const [form] = likelyForms(bytes);
    const visit = (start: number, end: number, offset: number): void => {
      const text = bytes.toString('latin1', start, end);
      if (RECORD.test(text) && !Number.isNaN(this.dayOf(text.slice(0, text.indexOf(' ', 1)).trim()))) {
        this.starts.push(start);
        this.ends.push(end);
      } else if (form !== 'counted' && this.continuesRemark(text, start)) {
        this.ends[this.length - 1] = end;
      } else if (/[^\s\x1a]/.test(text)) {
        this.faults.push(damaged(file, offset, 'this is not a history record'));
      }
    };
    try {
      forEachRecord(file, bytes, form, visit);
    } catch (error) {
      this.faults.push(error as CmsError);
    }
  }

  get length(): number {
    return this.starts.length;
  }

  /** The record as it is in the file, by which a later copy of the history is lined up with this one. */
  textAt(index: number): string {
    return this.bytes.toString('latin1', this.starts[index], this.ends[index]);
  }

  at(index: number): HistoryRecord {
    const match = RECORD.exec(this.textAt(index)) as RegExpExecArray;
    const seconds = Number(match[2]) * 3600 + Number(match[3]) * 60 + Number(match[4]);
    let user = this.users.get(match[7]);
    if (!user) this.users.set(match[7], (user = userNamed(match[7])));
    return {
      wall: this.dayOf(match[1]) + seconds * 1000 + Number(match[5]) * 10,
      unusual: match[6].includes('U'),
      user,
      command: match[8].trim(),
      object: match[9].trim(),
      remark: match[10],
    };
  }

  /** A line feed inside a remark splits its record in two. */
  private continuesRemark(text: string, start: number): boolean {
    const follows = start - (this.ends.at(-1) ?? -Infinity) <= 2;
    return follows && /^[^\0\x1a\x7f]+$/.test(text) && text.trim() !== '' && !STARTS_WITH_TIME.test(text);
  }

  private dayOf(date: string): number {
    let start = this.days.get(date);
    if (start === undefined) {
      const [day, name, year] = date.toUpperCase().split('-');
      start = Date.UTC(Number(year), MONTHS.indexOf(name), Number(day));
      if (!MONTHS.includes(name) || new Date(start).getUTCDate() !== Number(day)) start = NaN;
      this.days.set(date, start);
    }
    return start;
  }
}
