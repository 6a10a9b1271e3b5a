/**
 * OpenVMS time expressions, in this machine's zone.
 *
 *   absolute     4-APR-1994 10:45:40.00, 4-APR-1994:10:45, 4-APR, 10:45, TODAY, TOMORROW, YESTERDAY
 *   delta        -7-  -1-12:00  +0:30  (days, a hyphen, then a time of day), counted from now
 *   combination  an absolute time, then a delta: TODAY-7-, 4-APR-1994+1-
 *
 * ISO dates, 1994-04-04 and 1994-04-04T10:45:40Z, are read too.
 */
import { CmsError } from '../model/message.js';
import { MONTHS, timeFromWall, wallFromTime } from '../model/time.js';
import { candidates } from './abbreviation.js';

const DAY = 86_400_000;
const DAYS_FROM_TODAY: Record<string, number> = { YESTERDAY: -1, TODAY: 0, TOMORROW: 1 };
const VMS_DATE = /^(\d{1,2})?-([A-Z]{3})(?:-(\d{4}|\d{2})(?![\d-]*-$)(?!\d))?|^--/;
const ISO_DATE = /^(\d{4})-(\d\d)-(\d\d)/;
const CLOCK = /^(\d{1,2})?(?::(\d{1,2})?(?::(\d{1,2})?(\.\d+)?)?)?$/;

/** Milliseconds into a day. */
function clock(text: string): number {
  const [whole, ...fields] = CLOCK.exec(text) ?? [];
  const [hours, minutes, seconds, fraction] = fields.map((field) => Number(field ?? 0));
  if (whole === undefined || hours > 23 || minutes > 59 || seconds > 59) return NaN;
  return Math.round(((hours * 60 + minutes) * 60 + seconds + fraction) * 1000);
}

function delta(text: string): number {
  const [, sign, days = '0', rest] = /^([+-])(?:(\d{1,4})-)?(.*)$/.exec(text) ?? [];
  if (text.length < 2) return NaN;
  return (sign === '-' ? -1 : 1) * (Number(days) * DAY + clock(rest?.replace(/^[ :](?=\d+:)/, '') ?? '?'));
}

function midnight(year: number, month: number, day: number): number {
  const date = new Date(Date.UTC(year, month, day));
  return date.getUTCMonth() === month && date.getUTCDate() === day ? date.getTime() : NaN;
}

/** The wall time of the day that the text starts with, and how much of the text says so. */
function startingDay(text: string, today: Date): [wall: number, length: number] | undefined {
  const [word = ''] = /^[A-Z]+/.exec(text) ?? [];
  const named = candidates(word, Object.keys(DAYS_FROM_TODAY));
  if (named.length === 1) return [today.getTime() + DAYS_FROM_TODAY[named[0]] * DAY, word.length];
  const iso = ISO_DATE.exec(text);
  if (iso) return [midnight(Number(iso[1]), Number(iso[2]) - 1, Number(iso[3])), iso[0].length];
  const [date, day = today.getUTCDate(), month, year = today.getUTCFullYear()] = VMS_DATE.exec(text) ?? [];
  if (date === undefined) return undefined;
  const century = Number(year) >= 100 ? 0 : Number(year) < 57 ? 2000 : 1900;
  const monthIndex = month ? MONTHS.indexOf(month) : today.getUTCMonth();
  return [midnight(century + Number(year), monthIndex, Number(day)), date.length];
}

function read(text: string, now: number, zone: string | undefined): number {
  if (/^\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:\d\d)$/.test(text)) return Date.parse(text);
  const today = new Date(Math.floor(wallFromTime(now, zone) / DAY) * DAY);
  const start = startingDay(text, today);
  if (!start && /^[+-]/.test(text)) return now + delta(text);
  if (!start && /^\d+-/.test(text)) return now + delta(`-${text}`);
  const [day, length] = start ?? [today.getTime(), 0];
  const [, time, offset] = /^([^+-]*)(.*)$/s.exec(text.slice(length))!;
  const wall = day + clock((start ? time.replace(/^[ :T]/, '') : time).trim()) + (offset ? delta(offset) : 0);
  return Number.isNaN(wall) ? NaN : timeFromWall(wall, zone);
}

/** A delta with no sign counts back from now, since a library knows nothing of the future. */
export function parseTime(text: string, now = Date.now(), zone?: string): number {
  const time = text.trim() === '' ? NaN : read(text.trim().toUpperCase(), now, zone);
  if (!Number.isNaN(time)) return time;
  throw new CmsError('IVTIME', `${text} is not a time`, {
    hint: 'give a time such as 4-APR-1994:10:45, 1994-04-04, YESTERDAY, or -7- for seven days ago',
  });
}
