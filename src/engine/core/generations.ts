/** Making and deleting generations. CMS's rules on who may do so are the caller's; what Git must see is kept here. */
import {
  type GenerationNumber,
  type Line,
  lineOf,
  MAIN_LINE,
  numberOn,
  ordinalOf,
} from '../../model/generation-number.js';
import {
  checkPathSize,
  type GitPath,
  isForbiddenComponent,
  MODE,
  type ObjectId,
  textOf,
} from '../../model/git-names.js';
import { CmsError } from '../../model/message.js';
import type { Element, FileDetails, Generation, ReviewStatus } from '../../store/records.js';
import { commitChangeset, pathOf } from './changesets.js';
import { removeMember } from './classes.js';
import { includes, survivorOf, tipOf, titleOf } from './descent.js';
import { floorsOf } from './floors.js';
import { elementsInTheWay, generationHeld, holdingAt, originOf, pathClash } from './holdings.js';
import { publish } from './publish.js';
import { markCopyStale } from './reference-copies.js';
import type { Stamp, Transaction } from './transaction.js';

export interface NewGeneration {
  readonly number: GenerationNumber;
  /** As it is now: a rename makes a `Generation` in hand out of date. */
  readonly parent: Generation | undefined;
  readonly stamp: Stamp;
  /** From `store.contents.put`. */
  readonly content: ObjectId;
  /** The defaults are the parent's. A first generation needs a path. */
  readonly path?: GitPath;
  readonly mode?: number;
  readonly merged?: number | null;
  readonly removed?: boolean;
  readonly file?: FileDetails | null;
  /** The default is pending if the element has the review attribute, or the parent is pending or rejected. */
  readonly review?: ReviewStatus | null;
}

/** The number that follows the newest generation of a line, or starts it. */
export function nextNumberOn(tx: Transaction, element: number, line: Line): GenerationNumber {
  return numberOn(line, (tipOf(tx, element, line)?.ordinal ?? 0) + 1);
}

export function checkPath(path: GitPath): void {
  checkPathSize(path);
  if (!path.split('/').some(isForbiddenComponent)) return;
  throw new CmsError('ILLPATH', `${textOf(path)} cannot be a path in Git`, {
    hint: 'a path is relative, and has no part that is empty, ".", ".." or ".git"',
  });
}

/** Adds the row alone. A push does so, since its changesets are given; everything else calls `addGeneration`. */
export function recordGeneration(tx: Transaction, element: Element, given: NewGeneration): Generation {
  const { number, parent, stamp, content, path = parent?.path } = given;
  if (path === undefined) throw new Error('a first generation needs a path');
  if (path !== parent?.path) {
    checkPath(path);
    tx.tables.paths.put({ path, element: element.id });
  }
  const underReview = element.review || parent?.review === 'pending' || parent?.review === 'rejected';
  const line = lineOf(number);
  if (line === MAIN_LINE) markCopyStale(tx, element, pathOf(parent));
  return tx.tables.generations.put({
    id: tx.nextId(tx.tables.generations),
    element: element.id,
    number,
    line,
    ordinal: ordinalOf(number),
    parent: parent?.id ?? null,
    merged: given.merged ?? null,
    user: stamp.user,
    time: stamp.time,
    remark: stamp.remark,
    content,
    mode: given.mode ?? parent?.mode ?? MODE.file,
    path,
    removed: given.removed ?? false,
    deleted: false,
    review: given.review === undefined ? (underReview ? 'pending' : null) : given.review,
    file: given.file ?? null,
  });
}

/**
 * Adds a generation, which must be the newest on its line. It reaches Git with the next `publish`, at the latest when
 * the transaction ends. Throws if its path is taken on the main line.
 */
export function addGeneration(tx: Transaction, element: Element, given: NewGeneration): Generation {
  const generation = recordGeneration(tx, element, given);
  const path = pathOf(generation);
  if (generation.line === MAIN_LINE && path !== null && path !== pathOf(given.parent)) {
    const [other] = elementsInTheWay(tx, element.id, path, (id) => pathOf(tipOf(tx, id)));
    if (other) throw pathClash(tx, path, other, 'the main line');
  }
  tx.unpublished.push({ element, generation, parent: given.parent });
  return generation;
}

/** Marks generations deleted, and drops what refers to them. */
export function discardGenerations(tx: Transaction, generations: readonly Generation[], stamp: Stamp): void {
  const { tables } = tx;
  for (const { id, element } of generations) {
    const generation = tables.generations.put({ ...tables.generations.need(id), deleted: true });
    tables.reservations.removeWhere('element = ? AND generation = ?', element, id);
    if (generation.review) tables.reviewRemarks.removeWhere('generation = ?', id);
  }
  const ids = new Set(generations.map(({ id }) => id));
  for (const element of new Set(generations.map((generation) => generation.element))) {
    for (const member of tables.classMembers.where('class IN (SELECT id FROM classes) AND element = ?', element)) {
      if (ids.has(member.generation)) removeMember(tx, tables.classes.need(member.class), element, stamp);
    }
  }
}

/** What a variant's branch steps back to: the survivor, unless merging that would undo work on another branch. */
function stepBackOnVariant(tx: Transaction, branch: number, held: Generation): Generation | undefined {
  if (held.line === MAIN_LINE) return held;
  const origin = originOf(tx, held);
  if (!origin || tx.tables.changesets.need(origin.changeset).branch !== branch) return held;
  const survivor = survivorOf(tx, held);
  const above = floorsOf(tx, branch, held.element).filter((floor) => !survivor || !includes(tx, survivor, floor));
  return above.sort((a, b) => b.id - a.id)[0] ?? survivor;
}

/** Deletes generations of one element. Their children go to the nearest ancestor left, and branches step back. */
export function deleteGenerations(
  tx: Transaction,
  element: Element,
  generations: readonly Generation[],
  stamp: Stamp,
): void {
  const { tables } = tx;
  publish(tx);
  markCopyStale(tx, element, pathOf(tipOf(tx, element.id)));
  discardGenerations(tx, generations, stamp);
  const ids = new Set(generations.map(({ id }) => id));
  for (const child of tables.generations.where('element = ? AND deleted = 0', element.id)) {
    if (child.parent === null || !ids.has(child.parent)) continue;
    tables.generations.put({ ...child, parent: survivorOf(tx, tables.generations.need(child.parent))?.id ?? null });
  }
  for (const branch of tx.branches.live()) {
    const holding = holdingAt(tx, tx.branches.chainOfBranch(branch.id), element.id);
    const held = generationHeld(tx, holding);
    if (!holding || !held || !ids.has(held.id)) continue;
    const generation = (branch.main ? tipOf(tx, element.id) : stepBackOnVariant(tx, branch.id, held)) ?? null;
    if (generation?.id === held.id) continue;
    const title = titleOf(element, held);
    const edit = { element: element.id, generation, from: holding.path, path: pathOf(generation) };
    commitChangeset(tx, branch.id, [edit], { stamp, otherwise: `Delete ${title}`, trailers: [`CMS-Delete: ${title}`] });
  }
}
