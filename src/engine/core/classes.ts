/** Classes and their members. The read-only attribute and access lists are the caller's to check. */
import type { GitPath } from '../../model/git-names.js';
import { CmsError } from '../../model/message.js';
import type { ClassName } from '../../model/names.js';
import type { Class, Generation } from '../../store/records.js';
import { dropAccessList, inheritAccessList } from './access.js';
import { pathOf } from './changesets.js';
import { elementsInTheWay, pathClash } from './holdings.js';
import type { Stamp, Transaction } from './transaction.js';

export function classNamed({ tables }: Transaction, name: string): Class | undefined {
  return tables.classes.first('name = ?', name);
}

export function memberOf({ tables }: Transaction, cmsClass: Class, element: number): Generation | undefined {
  const member = tables.classMembers.get(cmsClass.id, element);
  return member && tables.generations.need(member.generation);
}

function checkNameIsFree(tx: Transaction, name: ClassName): void {
  if (classNamed(tx, name)) throw new CmsError('EXISTS', `class ${name} already exists`, { args: { name } });
}

export function addClass(tx: Transaction, name: ClassName, remark: string): Class {
  checkNameIsFree(tx, name);
  const id = tx.nextId(tx.tables.classes);
  inheritAccessList(tx, 'class', id);
  return tx.tables.classes.put({ id, name, remark, readOnly: false, pushedAs: null });
}

function markChanged(tx: Transaction, { id }: Class, stamp: Stamp): void {
  tx.changedClasses.set(id, { stamp, last: tx.unpublished.length > 0 ? undefined : tx.tables.changesets.lastId() });
}

/** The tag takes the new name too. For a change of remark or of read-only, put the row: the tag does not move. */
export function renameClass(tx: Transaction, cmsClass: Class, name: ClassName, stamp: Stamp): Class {
  if (name === cmsClass.name) return cmsClass;
  checkNameIsFree(tx, name);
  tx.tables.refs.removeWhere('class = ?', cmsClass.id);
  markChanged(tx, cmsClass, stamp);
  return tx.tables.classes.put({ ...cmsClass, name, pushedAs: null });
}

/** With its members and its tag. */
export function deleteClass(tx: Transaction, cmsClass: Class): void {
  const { tables } = tx;
  tables.classMembers.removeWhere('class = ?', cmsClass.id);
  tables.refs.removeWhere('class = ?', cmsClass.id);
  dropAccessList(tx, 'class', cmsClass.id);
  tables.classes.remove(cmsClass);
  tx.changedClasses.delete(cmsClass.id);
}

export function checkRoomInClass(tx: Transaction, cmsClass: Class, element: number, path: GitPath): void {
  const [other] = elementsInTheWay(tx, element, path, (id) => pathOf(memberOf(tx, cmsClass, id)));
  if (other) throw pathClash(tx, path, other, `class ${cmsClass.name}`);
}

/** Inserts a generation, in place of any other of its element. Throws if its path is taken in the class. */
export function putMember(tx: Transaction, cmsClass: Class, generation: Generation, stamp: Stamp): void {
  const { id, element } = generation;
  if (tx.tables.classMembers.get(cmsClass.id, element)?.generation === id) return;
  if (!generation.removed) checkRoomInClass(tx, cmsClass, element, generation.path);
  tx.tables.classMembers.put({ class: cmsClass.id, element, generation: id, path: null });
  markChanged(tx, cmsClass, stamp);
}

export function removeMember(tx: Transaction, cmsClass: Class, element: number, stamp: Stamp): void {
  const member = tx.tables.classMembers.get(cmsClass.id, element);
  if (!member) return;
  tx.tables.classMembers.remove(member);
  markChanged(tx, cmsClass, stamp);
}
