import type { UserName } from '../model/names.js';
import { offsetAt, timeFromWall } from '../model/time.js';

const DAY = 86_400_000;

/** Turns OpenVMS's wall times into real times, by each user's zone. */
export class Clock {
  /** By zone and day: the shift that holds all day, or null around a change. Asking Intl each time is too slow. */
  private readonly shifts = new Map<string, Map<number, number | null>>();

  constructor(
    private readonly zone: string,
    private readonly zoneOf: (user: UserName) => string | null | undefined,
  ) {
    offsetAt(0, zone);
  }

  timeOf(wall: number, user: UserName): number {
    const zone = this.zoneOf(user) ?? this.zone;
    if (zone === 'UTC') return wall;
    let days = this.shifts.get(zone);
    if (!days) this.shifts.set(zone, (days = new Map()));
    const day = Math.floor(wall / DAY);
    let shift = days.get(day);
    if (shift === undefined) {
      const [first, last] = [day * DAY, (day + 1) * DAY].map((edge) => timeFromWall(edge, zone) - edge);
      days.set(day, (shift = first === last ? first : null));
    }
    return shift === null ? timeFromWall(wall, zone) : wall + shift;
  }
}
