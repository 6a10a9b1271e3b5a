/** Finds a generation for each file of a pushed tag. */
import type { Chain } from '../../engine/core/branches.js';
import { elementsEverAt } from '../../engine/core/elements.js';
import { generationHeld, occupantAt } from '../../engine/core/holdings.js';
import type { Stamp } from '../../engine/core/transaction.js';
import type { GitPath, ObjectId } from '../../model/git-names.js';
import { variantForTags } from './cms-names.js';
import type { Push } from './push.js';
import { createFile, firstGeneration, generationsLike, type Held, replaceFile } from './replace-file.js';
import { diffTrees, type File } from './tree-diff.js';

/** Tags resemble one another, so each starts from the members of the last. After a refusal, make a new one. */
export class TagMembers {
  private tree: ObjectId | undefined;
  private readonly files = new Map<GitPath, Held>();
  private readonly elements = new Set<number>();

  constructor(private readonly push: Push) {}

  of(commit: ObjectId, stamp: Stamp): Held[] {
    const { push, files, elements } = this;
    const { tree } = push.linksOf(commit);
    push.sizes.check(tree);
    const changes = diffTrees(push.objects, this.tree, tree);
    const chain = push.tx.branches.chainOf(push.changesetOf(commit) ?? null);
    for (const { path } of changes) {
      elements.delete(files.get(path)?.element.id ?? 0);
      files.delete(path);
    }
    for (const { path, after } of changes) {
      if (!after) continue;
      const member = this.heldAt(chain, path) ?? this.findOrMake(path, after, stamp);
      files.set(path, member);
      elements.add(member.element.id);
    }
    this.tree = tree;
    return [...files.values()];
  }

  /** The very generation that the commit's branch had, if CMS still has it at that path. */
  private heldAt(chain: Chain, path: GitPath): Held | undefined {
    const { tx } = this.push;
    const generation = chain.length > 0 ? generationHeld(tx, occupantAt(tx, chain, path)) : undefined;
    if (!generation || generation.deleted || generation.path !== path || this.elements.has(generation.element))
      return undefined;
    return { element: tx.tables.elements.need(generation.element), generation };
  }

  private findOrMake(path: GitPath, file: File, stamp: Stamp): Held {
    const { push } = this;
    const candidates = elementsEverAt(push.tx, path).filter(({ id }) => !this.elements.has(id));
    for (const element of candidates) {
      const [generation] = generationsLike(push, element, path, file);
      if (generation) return { element, generation };
    }
    const replacement = { path, file, variant: variantForTags(push.tx), stamp };
    const element = candidates.at(-1);
    if (!element) return createFile(push, replacement);
    return {
      element,
      generation: replaceFile(push, { element, generation: firstGeneration(push, element) }, replacement),
    };
  }
}
