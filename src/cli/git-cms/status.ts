import type { Command } from 'commander';
import type { Standing, StandingReservation } from '../../bridge/queries/clone-api.js';
import type { PendingReview } from '../../engine/api/index.js';
import { type GitPath, HEADS, type ObjectId, textOf } from '../../model/git-names.js';
import { listFromGit } from './git.js';
import { branchOption, commitNamed, type PositionOptions, positionOf } from './position.js';
import { cellsOf, print, printJson, table } from './printing.js';
import { chooseRemote, remoteOption, requireClone, withLibrary } from './remote.js';

type Reservation = Omit<StandingReservation, 'path'> & { readonly path: string };

interface Status {
  readonly library: string;
  readonly user: string;
  readonly branch: string;
  /** The library's newest commit on the branch. */
  readonly tip: ObjectId | null;
  readonly ahead: number;
  readonly behind: number;
  readonly reservations: readonly Reservation[];
  /** The reservations in the way of the user's changes. */
  readonly blocked: readonly (Reservation & { readonly change: 'unpushed' | 'uncommitted' })[];
  readonly reviews: readonly PendingReview[];
}

export function register(program: Command): void {
  program
    .command('status')
    .description('show reservations, which of your changes they block, pending reviews, and whether you are behind')
    .addOption(remoteOption())
    .addOption(branchOption())
    .option('--json', 'print it as JSON')
    .addHelpText('after', '\nIt asks the library itself, and changes nothing in the clone.')
    .action(status);
}

/** A change that a later commit takes back still makes a generation, so each commit counts. */
function unpushedFiles(range: readonly string[], base: ObjectId | undefined): Set<GitPath> {
  const names = ['-z', '--name-only', '--no-renames', '--no-relative'];
  const byCommit = listFromGit<GitPath>('log', ...names, '--format=', '--no-show-signature', ...range, '--');
  return new Set([...byCommit, ...(base ? listFromGit<GitPath>('diff', ...names, base, 'HEAD', '--') : [])]);
}

function uncommittedFiles(): Set<GitPath> {
  const entries = listFromGit('status', '-z', '--porcelain', '--no-renames', '--untracked-files=all');
  return new Set(entries.map((entry) => entry.slice('XY '.length) as GitPath));
}

function compare({ base, tip, behind, reservations }: Standing): Pick<Status, 'ahead' | 'behind' | 'blocked'> {
  const hasCommits = commitNamed('HEAD') !== undefined;
  const range = base ? ['HEAD', `^${base}`] : ['HEAD'];
  const count = (revisions: readonly string[]): number =>
    Number(listFromGit('rev-list', '--count', ...revisions, '--')[0]);
  const obstacles = reservations.filter(({ blocking }) => blocking !== 'no');
  const unpushed = obstacles.length > 0 && hasCommits ? unpushedFiles(range, base) : new Set();
  const uncommitted = obstacles.length > 0 ? uncommittedFiles() : new Set();
  return {
    ahead: hasCommits ? count(range) : 0,
    // Git counts merged commits too, once it has them.
    behind: hasCommits && tip && commitNamed(tip) ? count([tip, '^HEAD']) : behind,
    blocked: obstacles
      .filter(({ path }) => unpushed.has(path) || uncommitted.has(path))
      .map((each) => ({
        ...each,
        path: textOf(each.path),
        change: unpushed.has(each.path) ? 'unpushed' : 'uncommitted',
      })),
  };
}

function branchLine({ branch, tip, ahead, behind }: Status): string {
  const commits = (count: number): string => `${count} commit${count === 1 ? '' : 's'}`;
  if (!tip) return `The library has no branch ${branch} yet; you have ${commits(ahead)} to push.`;
  if (behind > 0) {
    const own = ahead > 0 ? `, and have ${commits(ahead)} to push` : '';
    return `You are ${commits(behind)} behind ${branch}${own}: use "git pull".`;
  }
  return ahead > 0 ? `You have ${commits(ahead)} to push to ${branch}.` : `You are up to date with ${branch}.`;
}

function linesOf(facts: Status, zone: string | undefined): string[] {
  const { library, user, reservations, blocked, reviews } = facts;
  const section = (title: string, rows: string[][]): string[] =>
    rows.length > 0 ? ['', title, ...table(rows, '  ')] : [];
  const blockedRow = ({ path, change, user: holder, blocking }: Status['blocked'][number]): string[] => [
    path,
    change,
    `reserved by ${holder}`,
    blocking === 'firm' ? '(exclusive)' : '("git push -o concurrent" goes past it)',
  ];
  return [
    `Library ${library}, as ${user}`,
    branchLine(facts),
    ...(reservations.length === 0 ? ['Nothing is reserved.'] : []),
    ...section(
      'Reserved by you:',
      reservations.filter(({ own }) => own).map((each) => cellsOf(each, zone)),
    ),
    ...section(
      'Reserved by others:',
      reservations.filter(({ own }) => !own).map((each) => cellsOf(each, zone)),
    ),
    ...section('Your changes that are blocked:', blocked.map(blockedRow)),
    ...section(
      'Reviews pending:',
      reviews.map((each) => cellsOf(each, zone)),
    ),
  ];
}

async function status(options: PositionOptions & { readonly json?: boolean }): Promise<void> {
  requireClone();
  const remote = chooseRemote(options.remote);
  const position = positionOf(remote, options.branch);
  await withLibrary(remote, 'read', async (library) => {
    const { user, timeZone } = await library.describe();
    const standing = await library.standing(position);
    const facts: Status = {
      library: remote.location,
      user,
      branch: textOf(standing.branch).slice(HEADS.length),
      tip: standing.tip ?? null,
      ...compare(standing),
      reservations: standing.reservations.map((each) => ({ ...each, path: textOf(each.path) })),
      reviews: (await library.showReviewsPending({})).items,
    };
    if (options.json) printJson(facts);
    else print(linesOf(facts, timeZone));
  });
}
