/** Adds changesets to branches, and tells the view of each through the journal. */
import { type GitPath, HEADS, type ObjectId, textOf } from '../../model/git-names.js';
import { printable } from '../../model/printable.js';
import type { Branch, Generation } from '../../store/records.js';
import { generationHeld, holdingAt, inTheWayAt, pathClash } from './holdings.js';
import { signatureOf } from './signature.js';
import type { Stamp, Transaction } from './transaction.js';

/** What a branch is to hold of an element. */
export interface Edit {
  readonly element: number;
  readonly generation: Generation | null;
  /** Where the file was, and where it will be. */
  readonly from: GitPath | null;
  readonly path: GitPath | null;
}

/** The journal's `@commit` event: all that the view needs to make a changeset's commit. */
export interface CommitEvent {
  readonly parents: readonly number[];
  readonly author: string;
  readonly message: string;
  readonly remove: readonly GitPath[];
  readonly write: readonly (readonly [path: GitPath, mode: number, content: ObjectId])[];
}

/** The journal's `@pushed` event. There is one of the two for each changeset, in order. */
export type PushedEvent = readonly [commit: ObjectId, tree: ObjectId];

export interface CommitText {
  readonly stamp: Stamp;
  /** The subject when the remark is empty. */
  readonly otherwise: string;
  readonly otherRemarks?: readonly string[];
  readonly trailers: readonly string[];
}

export function pathOf(generation: Generation | null | undefined): GitPath | null {
  return generation && !generation.removed ? generation.path : null;
}

export function branchTitle({ name }: Branch): string {
  return `branch ${textOf(name).slice(HEADS.length)}`;
}

/** A fork from the past can have files in the way that have since been renamed or deleted. This adds their edits. */
export function makingWay(tx: Transaction, branch: number, wanted: readonly Edit[]): Edit[] {
  const chain = tx.branches.chainOfBranch(branch);
  const edits = new Map(wanted.map((edit) => [edit.element, edit]));
  for (const { element, path } of edits.values()) {
    for (const other of path === null ? [] : inTheWayAt(tx, chain, element, path)) {
      const holding = holdingAt(tx, chain, other);
      const generation = tx.tables.elements.need(other).deleted ? null : (generationHeld(tx, holding) ?? null);
      const edit = { element: other, generation, from: holding?.path ?? null, path: pathOf(generation) };
      if (!edits.has(other) && edit.from !== edit.path) edits.set(other, edit);
    }
  }
  return [...edits.values()];
}

function addChangeset(tx: Transaction, branchId: number, edits: readonly Edit[], pushed: ObjectId | null): number {
  const { tables } = tx;
  const branch = tx.branches.get(branchId);
  const id = tx.nextId(tables.changesets);
  const run = branch.run ?? id;
  const elements = edits.map((edit) => edit.element);
  tables.changesets.put({ id, parent: branch.tip, run, branch: branchId, pushed, elements });
  for (const { element, generation, path } of edits) {
    tables.changes.put({ element, run, changeset: id, generation: generation?.id ?? null, path });
  }
  tx.branches.update({ ...branch, tip: id, run });
  return id;
}

/** Notes that the branch's newest changeset has these among its ancestors. */
export function recordMerges({ tables }: Transaction, changeset: number, sources: Iterable<number>): void {
  const newest = new Map<number, number>();
  for (const source of sources) {
    const { run } = tables.changesets.need(source);
    newest.set(run, Math.max(source, newest.get(run) ?? 0));
  }
  for (const [sourceRun, source] of newest) {
    const { run } = tables.changesets.need(changeset);
    if (sourceRun !== run) tables.merges.put({ run, changeset, sourceRun, source });
  }
}

function messageOf({ stamp, otherwise, otherRemarks = [], trailers }: CommitText): string {
  const line = (text: string): string => printable(text.replaceAll('\t', ' ').trim());
  const body = otherRemarks.map((remark) => `- ${line(remark)}\n`).join('');
  const paragraphs = [`${line(stamp.remark) || line(otherwise)}\n`, body, `${trailers.map(line).join('\n')}\n`];
  return paragraphs.filter(Boolean).join('\n');
}

/** A changeset made by a CMS command. `merges` are its further parents. */
export function commitChangeset(
  tx: Transaction,
  branchId: number,
  edits: readonly Edit[],
  text: CommitText,
  merges: readonly number[] = [],
): void {
  const branch = tx.branches.get(branchId);
  const id = addChangeset(tx, branchId, edits, null);
  recordMerges(tx, id, merges);
  const remove: GitPath[] = [];
  const write: [GitPath, number, ObjectId][] = [];
  for (const { element, generation, from, path } of edits) {
    if (from !== null && from !== path) remove.push(from);
    if (path === null || !generation) continue;
    write.push([path, generation.mode, generation.content]);
    const [other] = path === from ? [] : inTheWayAt(tx, tx.branches.chainOfBranch(branchId), element, path);
    if (other) throw pathClash(tx, path, other, branchTitle(branch));
  }
  const parents = branch.tip === null ? [] : [branch.tip, ...merges];
  const event: CommitEvent = { parents, author: signatureOf(tx, text.stamp), message: messageOf(text), remove, write };
  tx.store.journal.append(['@commit', event]);
}

/** A changeset for a pushed commit. The edits must lead to exactly its tree. */
export function adoptCommit(tx: Transaction, branchId: number, edits: readonly Edit[], commit: PushedEvent): number {
  tx.store.journal.append(['@pushed', commit]);
  return addChangeset(tx, branchId, edits, commit[0]);
}
