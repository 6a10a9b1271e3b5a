/** What classes and groups have in common when they are replayed: merging across libraries, and catching up. */
import { createHash } from 'node:crypto';
import type { SetKind } from '../format/listing.js';
import type { LibraryPlan } from '../plan/library-plan.js';
import type { CarriedLibrary } from '../plan/memory.js';
import type { NamedSet } from '../plan/sets.js';
import { bothChanged } from './conflicts.js';

export interface SetState {
  readonly remark: string;
  readonly readOnly: boolean;
  /** Generation ids for a class; element ids and group names for a group. */
  readonly members: readonly (number | string)[];
}

/** One library's share of a class or group. */
export interface SetPart {
  readonly library: LibraryPlan;
  readonly set: NamedSet;
}

/** Same-named sets of several libraries are one. */
export function partsByName(libraries: readonly LibraryPlan[], kind: SetKind): Map<string, SetPart[]> {
  const parts = new Map<string, SetPart[]>();
  for (const library of libraries) {
    for (const set of (kind === 'class' ? library.chronicle.classes : library.chronicle.groups).all) {
      parts.set(set.name, [...(parts.get(set.name) ?? []), { library, set }]);
    }
  }
  return parts;
}

export function joinStates(states: readonly SetState[]): SetState | undefined {
  if (states.length === 0) return undefined;
  return {
    remark:
      states
        .map(({ remark }) => remark)
        .sort()
        .find(Boolean) ?? '',
    readOnly: states.some(({ readOnly }) => readOnly),
    members: [...new Set(states.flatMap(({ members }) => members))],
  };
}

export function digestOf(state: SetState | undefined): string | undefined {
  if (!state) return undefined;
  const text = JSON.stringify([state.remark, state.readOnly, state.members.map(String).sort()]);
  return createHash('sha1').update(text).digest('base64');
}

/** The digests of the sets of one kind: as the last conversion left them, as they were found, and as this one leaves them. */
export class SetLedger {
  readonly digests = new Map<string, string>();
  private readonly before: Map<string, string>;

  constructor(
    private readonly kind: SetKind,
    remembered: Readonly<Record<string, string>>,
    private readonly found: ReadonlyMap<string, string | undefined>,
  ) {
    this.before = new Map(Object.entries(remembered));
  }

  get rememberedNames(): string[] {
    return [...this.before.keys()];
  }

  /** Whether the source has changed the set, to `wanted` or by deleting it. Throws if the library has too. */
  needsWriting(name: string, wanted: SetState | undefined): boolean {
    const [digest, before, found] = [digestOf(wanted), this.before.get(name), this.found.get(name)];
    if (digest) this.digests.set(name, digest);
    if (digest === before || digest === found) return false;
    if (found !== before) throw bothChanged([`${this.kind} ${name}`]);
    return true;
  }
}

/** The sets of one name in libraries that were converted before and are not among the sources this time. */
export function restingSets<Kind extends 'classes' | 'groups'>(
  resting: readonly CarriedLibrary[],
  kind: Kind,
  name: string,
): { set: CarriedLibrary[Kind][number]; library: CarriedLibrary }[] {
  return resting.flatMap((library) =>
    library[kind].filter((set) => set.name === name).map((set) => ({ set, library })),
  );
}
