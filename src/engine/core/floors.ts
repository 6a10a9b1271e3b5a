/** Ancestry between changesets, merges included, and what it forbids a branch to step back behind. */
import type { Generation } from '../../store/records.js';
import { generationHeld, holdingAt } from './holdings.js';
import type { Transaction } from './transaction.js';

/** A changeset's ancestors and itself: for each run, the last changeset among them. */
export type Reach = ReadonlyMap<number, number>;

export function reachOf(tx: Transaction, changeset: number | null): Reach {
  const reach = new Map<number, number>();
  const waiting = [...tx.branches.chainOf(changeset)];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [run, last] = next;
    const known = reach.get(run) ?? 0;
    if (last <= known) continue;
    reach.set(run, last);
    for (const { source } of tx.tables.merges.where('run = ? AND changeset > ? AND changeset <= ?', run, known, last)) {
      waiting.push(...tx.branches.chainOf(source));
    }
  }
  return reach;
}

/**
 * The generations of an element that a branch shares with other branches: at its fork, and at each merge in either
 * direction. If it held one that lacks any of them, `git merge` would read that as their undoing.
 */
export function floorsOf(tx: Transaction, branch: number, element: number): Generation[] {
  const { tables } = tx;
  const main = reachOf(tx, tx.branches.main()?.tip ?? null);
  const shared: number[] = [];
  for (const [run, last] of reachOf(tx, tx.branches.get(branch).tip)) {
    if (tables.changesets.need(run).branch !== branch) {
      shared.push(last);
      continue;
    }
    const mergedOut = tables.merges.first('sourceRun = ? ORDER BY source DESC', run)?.source ?? 0;
    const taken = Math.min(Math.max(mergedOut, main.get(run) ?? 0), last);
    if (taken > 0) shared.push(taken);
  }
  return shared.flatMap(
    (changeset) => generationHeld(tx, holdingAt(tx, tx.branches.chainOf(changeset), element)) ?? [],
  );
}
