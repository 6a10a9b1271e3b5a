/** A time is milliseconds since 1970 UTC. A wall time is what a clock on the wall showed, counted as if it were UTC. */
import { CmsError } from './message.js';

export const MONTHS = ['JAN', 'FEB', 'MAR', 'APR', 'MAY', 'JUN', 'JUL', 'AUG', 'SEP', 'OCT', 'NOV', 'DEC'];

const MINUTE = 60_000;
const DAY = 86_400_000;
const clocks = new Map<string, Intl.DateTimeFormat>();

function clockOf(zone: string): Intl.DateTimeFormat {
  let clock = clocks.get(zone);
  try {
    clock ??= new Intl.DateTimeFormat('en-US', { timeZone: zone, timeZoneName: 'longOffset' });
  } catch {
    throw new CmsError('BADZONE', `${zone} is not a time zone`, {
      hint: 'give an IANA name such as Europe/Zurich, or an offset such as -0500',
    });
  }
  clocks.set(zone, clock);
  return clock;
}

/** Minutes east of UTC at a time. A zone is an IANA name or an offset such as `-0500`; none is this machine's. */
export function offsetAt(time: number, zone: string | undefined): number {
  if (zone === undefined) return -Math.round(new Date(time).getTimezoneOffset());
  if (zone === 'UTC') return 0;
  const offset = /^([+-])([01]\d):?([0-5]\d)$/.exec(zone) ?? /GMT([+-])(\d\d):(\d\d)/.exec(clockOf(zone).format(time));
  return offset ? (offset[1] === '-' ? -1 : 1) * (Number(offset[2]) * 60 + Number(offset[3])) : 0;
}

/** An hour that came twice is read as its first; one that was skipped, by the offset before it. */
export function timeFromWall(wall: number, zone: string | undefined): number {
  const before = offsetAt(wall - DAY, zone);
  const after = offsetAt(wall + DAY, zone);
  const fits = (offset: number): boolean => offsetAt(wall - offset * MINUTE, zone) === offset;
  return wall - (before === after || fits(before) || !fits(after) ? before : after) * MINUTE;
}

export function wallFromTime(time: number, zone: string | undefined): number {
  return time + offsetAt(time, zone) * MINUTE;
}

/** ` 4-APR-1994 10:45:40`: always twenty characters. */
export function formatVmsTime(time: number, zone: string | undefined): string {
  const wall = new Date(wallFromTime(time, zone));
  const day = String(wall.getUTCDate()).padStart(2);
  return `${day}-${MONTHS[wall.getUTCMonth()]}-${wall.getUTCFullYear()} ${wall.toISOString().slice(-13, -5)}`;
}
