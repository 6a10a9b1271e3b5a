/** Where the user's work stands: the library's branch that it is for, and the commits that it may build on. */
import { Option } from 'commander';
import type { Position } from '../../bridge/queries/clone-api.js';
import { HEADS, type ObjectId, refFromText } from '../../model/git-names.js';
import { askGit, listFromGit } from './git.js';
import { currentBranch, type Remote, type RemoteOptions } from './remote.js';

export interface PositionOptions extends RemoteOptions {
  readonly branch?: string;
}

/** How far past the unpushed commits to look for one that is on a branch's chain. */
const PUSHED_ANCESTORS = 1000;

export function branchOption(): Option {
  return new Option(
    '-b, --branch <branch>',
    "the library's branch that you will push to (default: as for the current branch)",
  );
}

export function commitNamed(revision: string): ObjectId | undefined {
  return askGit('rev-parse', '--quiet', '--verify', '--end-of-options', `${revision}^{commit}`) as ObjectId | undefined;
}

/** The current branch's namesake if the library has one, else its upstream there, else a new branch of its name. */
function destination({ name: remote }: Remote): string | undefined {
  const branch = currentBranch();
  if (branch === undefined || askGit('config', '--get', `branch.${branch}.remote`) !== remote) return branch;
  const upstream = askGit('config', '--get', `branch.${branch}.merge`)?.replace(HEADS, '');
  const pushesUpstream = /^(upstream|tracking)$/.test(askGit('config', '--get', 'push.default') ?? '');
  return !pushesUpstream && commitNamed(`refs/remotes/${remote}/${branch}`) ? branch : (upstream ?? branch);
}

/** After a pull that merged, the library's commit is no first parent, so the merge base comes first. */
function ancestors(remote: Remote, branch: string | undefined, head: ObjectId): ObjectId[] {
  const tracked = remote.name
    ? commitNamed(`refs/remotes/${remote.name}/${branch ?? 'HEAD'}`)
    : commitNamed('FETCH_HEAD');
  const mergeBase = tracked && (askGit('merge-base', head, tracked) as ObjectId | undefined);
  const pushed = remote.name ? ['--not', `--remotes=${remote.name}`] : [];
  const unpushed = Number(askGit('rev-list', '--first-parent', '--count', head, ...pushed, '--') ?? 0);
  const firstParents = listFromGit<ObjectId>(
    'rev-list',
    '--first-parent',
    `-${unpushed + PUSHED_ANCESTORS}`,
    head,
    '--',
  );
  return mergeBase ? [mergeBase, ...firstParents] : firstParents;
}

export function positionOf(remote: Remote, given: string | undefined): Position {
  const head = commitNamed('HEAD');
  const branch = given?.replace(/^refs\/heads\//, '') ?? (head && destination(remote));
  return {
    branch: branch === undefined ? undefined : refFromText(HEADS + branch),
    commits: head ? ancestors(remote, branch, head) : [],
  };
}
