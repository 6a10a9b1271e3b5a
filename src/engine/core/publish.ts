/** Turns the generations of one command into one changeset on each branch that they belong to. */
import { MAIN_LINE } from '../../model/generation-number.js';
import type { Generation } from '../../store/records.js';
import { commitChangeset, type Edit, pathOf } from './changesets.js';
import { titleOf } from './descent.js';
import { holdingAt } from './holdings.js';
import type { Stamp, Transaction } from './transaction.js';
import { trueMerges } from './true-merges.js';
import { bringParents, placeOnBranches } from './variant-branches.js';

function stampOf(generations: readonly Generation[]): Stamp {
  const [{ user, remark }] = generations;
  return { user, remark, time: generations.reduce((latest, { time }) => Math.max(latest, time), -Infinity) };
}

function commitGenerations(tx: Transaction, branch: number, generations: readonly Generation[], given?: Stamp): void {
  const { tables } = tx;
  const stamp = given ?? stampOf(generations);
  if (generations[0].line !== MAIN_LINE) bringParents(tx, branch, generations, stamp);
  const chain = tx.branches.chainOfBranch(branch);
  const edits: Edit[] = [];
  const titles: string[] = [];
  const merged: Generation[] = [];
  const mergeTrailers: string[] = [];
  for (const generation of generations) {
    const element = tables.elements.need(generation.element);
    const from = holdingAt(tx, chain, element.id)?.path ?? null;
    edits.push({ element: element.id, generation, from, path: pathOf(generation) });
    titles.push(titleOf(element, generation));
    if (generation.merged === null) continue;
    const source = tables.generations.need(generation.merged);
    merged.push(source);
    mergeTrailers.push(`CMS-Merge: ${titleOf(element, source)}`);
  }
  const remarks = new Set(generations.map(({ remark }) => remark));
  const verb = generations.every(({ parent }) => parent === null) ? 'Create' : 'Replace';
  const text = {
    stamp,
    otherwise: `${verb} ${titles.length === 1 ? titles[0] : `${titles.length} elements`}`,
    otherRemarks: [...remarks].filter((remark) => remark.trim() && remark !== stamp.remark),
    trailers: [...titles.map((title) => `CMS-Generation: ${title}`), ...mergeTrailers],
  };
  commitChangeset(tx, branch, edits, text, merged.length > 0 ? trueMerges(tx, branch, edits, merged) : []);
}

/** A changeset has one generation of an element, so a command that makes more, as COPY does, takes several rounds. */
function roundsOf(generations: readonly Generation[]): Generation[][] {
  const rounds: Generation[][] = [];
  const counts = new Map<number, number>();
  for (const generation of generations) {
    const count = counts.get(generation.element) ?? 0;
    counts.set(generation.element, count + 1);
    (rounds[count] ??= []).push(generation);
  }
  return rounds;
}

/**
 * Publishes the generations added since the last call. Without a stamp, a changeset has the user and remark of its
 * first generation and the time of its latest.
 */
export function publish(tx: Transaction, stamp?: Stamp): void {
  const { unpublished } = tx;
  if (unpublished.length === 0) return;
  tx.unpublished = [];
  for (const round of roundsOf(unpublished.map((id) => tx.tables.generations.need(id)))) {
    const main = round.filter(({ line }) => line === MAIN_LINE);
    if (main.length > 0) commitGenerations(tx, tx.branches.ensureMain().id, main, stamp);
    if (main.length === round.length) continue;
    const variants = round.filter(({ line }) => line !== MAIN_LINE);
    for (const [branch, generations] of placeOnBranches(tx, variants))
      commitGenerations(tx, branch, generations, stamp);
  }
  for (const [id, change] of tx.changedClasses) {
    if (change.last === undefined) tx.changedClasses.set(id, { ...change, last: tx.tables.changesets.lastId() });
  }
}
