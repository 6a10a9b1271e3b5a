/** When a CMS merge may be a Git merge. A false one would make Git drop all that was not merged. */
import type { Generation } from '../../store/records.js';
import type { Edit } from './changesets.js';
import { includes } from './descent.js';
import { reachOf } from './floors.js';
import { generationHeld, holdingAt, originOf } from './holdings.js';
import type { Transaction } from './transaction.js';

/** The elements changed by what `source` reaches and `target` does not; nothing if there is no such changeset. */
function changedSinceBase(tx: Transaction, source: number, target: number): Set<number> | undefined {
  const known = reachOf(tx, target);
  let changed: Set<number> | undefined;
  for (const [run, last] of reachOf(tx, source)) {
    const first = Math.max(run, (known.get(run) ?? 0) + 1);
    for (const { elements } of tx.tables.changesets.where('id BETWEEN ? AND ? AND run = ?', first, last, run)) {
      changed ??= new Set();
      for (const element of elements) changed.add(element);
    }
  }
  return changed;
}

function isMerged(tx: Transaction, element: number, source: number, target: number, edit: Edit | undefined): boolean {
  const theirs = holdingAt(tx, tx.branches.chainOfBranch(source), element);
  const held = holdingAt(tx, tx.branches.chainOfBranch(target), element);
  if ((theirs?.path ?? null) !== ((edit ?? held)?.path ?? null)) return false;
  const wanted = generationHeld(tx, theirs);
  const ours = edit ? edit.generation : generationHeld(tx, held);
  if (!theirs?.path || wanted?.id === ours?.id) return true;
  return Boolean(wanted && ours && !ours.deleted && wanted.mode === ours.mode && includes(tx, ours, wanted));
}

/** The tips of the branches that are wholly merged into `target` once it has these edits. */
export function trueMerges(tx: Transaction, target: number, edits: readonly Edit[], merged: Generation[]): number[] {
  const origins = merged.flatMap((generation) => originOf(tx, generation) ?? []);
  const sources = new Set(origins.map(({ changeset }) => tx.tables.changesets.need(changeset).branch));
  const editOf = new Map(edits.map((edit) => [edit.element, edit]));
  const targetTip = tx.branches.get(target).tip;
  const tips: number[] = [];
  for (const source of sources) {
    const { tip, deleted } = tx.branches.get(source);
    if (deleted || tip === null || targetTip === null || tips.includes(tip)) continue;
    const changed = changedSinceBase(tx, tip, targetTip);
    if (changed && [...changed].every((id) => isMerged(tx, id, source, target, editOf.get(id)))) tips.push(tip);
  }
  return tips;
}
