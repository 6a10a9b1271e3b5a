/** The one line of commits that a pushed branch is walked along. Commits off it are only stored. */
import type { ObjectId } from '../../model/git-names.js';
import { runGit } from '../git/run-git.js';
import type { Push } from './push.js';

export interface PushedChain {
  /** The changeset that the chain starts from, and its commit; none for a new root. */
  readonly start: { readonly changeset: number; readonly commit: ObjectId } | undefined;
  /** Oldest first. */
  readonly commits: readonly ObjectId[];
  /** The changesets of other branches that the new tip reaches and the start does not. */
  readonly merged: readonly number[];
}

/** Up to this many plain commits are walked without starting Git. */
const SHORT_WALK = 50;

/** The commits that `to` reaches and `from` does not, with their parents, ancestors first. */
function commitsBetween(push: Push, from: ObjectId | undefined, to: ObjectId): Map<ObjectId, ObjectId[]> {
  const plain: [ObjectId, ObjectId[]][] = [];
  for (let commit = to; plain.length < SHORT_WALK;) {
    if (commit === from) return new Map(plain.reverse());
    const { parents } = push.linksOf(commit);
    if (parents.length !== 1) break;
    plain.push([commit, parents]);
    commit = parents[0];
  }
  const args = ['rev-list', '--parents', '--topo-order', '--reverse', to, ...(from ? [`^${from}`] : [])];
  const lines = runGit(push.options.repository, args).toString().split('\n').filter(Boolean);
  return new Map(lines.map((line) => line.split(' ') as ObjectId[]).map(([commit, ...parents]) => [commit, parents]));
}

function changesetsAmong(push: Push, commits: Map<ObjectId, unknown>): number[] {
  return [...commits.keys()].flatMap((commit) => push.changesetsOf(commit));
}

/** From a branch's tip to the new one, by first parents where they lead there. Nothing if it is no fast-forward. */
export function chainFromTip(push: Push, changeset: number, from: ObjectId, to: ObjectId): PushedChain | undefined {
  const between = commitsBetween(push, from, to);
  const step = new Map<ObjectId, ObjectId>();
  for (const [commit, parents] of between) {
    const towardsTip = parents.find((parent) => parent === from || step.has(parent));
    if (towardsTip) step.set(commit, towardsTip);
  }
  if (!step.has(to)) return undefined;
  const commits: ObjectId[] = [];
  for (let commit = to; commit !== from; commit = step.get(commit) as ObjectId) commits.push(commit);
  return { start: { changeset, commit: from }, commits: commits.reverse(), merged: changesetsAmong(push, between) };
}

/** From the newest first-parent ancestor that has a changeset. */
export function chainFromAncestor(push: Push, to: ObjectId): PushedChain {
  const anyKnown = push.tx.tables.changesets.lastId() > 0;
  const commits: ObjectId[] = [];
  let start: PushedChain['start'];
  let hasMerges = false;
  for (let commit: ObjectId | undefined = to; commit && !start;) {
    const changeset = anyKnown ? push.changesetOf(commit) : undefined;
    if (changeset !== undefined) {
      start = { changeset, commit };
    } else {
      commits.push(commit);
      const { parents } = push.linksOf(commit);
      hasMerges ||= parents.length > 1;
      commit = parents[0];
    }
  }
  const merged = anyKnown && hasMerges ? changesetsAmong(push, commitsBetween(push, start?.commit, to)) : [];
  return { start, commits: commits.reverse(), merged };
}
