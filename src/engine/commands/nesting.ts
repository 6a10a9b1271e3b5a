/** Groups within groups. Each walk visits a group once a level at most, however many ways lead to it. */
import { CmsError } from '../../model/message.js';
import type { Element, Group } from '../../store/records.js';
import type { GroupMember } from '../api/index.js';
import type { Transaction } from '../core/transaction.js';

/** The longest chain of groups, each a member of the one before. */
const MAX_GROUP_DEPTH = 64;

const MEMBERS = 'id IN (SELECT member FROM groupMembers WHERE "group" = ? AND kind = ?) ORDER BY name';

export function elementsIn({ tables }: Transaction, group: Group): Element[] {
  return tables.elements.where(MEMBERS, group.id, 'element');
}

export function subgroupsOf({ tables }: Transaction, group: Group): Group[] {
  return tables.groups.where(MEMBERS, group.id, 'group');
}

/** The groups that hold an element or group directly. */
export function groupsHolding({ tables }: Transaction, kind: GroupMember['kind'], id: number): Group[] {
  const holds = 'EXISTS (SELECT 1 FROM groupMembers WHERE "group" = id AND kind = ? AND member = ?) ORDER BY name';
  return tables.groups.where(holds, kind, id);
}

/** The elements of some groups at any depth, by name. */
export function elementsUnder(tx: Transaction, tops: readonly Group[]): Element[] {
  const groups = new Map(tops.map((group) => [group.id, group]));
  const elements = new Map<number, Element>();
  for (const group of groups.values()) {
    for (const element of elementsIn(tx, group)) elements.set(element.id, element);
    for (const subgroup of subgroupsOf(tx, group)) groups.set(subgroup.id, subgroup);
  }
  return [...elements.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
}

export function listContents(tx: Transaction, top: Group, depth: number): GroupMember[] {
  const members: GroupMember[] = [];
  const listed = new Set<number>();
  const list = (group: Group, level: number): void => {
    if (level > depth || listed.has(group.id)) return;
    listed.add(group.id);
    for (const { name } of elementsIn(tx, group)) members.push({ kind: 'element', name, level });
    for (const subgroup of subgroupsOf(tx, group)) {
      members.push({ kind: 'group', name: subgroup.name, level });
      list(subgroup, level + 1);
    }
  };
  list(top, 1);
  return members;
}

/** The groups at each distance from one, itself first, as far as the limit. */
function levelsFrom(start: Group, next: (group: Group) => Group[]): Map<number, Group>[] {
  const levels: Map<number, Group>[] = [];
  let level = new Map([[start.id, start]]);
  while (level.size > 0 && levels.length <= MAX_GROUP_DEPTH) {
    levels.push(level);
    level = new Map([...level.values()].flatMap(next).map((group) => [group.id, group]));
  }
  return levels;
}

export function checkNesting(tx: Transaction, subgroup: Group, group: Group): void {
  const below = levelsFrom(subgroup, (each) => subgroupsOf(tx, each));
  const insertion = `inserting ${subgroup.name} into ${group.name}`;
  if (below.some((level) => level.has(group.id))) {
    throw new CmsError('RECGRP', `${insertion} would create a recursive group`);
  }
  const above = levelsFrom(group, ({ id }) => groupsHolding(tx, 'group', id));
  if (below.length + above.length <= MAX_GROUP_DEPTH) return;
  throw new CmsError('GRPTOODEEP', `${insertion} would nest groups more than ${MAX_GROUP_DEPTH} deep`, {
    hint: 'INSERT ELEMENT with a group name inserts its elements instead',
  });
}
