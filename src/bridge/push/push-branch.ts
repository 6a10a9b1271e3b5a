import { branchTitle, recordMerges } from '../../engine/core/changesets.js';
import { log } from '../../engine/core/history.js';
import type { ObjectId, RefName } from '../../model/git-names.js';
import { CmsError, message } from '../../model/message.js';
import { COMMIT } from '../../store/object-id.js';
import type { Branch } from '../../store/records.js';
import { counter } from '../progress.js';
import { BranchWalk } from './branch-walk.js';
import { chainFromAncestor, chainFromTip, type PushedChain } from './chain.js';
import { variantForBranch } from './cms-names.js';
import type { Push, RefUpdate } from './push.js';

function logUnusual(push: Push, branch: Branch, what: string): void {
  const text = `${branchTitle(branch)} (variant ${branch.variant}) ${what}`;
  log(push.tx, push.tx.stamp(`Git ${text}`), 'REMARK', '', true);
  push.tell(message('I', 'UNUSUAL', `${text}; its generations stay in the library`));
}

function createBranch(push: Push, name: RefName, chain: PushedChain): Branch {
  const { tx } = push;
  const variant = tx.branches.main() ? variantForBranch(tx, name) : null;
  const branch = tx.branches.create(name, variant, chain.start?.changeset ?? null);
  const role = variant ? `variant ${variant}` : 'the main line';
  push.tell(message('I', 'BRANCH', `${branchTitle(branch)} is ${role}`, variant ? { args: { variant } } : {}));
  return branch;
}

function deleteBranch(push: Push, branch: Branch, from: ObjectId): void {
  const { tx } = push;
  if (branch.main)
    throw new CmsError('MAINLINE', 'the main branch is the main line of the library, and cannot be deleted');
  logUnusual(push, branch, `was deleted at ${from}`);
  // A branch that never had a changeset made no generation, and gives its variant name back.
  const used = tx.tables.changesets.first('branch = ?', branch.id) !== undefined;
  tx.branches.update({ ...branch, deleted: true, variant: used ? branch.variant : null });
}

function walk(push: Push, { id }: Branch, { start, commits, merged }: PushedChain, forced: boolean): void {
  const { tx } = push;
  const tree = start && push.linksOf(start.commit).tree;
  const walker = new BranchWalk(push, id, tree, { forced, hasSources: merged.length > 0 });
  const step = counter(push.options.onProgress, 'Making generations', commits.length);
  let previous = start?.commit;
  for (const commit of commits) {
    walker.take(commit, previous);
    previous = commit;
    step();
  }
  const branch = tx.branches.get(id);
  if (commits.length > 0) recordMerges(tx, branch.tip as number, merged);
  tx.branches.update({ ...branch, lastPush: branch.tip });
}

export function pushBranch(push: Push, { name, from, to }: RefUpdate): void {
  const { tx } = push;
  const branch = tx.branches.live().find((live) => live.name === name);
  if (!to) return deleteBranch(push, branch as Branch, from as ObjectId);
  if (push.objects.typeOf(to) !== COMMIT) throw new CmsError('NOTCOMMIT', 'a branch must point at a commit');
  const forward = branch && chainFromTip(push, branch.tip as number, from as ObjectId, to);
  if (branch && forward) return walk(push, branch, forward, false);
  if (branch?.main) {
    throw new CmsError('MAINLINE', 'the main line of a CMS library cannot be rewritten, even with --force', {
      hint: 'pull, then push; to undo a commit, revert it',
    });
  }
  const chain = chainFromAncestor(push, to);
  if (!branch) return walk(push, createBranch(push, name, chain), chain, false);
  logUnusual(push, branch, `was forced from ${from} to ${to}`);
  walk(push, tx.branches.update({ ...branch, tip: chain.start?.changeset ?? null, run: null }), chain, true);
}
