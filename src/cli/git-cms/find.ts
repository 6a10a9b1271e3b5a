import type { Command } from 'commander';
import type { FoundGeneration } from '../../bridge/queries/clone-api.js';
import { type GitPath, type ObjectId, pathFromText, textOf } from '../../model/git-names.js';
import { CmsError, message } from '../../model/message.js';
import type { LibraryOfClone } from '../open-library.js';
import { askGit, listFromGit } from './git.js';
import { pathResolver, trackedFiles } from './paths.js';
import { commitNamed } from './position.js';
import { cellsOf, print, printJson, table, tell } from './printing.js';
import { chooseRemote, type Remote, remoteOption, type RemoteOptions, withLibrary } from './remote.js';

const GENERATION = /^(.+)\(([\w$.+;-]+)\)$/s;
/** How many merges to ask about, for the one that brought a commit in. */
const MERGES_TRIED = 200;

const HELP = `
Each line has the commit that made the generation, the path, the generation,
and its user, time and remark. A name that is both a commit and a file is the
commit; ./NAME is the file.

Examples:
  git cms find "MENU.C(3A1)"
  git cms find HEAD~2
  git cms find src/menu.c`;

export function register(program: Command): void {
  program
    .command('find')
    .description('go from a generation to its commit, or from a commit or path to its generations')
    .argument('<things...>', 'ELEMENT(GENERATION), a commit, a path or an element')
    .addOption(remoteOption())
    .option('--json', 'print them as JSON')
    .addHelpText('after', HELP)
    .action(find);
}

/** A commit that was pushed beside a branch's chain reached CMS through a merge: these are its files' generations. */
async function throughMerge(library: LibraryOfClone, remote: Remote, commit: ObjectId): Promise<FoundGeneration[]> {
  const tips = remote.name ? `--remotes=${remote.name}` : '--branches';
  const merges = listFromGit<ObjectId>(
    'rev-list',
    '--ancestry-path',
    '--merges',
    '--topo-order',
    '--reverse',
    tips,
    `^${commit}`,
    '--',
  );
  const changed = new Set(
    listFromGit('diff-tree', '-z', '-r', '-m', '--root', '--no-commit-id', '--name-only', commit, '--'),
  );
  for (const merge of merges.slice(0, MERGES_TRIED)) {
    const { role, generations } = await library.findCommit({ commit: merge });
    if (role !== 'step') continue;
    tell([message('I', 'MERGED', `commit ${commit} made no generation itself; it came in with the merge ${merge}`)]);
    return generations.filter(({ path }) => changed.has(path));
  }
  tell([message('I', 'NOGEN', `commit ${commit} is in the library, but on no branch, and made no generation`)]);
  return [];
}

async function ofCommit(
  library: LibraryOfClone,
  remote: Remote,
  commit: ObjectId,
): Promise<readonly FoundGeneration[]> {
  const { role, generations } = await library.findCommit({ commit });
  if (role === 'unknown') {
    throw new CmsError('NOTPUSHED', `commit ${commit} is not in the library`, {
      hint: 'it gets its generations when it is pushed; "git cms preview" shows which',
    });
  }
  if (role === 'stored' && commitNamed(commit)) return throughMerge(library, remote, commit);
  if (role === 'class') tell([message('I', 'CLASS', `commit ${commit} is on no branch; these make up its class`)]);
  else if (generations.length === 0) tell([message('I', 'NOGEN', `commit ${commit} has no generation`)]);
  return generations;
}

/** A file as seen from the working directory, if Git has ever had it there; else the name as it is. */
function fileNamed(typed: string): GitPath {
  const path = pathResolver()(typed);
  const known = askGit('rev-list', '-1', '--all', '--', `:(literal)${typed}`);
  return known && path !== '' ? path : pathFromText(typed);
}

function isTracked(typed: string): boolean {
  return askGit('rev-parse', '--is-inside-work-tree') === 'true' && trackedFiles([`:(literal)${typed}`]).length > 0;
}

async function lookUp(library: LibraryOfClone, remote: Remote, typed: string): Promise<readonly FoundGeneration[]> {
  const commit = commitNamed(typed) ?? (/^[0-9a-f]{40}$/.exec(typed)?.[0] as ObjectId | undefined);
  if (commit) return ofCommit(library, remote, commit);
  const [, name, generation] = GENERATION.exec(typed) ?? [];
  if (name && !isTracked(typed)) return library.findElement({ file: fileNamed(name), generation });
  return library.findElement({ file: fileNamed(typed) });
}

async function find(
  things: string[],
  options: RemoteOptions & { readonly json?: boolean },
  command: Command,
): Promise<void> {
  if (things.includes('')) command.error('error: an empty argument names nothing');
  const remote = chooseRemote(options.remote);
  await withLibrary(remote, 'read', async (library) => {
    let found: readonly FoundGeneration[] = [];
    for (const typed of things) found = found.concat(await lookUp(library, remote, typed));
    const facts = found.map(({ path, commit, ref, ...rest }) => ({
      ...rest,
      path: textOf(path),
      commit: commit ?? null,
      ref: ref ? textOf(ref) : null,
    }));
    if (options.json) return printJson(facts);
    const { timeZone } = await library.describe();
    print(
      table(facts.map((each) => [each.commit ?? '-', ...cellsOf(each, timeZone), each.removed ? '(removed)' : ''])),
    );
  });
}
