/** From where a user's work stands in Git to the changesets that it builds on. */
import type { Chain } from '../../engine/core/branches.js';
import { findElement } from '../../engine/core/elements.js';
import { occupantAt } from '../../engine/core/holdings.js';
import type { Transaction } from '../../engine/core/transaction.js';
import { type GitPath, textOf } from '../../model/git-names.js';
import type { Branch, Element } from '../../store/records.js';
import type { View } from '../view/view.js';
import type { Position } from './clone-api.js';

export interface Footing {
  /** Nothing for a branch that the library does not have yet. */
  readonly branch: Branch | undefined;
  readonly branchChain: Chain;
  readonly base: number | undefined;
  readonly baseChain: Chain;
}

function isOn(tx: Transaction, chain: Chain, changeset: number): boolean {
  const { run } = tx.tables.changesets.need(changeset);
  return chain.some(([each, last]) => each === run && changeset <= last);
}

/** The base is the newest of the commits that is on the branch's chain, or else the first that is on any chain. */
export function footingOf(tx: Transaction, view: View, position: Position): Footing {
  const branch = tx.branches.live().find(({ name, main }) => (position.branch ? name === position.branch : main));
  const branchChain = branch ? tx.branches.chainOfBranch(branch.id) : [];
  const known = position.commits.flatMap((commit) => view.commits.changesetsOf(commit));
  const onBranch = known.filter((changeset) => isOn(tx, branchChain, changeset));
  const base = onBranch.length > 0 ? onBranch.reduce((a, b) => Math.max(a, b)) : known.at(0);
  return { branch, branchChain, base, baseChain: tx.branches.chainOf(base ?? null) };
}

/** How many changesets the branch has that the base has not. */
export function lagOf({ tables }: Transaction, { branchChain, baseChain }: Footing): number {
  const had = new Map(baseChain);
  const lacking = ([run, last]: Chain[number]): number =>
    tables.changesets.count('id > ? AND id <= ? AND run = ?', had.get(run) ?? run - 1, last, run);
  return branchChain.reduce((sum, link) => sum + lacking(link), 0);
}

/** The element whose file is at a path. What a user named may also be an element's name, or a path that it had. */
export function elementAt(tx: Transaction, chain: Chain, path: GitPath, named: boolean): Element | undefined {
  const occupant = occupantAt(tx, chain, path);
  const element = occupant && tx.tables.elements.need(occupant.element);
  if (element) return element.deleted ? undefined : element;
  return named ? findElement(tx, textOf(path), path) : undefined;
}
