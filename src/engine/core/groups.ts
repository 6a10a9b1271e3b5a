/** Making and deleting groups. Members are rows of `groupMembers`; Git sees none of this. */
import { CmsError } from '../../model/message.js';
import type { GroupName } from '../../model/names.js';
import type { Group } from '../../store/records.js';
import { dropAccessList, inheritAccessList } from './access.js';
import type { Transaction } from './transaction.js';

export function groupNamed({ tables }: Transaction, name: string): Group | undefined {
  return tables.groups.first('name = ?', name);
}

export function addGroup(tx: Transaction, name: GroupName, remark: string): Group {
  if (groupNamed(tx, name)) throw new CmsError('EXISTS', `group ${name} already exists`, { args: { name } });
  const id = tx.nextId(tx.tables.groups);
  inheritAccessList(tx, 'group', id);
  return tx.tables.groups.put({ id, name, remark, readOnly: false });
}

/** With its members, and its places in other groups. */
export function deleteGroup(tx: Transaction, group: Group): void {
  tx.tables.groupMembers.removeWhere(`"group" = ?1 OR (kind = 'group' AND member = ?1)`, group.id);
  dropAccessList(tx, 'group', group.id);
  tx.tables.groups.remove(group);
}
