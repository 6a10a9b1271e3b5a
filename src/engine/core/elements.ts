/** Making, finding, renaming and deleting elements. CMS's rules on who may do so are the caller's. */
import { type GitPath, pathFromText, withFileName } from '../../model/git-names.js';
import { CmsError } from '../../model/message.js';
import { type ElementName, foldElementName } from '../../model/names.js';
import type { Element, ElementAttributes } from '../../store/records.js';
import { dropAccessList, inheritAccessList } from './access.js';
import { commitChangeset, makingWay, pathOf } from './changesets.js';
import { settleClassTags } from './class-tags.js';
import { checkRoomInClass } from './classes.js';
import { generationsOf, tipOf } from './descent.js';
import { checkPath, discardGenerations } from './generations.js';
import { generationHeld, holdingAt } from './holdings.js';
import { publish } from './publish.js';
import { markCopyStale } from './reference-copies.js';
import type { Stamp, Transaction } from './transaction.js';

export function elementNamed({ tables }: Transaction, name: ElementName): Element | undefined {
  return tables.elements.first('name = ? AND deleted = 0', name);
}

/** In order of name. */
export function allElements({ tables }: Transaction): Element[] {
  return tables.elements.where('deleted = 0 ORDER BY name');
}

/** The elements that have or had a file at a path, oldest first. */
export function elementsEverAt({ tables }: Transaction, path: GitPath): Element[] {
  return tables.elements.where('id IN (SELECT element FROM paths WHERE path = ?) AND deleted = 0', path);
}

/**
 * The element that a user means, by its CMS name or its path. First comes the name spelled exactly, then a path on the
 * main line, then the name in another case, then the path of any other generation.
 */
export function findElement(tx: Transaction, text: string, path: GitPath = pathFromText(text)): Element | undefined {
  const named = elementNamed(tx, foldElementName(text));
  if (named?.name === text) return named;
  const candidates = elementsEverAt(tx, path);
  const hasPath = ({ id }: Element): boolean =>
    tx.tables.generations.count('element = ? AND deleted = 0 AND path = ?', id, path) > 0;
  return candidates.find(({ id }) => pathOf(tipOf(tx, id)) === path) ?? named ?? candidates.find(hasPath);
}

function checkNameIsFree(tx: Transaction, name: ElementName): void {
  if (elementNamed(tx, name)) throw new CmsError('ELEEXISTS', `${name} is already an element name`, { args: { name } });
}

/** Makes an element, which then needs a generation. What is not given comes from the library's attributes. */
export function addElement(
  tx: Transaction,
  name: ElementName,
  remark: string,
  given: Partial<ElementAttributes> = {},
): Element {
  checkNameIsFree(tx, name);
  const element = tx.tables.elements.put({
    id: tx.nextId(tx.tables.elements),
    name,
    remark,
    deleted: false,
    concurrent: given.concurrent ?? tx.attributes.concurrent,
    referenceCopy: given.referenceCopy ?? tx.attributes.referenceCopy !== null,
    review: given.review ?? false,
    binary: given.binary ?? false,
    history: given.history ?? null,
    notes: given.notes ?? null,
    position: given.position ?? null,
  });
  inheritAccessList(tx, 'element', element.id);
  return element;
}

/** Gives every generation a new file name in its own directory. Tags keep the old one until their class changes. */
function renameFiles(tx: Transaction, element: Element, fileName: GitPath): void {
  const { tables } = tx;
  const members = tables.classMembers.where('class IN (SELECT id FROM classes) AND element = ?', element.id);
  if (members.some((member) => tx.changedClasses.has(member.class))) settleClassTags(tx);
  for (const member of members) {
    const { path } = tables.generations.need(member.generation);
    checkRoomInClass(tx, tables.classes.need(member.class), element.id, withFileName(path, fileName));
    if (member.path === null) tables.classMembers.put({ ...member, path });
  }
  const paths = new Set<GitPath>();
  for (const generation of generationsOf(tx, element.id)) {
    paths.add(tables.generations.put({ ...generation, path: withFileName(generation.path, fileName) }).path);
  }
  for (const path of paths) {
    checkPath(path);
    tables.paths.put({ path, element: element.id });
  }
}

/** MODIFY ELEMENT/NAME: `fileName` is the new name as it was typed. Each branch that holds the file gets a changeset. */
export function renameElement(
  tx: Transaction,
  element: Element,
  to: { name: ElementName; fileName: GitPath },
  stamp: Stamp,
): Element {
  const { name, fileName } = to;
  if (name !== element.name) checkNameIsFree(tx, name);
  publish(tx);
  markCopyStale(tx, element, pathOf(tipOf(tx, element.id)));
  renameFiles(tx, element, fileName);
  const text = {
    stamp,
    otherwise: `Rename ${element.name} to ${name}`,
    trailers: [`CMS-Rename: ${element.name} ${name}`],
  };
  for (const { id } of tx.branches.live()) {
    const holding = holdingAt(tx, tx.branches.chainOfBranch(id), element.id);
    if (!holding?.path) continue;
    const path = withFileName(holding.path, fileName);
    if (path === holding.path) continue;
    tx.tables.paths.put({ path, element: element.id });
    const generation = generationHeld(tx, holding) ?? null;
    commitChangeset(tx, id, makingWay(tx, id, [{ element: element.id, generation, from: holding.path, path }]), text);
  }
  return tx.tables.elements.put({ ...element, name });
}

/** Deletes an element with all that refers to it. Each branch that holds the file gets a changeset that removes it. */
export function deleteElement(tx: Transaction, element: Element, stamp: Stamp): void {
  const { id, name } = element;
  publish(tx);
  markCopyStale(tx, element, pathOf(tipOf(tx, id)));
  discardGenerations(tx, generationsOf(tx, id), stamp);
  tx.tables.groupMembers.removeWhere("kind = 'element' AND member = ?", id);
  dropAccessList(tx, 'element', id);
  tx.tables.elements.put({ ...element, deleted: true });
  const text = { stamp, otherwise: `Delete ${name}`, trailers: [`CMS-Delete: ${name}`] };
  for (const branch of tx.branches.live()) {
    const from = holdingAt(tx, tx.branches.chainOfBranch(branch.id), id)?.path;
    if (from) commitChangeset(tx, branch.id, [{ element: id, generation: null, from, path: null }], text);
  }
}
