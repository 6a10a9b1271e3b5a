/** Turns each commit on a pushed chain into generations, and a changeset on the branch. */
import { adoptCommit, type Edit } from '../../engine/core/changesets.js';
import { includes, survivorOf, tipOf } from '../../engine/core/descent.js';
import { elementsEverAt } from '../../engine/core/elements.js';
import { generationHeld, holdingAt, occupantAt } from '../../engine/core/holdings.js';
import type { Stamp } from '../../engine/core/transaction.js';
import { type GitPath, type ObjectId, textOf } from '../../model/git-names.js';
import type { VariantName } from '../../model/names.js';
import { damaged } from '../../store/damage.js';
import type { Element, Generation } from '../../store/records.js';
import { linksOf, subjectOf } from '../git/commit-fields.js';
import type { Push } from './push.js';
import { exactRenames } from './renames.js';
import { createFile, firstGeneration, followRename, generationsLike, type Held, replaceFile } from './replace-file.js';
import { diffTrees, type File, type FileChange } from './tree-diff.js';

/** An element as the branch has it before a commit. */
interface Before {
  readonly element: Element;
  readonly generation: Generation | undefined;
  readonly from: GitPath | null;
}

interface Step {
  readonly stamp: Stamp;
  /** The changesets on other branches that the commit is, or merges. */
  readonly sources: readonly number[];
  readonly isMerge: boolean;
  /** The paths that the commit deletes, and that no rename has claimed yet. */
  readonly leaving: Set<GitPath>;
  readonly edits: Map<number, Edit>;
}

export class BranchWalk {
  /** The files met so far, which spares asking the tables again. It is no larger than the tree. */
  private readonly files = new Map<GitPath, Held>();
  private readonly variant: VariantName | null;

  /** `hasSources` is false when no commit of the chain can be, or merge, another branch's. */
  constructor(
    private readonly push: Push,
    private readonly branch: number,
    private tree: ObjectId | undefined,
    private readonly facts: { readonly forced: boolean; readonly hasSources: boolean },
  ) {
    this.variant = push.tx.branches.get(branch).variant;
  }

  take(commit: ObjectId, previous: ObjectId | undefined): void {
    const { push } = this;
    const { bytes } = push.objects.read(commit);
    const { tree, parents } = linksOf(bytes);
    push.sizes.check(tree);
    const changes = diffTrees(push.objects, this.tree, tree);
    const others = this.facts.hasSources ? [commit, ...parents.filter((parent) => parent !== previous)] : [];
    const step: Step = {
      stamp: push.tx.stamp(subjectOf(bytes)),
      sources: others.flatMap((other) => push.changesetOf(other) ?? []),
      isMerge: parents.length > 1,
      leaving: new Set(changes.filter(({ after }) => !after).map(({ path }) => path)),
      edits: new Map(),
    };
    this.applyChanges(step, changes);
    adoptCommit(push.tx, this.branch, [...step.edits.values()], [commit, tree]);
    this.tree = tree;
  }

  private applyChanges(step: Step, changes: readonly FileChange[]): void {
    const renames = step.leaving.size > 0 ? exactRenames(changes) : new Map<GitPath, GitPath>();
    for (const source of renames.values()) step.leaving.delete(source);
    for (const { path, before, after } of changes) {
      if (!after) continue;
      const source = before ? path : renames.get(path);
      this.change(step, source === undefined ? this.returningTo(step, path) : this.fileAt(source), path, after);
    }
    for (const path of step.leaving) this.change(step, this.fileAt(path), path, undefined);
  }

  private fileAt(path: GitPath): Before {
    const { tx } = this.push;
    const known = this.files.get(path);
    if (known) return { ...known, from: path };
    const holding = occupantAt(tx, tx.branches.chainOfBranch(this.branch), path);
    if (!holding) throw damaged(`no element is recorded for ${textOf(path)}`);
    return { element: tx.tables.elements.need(holding.element), generation: generationHeld(tx, holding), from: path };
  }

  /** The element that had this path before, here or on another branch, unless it is another of this branch's files. */
  private returningTo(step: Step, path: GitPath): Before | undefined {
    const { tx } = this.push;
    for (const element of elementsEverAt(tx, path).reverse()) {
      if (step.edits.has(element.id)) continue;
      const holding = holdingAt(tx, tx.branches.chainOfBranch(this.branch), element.id);
      const from = holding?.path ?? null;
      if (from === null || step.leaving.delete(from)) return { element, generation: generationHeld(tx, holding), from };
    }
    return undefined;
  }

  private change(step: Step, before: Before | undefined, path: GitPath, file: File | undefined): void {
    const { stamp, edits } = step;
    let from = before?.from ?? null;
    if (from !== null) this.files.delete(from);
    let held: Held;
    if (before && !before.element.deleted) {
      held = this.nextGeneration(step, before, path, file);
    } else {
      // A branch that forked long ago can hold the file of an element that CMS has since deleted.
      if (before) edits.set(before.element.id, { element: before.element.id, generation: null, from, path: null });
      if (!file) return;
      held = createFile(this.push, { path, file, variant: this.variant, stamp });
      from = null;
    }
    edits.set(held.element.id, {
      element: held.element.id,
      generation: held.generation,
      from,
      path: file ? path : null,
    });
    if (file) this.files.set(path, held);
  }

  private nextGeneration(step: Step, before: Before, path: GitPath, file: File | undefined): Held {
    const { push, variant } = this;
    const { tx } = push;
    const { stamp } = step;
    let { element } = before;
    const theirs = this.heldBySources(step, element);
    const existing = variant ? this.existingGeneration(step, before, theirs, path, file) : undefined;
    if (existing) return { element, generation: existing };

    const onMain = (): Generation => (before.from === null ? tipOf(tx, element.id) : before.generation) as Generation;
    const parent = variant ? (survivorOf(tx, before.generation) ?? firstGeneration(push, element)) : onMain();
    if (!variant && parent.path !== path) element = followRename(push, element, path, stamp);
    const merged = theirs.find((generation) => !includes(tx, parent, generation))?.id;
    const replacement = { path, file, variant, stamp, merged };
    return { element, generation: replaceFile(push, { element, generation: parent }, replacement) };
  }

  private heldBySources({ sources }: Step, element: Element): Generation[] {
    const { tx } = this.push;
    const held = sources.map((source) => generationHeld(tx, holdingAt(tx, tx.branches.chainOf(source), element.id)));
    return held.filter((generation): generation is Generation => generation?.deleted === false);
  }

  /** A branch that takes a file unchanged from a merge or a rebase just holds that generation. A revert is new work. */
  private existingGeneration(
    { isMerge }: Step,
    { element, generation: held }: Before,
    theirs: readonly Generation[],
    path: GitPath,
    file: File | undefined,
  ): Generation | undefined {
    if (!file) return theirs.find(({ removed }) => removed);
    const like =
      isMerge || this.facts.forced || theirs.length > 0 ? generationsLike(this.push, element, path, file) : [];
    const fromSource = like.find(({ id }) => theirs.some((generation) => generation.id === id));
    return fromSource ?? like.findLast((generation) => !held || !includes(this.push.tx, held, generation));
  }
}
