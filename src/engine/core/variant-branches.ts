/** Which branch a variant generation goes on, and the base commit that first brings its parent there. */
import { variantOf } from '../../model/generation-number.js';
import type { VariantName } from '../../model/names.js';
import type { Branch, Change, Generation } from '../../store/records.js';
import type { Chain } from './branches.js';
import { commitChangeset, type Edit, makingWay, pathOf } from './changesets.js';
import { includes, parentOf, titleOf } from './descent.js';
import { floorsOf } from './floors.js';
import { generationHeld, holdingAt, inTheWayAt, originOf } from './holdings.js';
import { freeVariantBranch } from './ref-names.js';
import type { Stamp, Transaction, Unpublished } from './transaction.js';

function branchOf(tx: Transaction, change: Change): Branch {
  return tx.branches.get(tx.tables.changesets.need(change.changeset).branch);
}

/** Whether the branch holds the parent, or can be brought to it without undoing shared or pushed work. */
function isSafe(tx: Transaction, branch: Branch, generation: Generation): boolean {
  const { element } = generation;
  if (holdingAt(tx, tx.branches.chainOfBranch(branch.id), element)?.generation === generation.parent) return true;
  const parent = parentOf(tx, generation);
  const pushed = generationHeld(tx, holdingAt(tx, tx.branches.chainOf(branch.lastPush), element));
  const floors = [...floorsOf(tx, branch.id, element), ...(pushed ? [pushed] : [])];
  return floors.every((floor) => parent && includes(tx, parent, floor));
}

function hasRoom(tx: Transaction, branch: Branch, { element, path }: Generation): boolean {
  const chain = tx.branches.chainOfBranch(branch.id);
  return holdingAt(tx, chain, element)?.path === path || inTheWayAt(tx, chain, element, path).length === 0;
}

function existingBranchFor(tx: Transaction, generation: Generation): Branch | undefined {
  const variant = variantOf(generation.number);
  const candidates = tx.branches.live().filter((branch) => branch.variant === variant);
  const parent = parentOf(tx, generation);
  const origin = candidates.length > 1 && parent?.line === generation.line ? originOf(tx, parent) : undefined;
  const own = candidates.filter(({ id }) => origin && id === branchOf(tx, origin).id);
  return [...own, ...candidates].find((branch) => isSafe(tx, branch, generation) && hasRoom(tx, branch, generation));
}

/** The last changeset of a chain at which the element's change fits; null if that is before the chain's start. */
function lastWhere(tx: Transaction, chain: Chain, element: number, fits: (change?: Change) => boolean): number | null {
  let last: number | null = chain[0]?.[1] ?? null;
  for (const [run, end] of chain) {
    const condition = 'element = ? AND run = ? AND changeset <= ? ORDER BY changeset DESC';
    for (const change of tx.tables.changes.where(condition, element, run, end)) {
      if (fits(change)) return last;
      last = tx.tables.changesets.need(change.changeset).parent;
    }
  }
  return fits() ? last : null;
}

/** The last changeset that holds the parent, on the parent's own branch; failing that, its nearest ancestor's. */
function forkPointFor(tx: Transaction, generation: Generation): number | null {
  const { element } = generation;
  for (let parent = parentOf(tx, generation); parent; parent = parentOf(tx, parent)) {
    const origin = originOf(tx, parent);
    if (!origin) continue;
    const { id } = parent;
    const branch = branchOf(tx, origin);
    const chain = branch.deleted ? [] : tx.branches.chainOfBranch(branch.id);
    return lastWhere(tx, chain, element, (change) => change?.generation === id) ?? origin.changeset;
  }
  const main = tx.branches.chainOf(tx.branches.main()?.tip ?? null);
  return lastWhere(tx, main, element, (change) => !change);
}

/** Sorts variant generations of distinct elements onto branches, making those that are needed. */
export function placeOnBranches(tx: Transaction, made: readonly Unpublished[]): Map<number, Unpublished[]> {
  const placed = new Map<number, Unpublished[]>();
  const place = ({ id }: Branch, each: Unpublished): void => {
    if (!placed.get(id)?.push(each)) placed.set(id, [each]);
  };
  let homeless: (Unpublished & { fork: number | null })[] = [];
  for (const each of made) {
    const branch = existingBranchFor(tx, each.generation);
    if (branch) place(branch, each);
    else homeless.push({ ...each, fork: forkPointFor(tx, each.generation) });
  }
  homeless.sort((a, b) => (a.fork ?? 0) - (b.fork ?? 0));
  while (homeless.length > 0) {
    const [first, ...others] = homeless;
    const variant = variantOf(first.generation.number) as VariantName;
    const branch = tx.branches.create(freeVariantBranch(tx, variant), variant, first.fork);
    place(branch, first);
    homeless = [];
    for (const other of others) {
      const fits = variantOf(other.generation.number) === variant && isSafe(tx, branch, other.generation);
      if (fits) place(branch, other);
      else homeless.push(other);
    }
  }
  return placed;
}

/** Adds a base commit, if the branch lacks a parent, so that the diff of the generations' commit is their CMS diff. */
export function bringParents(tx: Transaction, branch: number, made: readonly Unpublished[], stamp: Stamp): void {
  const chain = tx.branches.chainOfBranch(branch);
  const wanted = made.flatMap(({ element: { id }, parent }): Edit[] => {
    const holding = holdingAt(tx, chain, id);
    const [from, path] = [holding?.path ?? null, pathOf(parent)];
    const isThere = from === path && (path === null || holding?.generation === parent?.id);
    return isThere ? [] : [{ element: id, generation: parent ?? null, from, path }];
  });
  if (wanted.length === 0) return;
  const edits = makingWay(tx, branch, wanted);
  const titles = edits.map(({ element, generation }) => {
    const row = tx.tables.elements.need(element);
    return generation ? titleOf(row, generation) : row.name;
  });
  const what = titles.length === 1 ? titles[0] : `${titles.length} elements`;
  commitChangeset(tx, branch, edits, {
    stamp: { ...stamp, remark: '' },
    otherwise: `Take ${what} as the base for variant ${tx.branches.get(branch).variant}`,
    trailers: titles.map((title) => `CMS-Base: ${title}`),
  });
}
