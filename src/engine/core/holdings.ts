/** What a branch holds at a changeset: for each element, the last change on the chain that leads there. */
import { type GitPath, textOf } from '../../model/git-names.js';
import { CmsError } from '../../model/message.js';
import type { Change, Generation } from '../../store/records.js';
import type { Chain } from './branches.js';
import type { Transaction } from './transaction.js';

export function holdingAt({ tables }: Transaction, chain: Chain, element: number): Change | undefined {
  for (const [run, last] of chain) {
    const condition = 'element = ? AND run = ? AND changeset <= ? ORDER BY changeset DESC LIMIT 1';
    const change = tables.changes.first(condition, element, run, last);
    if (change) return change;
  }
  return undefined;
}

export function generationHeld(tx: Transaction, holding: Change | undefined): Generation | undefined {
  return holding?.generation ? tx.tables.generations.need(holding.generation) : undefined;
}

/** The file at a path. */
export function occupantAt(tx: Transaction, chain: Chain, path: GitPath): Change | undefined {
  for (const { element } of tx.tables.paths.where('path = ?', path)) {
    const holding = holdingAt(tx, chain, element);
    if (holding?.path === path) return holding;
  }
  return undefined;
}

/** The changeset that first had a generation. Those made for tags have none. */
export function originOf({ tables }: Transaction, generation: Generation): Change | undefined {
  return tables.changes.first('element = ? AND generation = ? ORDER BY changeset', generation.element, generation.id);
}

/**
 * The other elements that stand in the way of a file at `path`: at it, below it, or at one of its directories.
 * `pathOf` tells where an element is in the set of files in question.
 */
export function elementsInTheWay(
  { tables }: Transaction,
  element: number,
  path: GitPath,
  pathOf: (element: number) => GitPath | null | undefined,
): number[] {
  const uses = tables.paths.where("path = ?1 OR (path > ?1 || '/' AND path < ?1 || '0')", path);
  for (let end = path.indexOf('/'); end >= 0; end = path.indexOf('/', end + 1)) {
    for (const use of tables.paths.where('path = ?', path.slice(0, end))) uses.push(use);
  }
  return uses.filter((use) => use.element !== element && pathOf(use.element) === use.path).map((use) => use.element);
}

export function inTheWayAt(tx: Transaction, chain: Chain, element: number, path: GitPath): number[] {
  return elementsInTheWay(tx, element, path, (other) => holdingAt(tx, chain, other)?.path);
}

export function pathClash(tx: Transaction, path: GitPath, other: number, place: string): CmsError {
  const { name } = tx.tables.elements.need(other);
  return new CmsError('PATHCLASH', `the path ${textOf(path)} clashes with the file of element ${name} in ${place}`, {
    hint: 'one path cannot be two files, or a file and a directory; rename one with MODIFY ELEMENT/NAME',
  });
}
