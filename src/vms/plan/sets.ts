/** Classes and groups, as the history builds them up. */
import type { GenerationNumber } from '../../model/generation-number.js';
import { upperCase } from '../../model/names.js';
import type { Life } from './lives.js';
import type { Act } from './memory.js';

/** A class maps elements to generations. A group holds elements and groups, and maps them to nothing. */
export interface NamedSet {
  name: string;
  remark: string;
  readOnly: boolean;
  members: Map<Life | NamedSet, GenerationNumber | undefined>;
  /** What the history has taken out of it. */
  readonly removed: Set<Life | NamedSet>;
  /** The last transaction that changed it, and that one's place in the history. */
  changed?: { readonly act: Act; readonly index: number };
  /** Whether its members come from a listing. */
  listed?: boolean;
}

export function isSet(member: Life | NamedSet): member is NamedSet {
  return 'members' in member;
}

export class Sets {
  private readonly byName = new Map<string, NamedSet>();

  get all(): NamedSet[] {
    return [...this.byName.values()];
  }

  has(set: NamedSet): boolean {
    return this.byName.get(set.name) === set;
  }

  /** An unknown name is that of a set whose creation has been trimmed from the history. */
  named(name: string): NamedSet {
    return this.byName.get(upperCase(name)) ?? this.create(name, '');
  }

  create(name: string, remark: string): NamedSet {
    const set = { name: upperCase(name), remark, readOnly: false, members: new Map(), removed: new Set<Life>() };
    this.byName.set(set.name, set);
    return set;
  }

  /** Moves each member to the life that continues it, unless the history has spoken of that one since. */
  bridgeGap(): void {
    for (const { members, removed } of this.byName.values()) {
      for (const [member, number] of [...members]) {
        const later = !isSet(member) && member.continuedBy;
        if (!later) continue;
        members.delete(member);
        if (!members.has(later) && !removed.has(later)) members.set(later, number);
      }
    }
  }

  /** Follows CREATE, COPY, MODIFY or DELETE of a class or group, and gives the set if that changed its contents. */
  follow(verb: string, command: string, [name, newName]: readonly string[], remark: string): NamedSet | undefined {
    if (verb === 'CREATE') return this.create(name, remark);
    if (verb === 'COPY') {
      const original = /\/LIB/.test(command) ? undefined : this.byName.get(upperCase(name));
      return Object.assign(this.create(newName ?? name, remark), { members: new Map(original?.members) });
    }
    if (verb === 'DELETE') this.byName.delete(upperCase(name));
    if (verb !== 'MODIFY') return undefined;
    const set = this.named(name);
    const readOnly = /\/ *(NO)?READ/.exec(command);
    if (readOnly) set.readOnly = !readOnly[1];
    if (!newName) return undefined;
    this.byName.delete(set.name);
    set.name = upperCase(newName);
    this.byName.set(set.name, set);
    return set;
  }
}
