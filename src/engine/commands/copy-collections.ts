/** COPY CLASS and COPY GROUP. The members must be in the target library already. */
import { parseGenerationNumber } from '../../model/generation-number.js';
import { CmsError } from '../../model/message.js';
import { foldElementName } from '../../model/names.js';
import type { Class, Element, Group } from '../../store/records.js';
import type { ClassInfo, CopyRequest, Export, GroupInfo, Result, ShowCollectionRequest } from '../api/index.js';
import { checkAccess, guarded } from '../core/access.js';
import { putMember } from '../core/classes.js';
import { generationNumbered } from '../core/descent.js';
import { elementNamed } from '../core/elements.js';
import { groupNamed } from '../core/groups.js';
import type { Transaction } from '../core/transaction.js';
import type { Batch } from './batch.js';
import { CLASSES } from './class-members.js';
import { freeName, type CollectionKind } from './collections.js';
import { copyEach, exportOf, substitute } from './copying.js';
import { classInfo, groupInfo } from './descriptions.js';
import { GROUPS, putInGroup } from './group-members.js';
import { selectCollections } from './selection.js';

export function exportClasses(tx: Transaction, { names }: ShowCollectionRequest): Export<ClassInfo> {
  return exportOf(tx, selectCollections('class', tx.tables.classes, names), (cmsClass) => {
    checkAccess(tx, guarded('class', cmsClass), 'COPY');
    return classInfo(tx, cmsClass, true);
  });
}

export function exportGroups(tx: Transaction, { names }: ShowCollectionRequest): Export<GroupInfo> {
  return exportOf(tx, selectCollections('group', tx.tables.groups, names), (group) => {
    checkAccess(tx, guarded('group', group), 'COPY');
    return groupInfo(tx, group, 1);
  });
}

function present<Row>(row: Row | undefined, what: string): Row {
  if (row) return row;
  throw new CmsError('NOTFOUND', `${what} not found`, { hint: 'copy the members into this library first' });
}

const elementOf = (tx: Transaction, name: string): Element =>
  present(elementNamed(tx, foldElementName(name)), `element ${name}`);

function emptyCopy<Row extends Class | Group>(
  batch: Batch,
  kind: CollectionKind<Row>,
  source: ClassInfo | GroupInfo,
  pattern: string | undefined,
): Row {
  const { tx } = batch;
  checkAccess(tx, { type: 'library', name: kind.list }, 'CREATE');
  const name = freeName(tx, kind, substitute(pattern || '*', source.name));
  batch.confirm(`Copy ${kind.word} ${source.name} to ${name}?`);
  return kind.table(tx).put({ ...kind.add(tx, name, batch.stamp.remark || source.remark), readOnly: source.readOnly });
}

export function copyClass(tx: Transaction, request: CopyRequest<ClassInfo>): Result {
  return copyEach(tx, request, {
    ...CLASSES,
    exportHere: (names) => exportClasses(tx, { names }),
    copy(batch, source) {
      const cmsClass = emptyCopy(batch, CLASSES, source, request.newName);
      for (const { element, generation } of source.contents ?? []) {
        const number = parseGenerationNumber(generation);
        const member = number && generationNumbered(tx, elementOf(tx, element).id, number);
        putMember(tx, cmsClass, present(member, `generation ${generation} of ${element}`), batch.stamp);
      }
      return cmsClass;
    },
  });
}

function subgroupsFirst(groups: readonly GroupInfo[]): GroupInfo[] {
  const waiting = new Map(groups.map((group) => [group.name, group]));
  const ordered: GroupInfo[] = [];
  const place = (name: string): void => {
    const group = waiting.get(name);
    if (!group) return;
    waiting.delete(name);
    for (const member of group.contents ?? []) place(member.name);
    ordered.push(group);
  };
  for (const { name } of groups) place(name);
  return ordered;
}

export function copyGroup(tx: Transaction, request: CopyRequest<GroupInfo>): Result {
  return copyEach(tx, request, {
    ...GROUPS,
    exportHere: (names) => exportGroups(tx, { names }),
    order: subgroupsFirst,
    copy(batch, source) {
      const group = emptyCopy(batch, GROUPS, source, request.newName);
      for (const { kind, name } of source.contents ?? []) {
        putInGroup(tx, group, kind === 'group' ? present(groupNamed(tx, name), `group ${name}`) : elementOf(tx, name));
      }
      return group;
    },
  });
}
