/** Keeps the converter's memory in the library, as deflated JSON in one setting. */
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Transaction } from '../../engine/core/transaction.js';
import type { GenerationNumber } from '../../model/generation-number.js';
import type { ClassName, ElementName, GroupName } from '../../model/names.js';
import type { ElementPlan, LibraryPlan } from '../plan/library-plan.js';
import type { CarriedElement, CarriedLibrary, Memory } from '../plan/memory.js';
import { isSet, type NamedSet } from '../plan/sets.js';
import { openHolds } from './reservations.js';

const KEY = 'conversion';

export function recall({ tables }: Transaction): Memory | undefined {
  const packed = tables.settings.get(KEY)?.value as string | undefined;
  return packed === undefined ? undefined : JSON.parse(inflateRawSync(Buffer.from(packed, 'base64')).toString());
}

/** Tells whether there was anything new to remember. */
export function remember({ tables }: Transaction, memory: Memory, earlier: Memory | undefined): boolean {
  const text = JSON.stringify(memory);
  if (text === JSON.stringify(earlier)) return false;
  tables.settings.put({ key: KEY, value: deflateRawSync(text, { level: 1 }).toString('base64') });
  return true;
}

export function carriedFrom(library: LibraryPlan): CarriedLibrary {
  const { source, directory, carried, chronicle, gaps, elements } = library;
  const { length } = source.history;
  const newest =
    length > 0
      ? { length, last: source.history.textAt(length - 1), wall: source.history.at(length - 1).wall }
      : undefined;
  const membersOf = (set: NamedSet): [ElementName | GroupName, GenerationNumber | undefined][] =>
    [...set.members].flatMap(([member, number]) => {
      const name = isSet(member) ? chronicle.groups.has(member) && (member.name as GroupName) : member.element?.name;
      return name ? [[name, number]] : [];
    });
  return {
    directory,
    origin: source.origin ?? carried?.origin,
    lastTransaction: source.control.lastTransaction,
    history: newest ?? carried?.history,
    gaps,
    elements: elements.map(carriedElement),
    classes: chronicle.classes.all.map((set) => ({
      ...headingOf<ClassName>(set),
      members: membersOf(set).sort(([a], [b]) => (a < b ? -1 : 1)) as [ElementName, GenerationNumber][],
    })),
    groups: chronicle.groups.all.map((set) => ({
      ...headingOf<GroupName>(set),
      members: membersOf(set)
        .map(([name]) => name)
        .sort(),
    })),
    reservations: elements.flatMap((each) => openHolds(each).map((hold) => ({ ...hold, element: each.source.name }))),
  };
}

function headingOf<Name>({ name, remark, readOnly }: NamedSet): { name: Name; remark: string; readOnly: boolean } {
  return { name: name as Name, remark, readOnly };
}

function carriedElement({ source, life, row, generations, unreadable, changedHere }: ElementPlan): CarriedElement {
  const { name, remark, checksum } = source;
  const target = changedHere ? (life.carried?.target ?? null) : row ? { id: row.id, name: row.name } : null;
  if (unreadable && life.carried?.target) return { ...life.carried, name, remark, target };
  const carried = [...generations.values()].map(
    ({ source: { number, user, wall }, id }) => [number, user, wall, id as number] as const,
  );
  return { name, remark, checksum, target, generations: carried };
}
