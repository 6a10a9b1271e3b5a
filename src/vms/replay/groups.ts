/** Groups have no part in Git, so they are written last, as they finally are. */
import { addGroup, deleteGroup, groupNamed } from '../../engine/core/groups.js';
import type { Transaction } from '../../engine/core/transaction.js';
import type { GroupName } from '../../model/names.js';
import type { Group } from '../../store/records.js';
import type { LibraryPlan } from '../plan/library-plan.js';
import type { CarriedLibrary } from '../plan/memory.js';
import { isSet } from '../plan/sets.js';
import type { Conversion } from './conversion.js';
import { digestOf, joinStates, partsByName, restingSets, SetLedger, type SetPart, type SetState } from './set-state.js';

function stateOf({ tables }: Transaction, row: Group): SetState {
  const members = tables.groupMembers.where('"group" = ?', row.id);
  return {
    ...row,
    members: members.map(({ kind, member }) => (kind === 'group' ? tables.groups.need(member).name : member)),
  };
}

/** To be made before the replay, which takes deleted elements out of their groups. */
export function groupLedger(tx: Transaction, remembered: Readonly<Record<string, string>>): SetLedger {
  const found = new Map(tx.tables.groups.all().map((row) => [row.name, digestOf(stateOf(tx, row))]));
  return new SetLedger('group', remembered, found);
}

export function replayGroups(
  conversion: Conversion,
  libraries: readonly LibraryPlan[],
  resting: readonly CarriedLibrary[],
  ledger: SetLedger,
): void {
  const { tx } = conversion;
  const parts = partsByName(libraries, 'group');
  const written = new Map<Group, SetState>();
  for (const name of new Set([...parts.keys(), ...ledger.rememberedNames].sort())) {
    const states = [...(parts.get(name) ?? []).map(ownState), ...restingStates(resting, name)];
    const wanted = joinStates(states.map((state) => ({ ...state, remark: conversion.decode(state.remark) })));
    if (!ledger.needsWriting(name, wanted)) continue;
    const existing = groupNamed(tx, name);
    if (wanted) {
      const { remark, readOnly } = wanted;
      const row = tx.tables.groups.put({ ...(existing ?? addGroup(tx, name as GroupName, remark)), remark, readOnly });
      tx.tables.groupMembers.removeWhere('"group" = ?', row.id);
      written.set(row, wanted);
    } else if (existing) {
      deleteGroup(tx, existing);
    }
  }
  for (const [row, { members }] of written) {
    const library = parts.get(row.name)?.[0].library ?? libraries[0];
    for (const member of members) insertMember(tx, row, member, library);
  }
}

function insertMember(tx: Transaction, row: Group, member: number | string, library: LibraryPlan): void {
  const { groupMembers, elements } = tx.tables;
  if (typeof member === 'number') {
    if (!elements.need(member).deleted) groupMembers.put({ group: row.id, kind: 'element', member });
    return;
  }
  const subgroup = groupNamed(tx, member);
  if (subgroup && !reaches(tx, subgroup.id, row.id))
    groupMembers.put({ group: row.id, kind: 'group', member: subgroup.id });
  else if (subgroup)
    library.note('lost-member', row.name, `with its subgroup ${member} the group would contain itself`);
}

function reaches({ tables }: Transaction, from: number, to: number): boolean {
  const reached = new Set([from]);
  for (const group of reached) {
    for (const { member } of tables.groupMembers.where(`"group" = ? AND kind = 'group'`, group)) reached.add(member);
  }
  return reached.has(to);
}

function ownState({ library, set }: SetPart): SetState {
  const members = [...set.members.keys()].flatMap((member): (number | string)[] => {
    if (isSet(member)) return library.chronicle.groups.has(member) ? [member.name] : [];
    const element = library.elementOf(member);
    if (element?.row) return [element.row.id];
    if (element) library.note('lost-member', set.name, `the group holds ${element.source.name}, which is left out`);
    return [];
  });
  return { ...set, members };
}

function restingStates(resting: readonly CarriedLibrary[], name: string): SetState[] {
  return restingSets(resting, 'groups', name).map(({ set, library }) => {
    const ids = new Map<string, number | undefined>(library.elements.map(({ name, target }) => [name, target?.id]));
    const members = set.members.flatMap((member): (number | string)[] | number =>
      ids.has(member) ? (ids.get(member) ?? []) : [member],
    );
    return { ...set, members };
  });
}
