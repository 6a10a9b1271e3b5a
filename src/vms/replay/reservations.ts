import { addReservation, reservationsOf } from '../../engine/core/reservations.js';
import type { ElementPlan, LibraryPlan } from '../plan/library-plan.js';
import type { Hold } from '../plan/lives.js';
import type { Conversion } from './conversion.js';

/**
 * The open reservations of an element. The history has the most about them. Where it has gaps, the control file must
 * confirm each, and adds those that the history lacks.
 */
export function openHolds({ library, source, life }: ElementPlan): Hold[] {
  if (life.holds.length === 0 && !library.gaps) return [];
  return source.generations.flatMap(({ number, reservations }) => {
    const logged = life.holds.filter(({ generation }) => generation === number);
    if (!library.gaps) return logged;
    return reservations.map(({ user, wall }) => {
      const near = logged.filter((hold) => hold.user === user || logged.length === reservations.length);
      const [hold] = near.sort((a, b) => Math.abs(a.wall - wall) - Math.abs(b.wall - wall));
      if (hold) logged.splice(logged.indexOf(hold), 1);
      return hold ?? { user, wall, remark: '', generation: number, merge: undefined, concurrent: true };
    });
  });
}

/** Ends the reservations that have ended on OpenVMS since the last conversion, and adds the new ones. */
export function replayReservations(conversion: Conversion, library: LibraryPlan): void {
  const { tx } = conversion;
  const same = (a: Hold, b: Hold): boolean => a.user === b.user && a.wall === b.wall && a.generation === b.generation;
  for (const element of library.elements) {
    const { row, life, generations } = element;
    if (!row) continue;
    const holds = openHolds(element);
    const carried = life.carried?.target ? library.carried?.reservations : undefined;
    const earlier = carried?.filter((hold) => hold.element === life.carried?.name) ?? [];
    for (const ended of earlier.filter((hold) => !holds.some((open) => same(open, hold)))) {
      const held = reservationsOf(tx, row.id).filter(({ user }) => user === ended.user);
      const { time } = conversion.stampOf(ended);
      // A user's zone can have changed since, but not the minutes and seconds.
      const reservation = held.find((each) => (each.time - time) % 900_000 === 0);
      if (reservation) tx.tables.reservations.remove(reservation);
    }
    for (const hold of holds.filter((open) => !earlier.some((other) => same(open, other)))) {
      const id = generations.get(hold.generation)?.id;
      const generation = id === undefined ? undefined : tx.tables.generations.need(id);
      const given = { merged: hold.merge && generations.get(hold.merge)?.id, concurrent: hold.concurrent };
      if (generation && !generation.deleted) addReservation(tx, generation, conversion.stampOf(hold), given);
    }
  }
}
