/** Turns the generations of one command into one changeset on each branch that they belong to. */
import { MAIN_LINE } from '../../model/generation-number.js';
import type { Generation } from '../../store/records.js';
import { commitChangeset, type Edit, pathOf } from './changesets.js';
import { titleOf } from './descent.js';
import type { Stamp, Transaction, Unpublished } from './transaction.js';
import { trueMerges } from './true-merges.js';
import { bringParents, placeOnBranches } from './variant-branches.js';

function stampOf(made: readonly Unpublished[]): Stamp {
  const { user, remark } = made[0].generation;
  return { user, remark, time: made.reduce((latest, { generation }) => Math.max(latest, generation.time), -Infinity) };
}

/** The branch holds each generation's parent. */
function commitGenerations(tx: Transaction, branch: number, made: readonly Unpublished[], stamp: Stamp): void {
  const { tables } = tx;
  const generations = made.map(({ generation }) => generation);
  const edits: Edit[] = [];
  const titles: string[] = [];
  const merged: Generation[] = [];
  const mergeTrailers: string[] = [];
  for (const { element, generation, parent } of made) {
    edits.push({ element: element.id, generation, from: pathOf(parent), path: pathOf(generation) });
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
function roundsOf(made: readonly Unpublished[]): Unpublished[][] {
  const rounds: Unpublished[][] = [];
  const counts = new Map<number, number>();
  for (const each of made) {
    const count = counts.get(each.element.id) ?? 0;
    counts.set(each.element.id, count + 1);
    (rounds[count] ??= []).push(each);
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
  for (const round of roundsOf(unpublished)) {
    const main = round.filter(({ generation }) => generation.line === MAIN_LINE);
    if (main.length > 0) commitGenerations(tx, tx.branches.ensureMain().id, main, stamp ?? stampOf(main));
    if (main.length === round.length) continue;
    const variants = round.filter(({ generation }) => generation.line !== MAIN_LINE);
    for (const [branch, made] of placeOnBranches(tx, variants)) {
      bringParents(tx, branch, made, stamp ?? stampOf(made));
      commitGenerations(tx, branch, made, stamp ?? stampOf(made));
    }
  }
  for (const [id, change] of tx.changedClasses) {
    if (change.last === undefined) tx.changedClasses.set(id, { ...change, last: tx.tables.changesets.lastId() });
  }
}
