// The first push of an existing repository, with all its branches and tags, into an empty library.
import { repositoryInput } from '../inputs.mjs';
import { canWatchMemory, watchMemory } from '../measure/process-memory.mjs';
import { race } from '../measure/race.mjs';
import { PUSHED_COMMITS, scaled } from '../sizes.mjs';
import { judge, judgeTimes, memoryLimit } from '../targets.mjs';
import { shellPipeline } from '../workspace.mjs';

const [LIBRARY, IMPORTED] = ['pushed', 'imported.git'];

export const pushedCommits = ({ scale }) => PUSHED_COMMITS.map((commits) => scaled(commits, scale));

function pushStep(workspace, repository) {
  const refs = ['refs/heads/*:refs/heads/*', 'refs/tags/*:refs/tags/*'];
  const argv = ['git', 'push', '--quiet', '--no-verify', `cms::${workspace.at(LIBRARY)}`, ...refs];
  const prepare = () => {
    workspace.remove(workspace.env.XDG_CACHE_HOME);
    const options = ['--long_variant_names', '--extended_filenames'];
    workspace.run({ argv: ['cms', 'create', 'library', ...options, workspace.empty(LIBRARY), 'first push'] });
  };
  return { label: 'first push', prepare, commands: [{ argv, cwd: repository }] };
}

function peerStep(workspace, repository) {
  const options = '--branches --tags --signed-tags=verbatim --reencode=no --mark-tags';
  const script = `git -C "$1" fast-export ${options} | git fast-import --quiet`;
  return {
    label: 'git fast-export | git fast-import',
    prepare: () => workspace.git('.', 'init', '--bare', workspace.empty(IMPORTED)),
    commands: [{ argv: shellPipeline(script, repository), cwd: IMPORTED }],
  };
}

/** A clone with an empty cache has every id. The peer drops signatures, so of its branches only the trees must agree. */
function checkPush(workspace, repository) {
  workspace.remove(workspace.env.XDG_CACHE_HOME);
  workspace.git('.', 'clone', '--mirror', `cms::${workspace.at(LIBRARY)}`, workspace.empty('back.git'));
  workspace.git('back.git', 'fsck', '--connectivity-only');
  const same = (copy, field, ...prefixes) => {
    const list = (place) => workspace.git(place, 'for-each-ref', `--format=%(refname) %(${field})`, ...prefixes);
    if (list(copy) !== list(repository)) throw new Error(`WRONG RESULT: ${copy} differs from ${repository}`);
  };
  same('back.git', 'objectname', 'refs/heads', 'refs/tags');
  same(IMPORTED, 'tree', 'refs/heads');
  return "a fresh clone has every ref with its id, and the peer's branches have the same trees";
}

function countOf(workspace, repository, ...options) {
  const count = workspace.git(repository, 'rev-list', '--count', '--branches', '--tags', ...options);
  return Number(count).toLocaleString('en');
}

async function memoryLines({ workspace, progress }, repository) {
  const commits = `${countOf(workspace, repository)} commits`;
  progress(`watching the memory of a push of ${commits}`);
  const { prepare, commands } = pushStep(workspace, repository);
  prepare();
  const { ours, git } = await watchMemory(workspace, commands[0]);
  const limit = { peer: memoryLimit(), against: 'the limit', unit: 'bytes' };
  return [
    judge('push-memory', { ...limit, ours, detail: `${commits}, ours` }),
    judge('push-memory', { ...limit, ours: git, detail: `${commits}, Git's` }),
  ];
}

export async function pushSection(bench) {
  const { workspace, wants } = bench;
  const [usual, large] = pushedCommits(bench);
  const repository = bench.repository ?? (await repositoryInput(bench, usual));
  const [commits, merges] = [countOf(workspace, repository), countOf(workspace, repository, '--merges')];
  const description = `${bench.repository ?? 'a generated repository'}, ${commits} commits, ${merges} of them merges`;
  const section = { name: 'push', description, lines: [], ourSteps: [], peerSteps: [], checks: [] };
  if (wants('first-push')) {
    const [ours, peer] = race(bench, [pushStep(workspace, repository), peerStep(workspace, repository)]);
    section.lines.push(judgeTimes('first-push', ours, peer));
    Object.assign(section, { ourSteps: [ours], peerSteps: [peer], checks: [checkPush(workspace, repository)] });
  }
  if (wants('push-memory') && canWatchMemory()) {
    section.lines.push(...(await memoryLines(bench, repository)));
    if (!bench.repository) section.lines.push(...(await memoryLines(bench, await repositoryInput(bench, large))));
  }
  return { ...section, lines: section.lines.map((line) => ({ ...line, binding: true })) };
}
