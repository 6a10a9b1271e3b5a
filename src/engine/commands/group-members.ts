/** Groups: INSERT and REMOVE of elements and of other groups. */
import { CmsError, message, type CmsMessage } from '../../model/message.js';
import { parseGroupName, upperCase } from '../../model/names.js';
import type { Element, Group, GroupMember } from '../../store/records.js';
import type { Expression, InsertElementRequest, InsertGroupRequest, RemoveElementRequest } from '../api/index.js';
import type { RemoveGroupRequest, Request, Result } from '../api/index.js';
import { addGroup, deleteGroup } from '../core/groups.js';
import type { Transaction } from '../core/transaction.js';
import { Batch, fullName } from './batch.js';
import { checkChangeable, type CollectionKind } from './collections.js';
import { isPassedBy } from './generation-choice.js';
import { checkNesting, elementsIn, groupsHolding, subgroupsOf } from './nesting.js';
import { forEachPair, selectCollections, selectElements, targetsOf, type Selection } from './selection.js';
import { INSERTIONS, objectDone, REMOVALS } from './wording.js';

type Member = Element | Group;

const isGroup = (member: Member): member is Group => 'readOnly' in member;
const kindOf = (member: Member): GroupMember['kind'] => (isGroup(member) ? 'group' : 'element');

export const GROUPS: CollectionKind<Group> = {
  word: 'group',
  list: 'GROUP_LIST',
  nothing: message('W', 'NOGRP', 'no groups found'),
  table: (tx) => tx.tables.groups,
  parseName: parseGroupName,
  add: addGroup,
  rename: ({ tx }, row, name) => tx.tables.groups.put({ ...row, name }),
  removals(batch, row) {
    const members = [...elementsIn(batch.tx, row), ...subgroupsOf(batch.tx, row)];
    return members.map((member) => () => removeFromGroup(batch, row, member));
  },
  delete(tx, row) {
    const [holder] = groupsHolding(tx, 'group', row.id);
    if (holder)
      throw new CmsError('ISMEMBER', `group belongs to group ${holder.name}`, { hint: 'use REMOVE GROUP first' });
    deleteGroup(tx, row);
  },
};

function holds({ tables }: Transaction, group: Group, member: Member): boolean {
  return tables.groupMembers.get(group.id, kindOf(member), member.id) !== undefined;
}

export function putInGroup(tx: Transaction, group: Group, member: Member): void {
  if (isGroup(member)) checkNesting(tx, member, group);
  tx.tables.groupMembers.put({ group: group.id, kind: kindOf(member), member: member.id });
}

function removeFromGroup(batch: Batch, group: Group, member: Member): CmsMessage {
  const { tx } = batch;
  const kind = kindOf(member);
  tx.tables.groupMembers.remove({ group: group.id, kind, member: member.id });
  batch.log(`REMOVE ${upperCase(kind)}`, `${member.name} ${group.name}`);
  return objectDone(tx, 'REMOVED', kind, member.name, `removed from group ${fullName(tx, group.name)}`);
}

function insertMembers(
  tx: Transaction,
  request: Request & { groups: Expression; ifAbsent?: boolean },
  members: Selection<Member>,
  nothing?: CmsMessage,
): Result {
  const batch = new Batch(tx, request, { failure: ['NOINSERT', 'error inserting'], count: INSERTIONS, nothing });
  forEachPair(
    batch,
    members,
    targetsOf('group', tx.tables.groups, request.groups),
    ({ row, named }, { row: group }) => {
      const kind = kindOf(row);
      if (!isGroup(row) && isPassedBy(tx, row, named)) return 'ignored';
      checkChangeable(tx, 'group', group, 'INSERT');
      if (holds(tx, group, row)) {
        if (request.ifAbsent) return 'skipped';
        throw new CmsError('ALRDYINGRP', `${kind} is already in group ${group.name}`);
      }
      batch.confirm(`Insert ${kind} ${row.name} into group ${group.name}?`);
      putInGroup(tx, group, row);
      batch.log(`INSERT ${upperCase(kind)}`, `${row.name} ${group.name}`);
      return objectDone(tx, 'INSERTED', kind, row.name, `inserted into group ${fullName(tx, group.name)}`);
    },
  );
  return batch.result();
}

function removeMembers(
  tx: Transaction,
  request: Request & { groups: Expression; ifPresent?: boolean },
  members: Selection<Member>,
  nothing?: CmsMessage,
): Result {
  const batch = new Batch(tx, request, { failure: ['NOREMOVAL', 'error removing'], count: REMOVALS, nothing });
  forEachPair(batch, members, targetsOf('group', tx.tables.groups, request.groups), ({ row, named }, target) => {
    const group = target.row;
    if (!holds(tx, group, row)) {
      if (request.ifPresent ?? !(named && target.named)) return 'skipped';
      throw new CmsError('NOTTHERE', `${kindOf(row)} is not in group ${group.name}`);
    }
    checkChangeable(tx, 'group', group, 'REMOVE');
    batch.confirm(`Remove ${kindOf(row)} ${row.name} from group ${group.name}?`);
    return removeFromGroup(batch, group, row);
  });
  return batch.result();
}

export function insertElement(tx: Transaction, request: InsertElementRequest): Result {
  return insertMembers(tx, request, selectElements(tx, request));
}

export function removeElement(tx: Transaction, request: RemoveElementRequest): Result {
  return removeMembers(tx, request, selectElements(tx, request));
}

export function insertGroup(tx: Transaction, request: InsertGroupRequest): Result {
  return insertMembers(tx, request, selectCollections('group', tx.tables.groups, request.subgroups), GROUPS.nothing);
}

export function removeGroup(tx: Transaction, request: RemoveGroupRequest): Result {
  const subgroups = selectCollections('group', tx.tables.groups, request.subgroups);
  const ifPresent = request.ifPresent ?? (subgroups.plural || undefined);
  return removeMembers(tx, { ...request, ifPresent }, subgroups, GROUPS.nothing);
}
