// What people do every day with a converted library. Each row gives `{ lines, ourSteps, peerSteps, checks }`.
import fs from 'node:fs';
import path from 'node:path';
import { race } from '../measure/race.mjs';
import { judgeTimes } from '../targets.mjs';
import { CLONE, cloneCommand, LIBRARY, PEER_REPOSITORY } from './conversion.mjs';

const NODE = { label: 'node -e 0', commands: [{ argv: ['node', '-e', '0'] }] };

/** Of several peers the fastest counts. */
function compare(bench, row, step, ...peers) {
  const [ours, ...peerSteps] = race(bench, [step, ...peers]);
  const [fastest] = peerSteps.toSorted((a, b) => a.seconds - b.seconds);
  return { lines: [judgeTimes(row, ours, fastest)], ourSteps: [ours], peerSteps, checks: [] };
}

function checkSameCommit(workspace, repository, revision, model) {
  const [found, wanted] = [workspace.git(repository, 'rev-parse', revision), workspace.git(model, 'rev-parse', 'HEAD')];
  if (found !== wanted) throw new Error(`WRONG RESULT: ${revision} of ${repository} is ${found}, and not ${wanted}`);
}

/** Plain Git clones a repository that has our pack, and also the peer's if this run made one. */
function laterClone(bench) {
  const { workspace } = bench;
  workspace.git('.', 'clone', '--mirror', CLONE, workspace.empty('plain.git'));
  const step = (label, target, command) => ({ label, prepare: () => workspace.remove(target), commands: [command] });
  const plain = (label, source) => step(label, 'copy', { argv: ['git', 'clone', '--quiet', source, 'copy'] });
  const peers = [plain('local git clone, same pack', 'plain.git')];
  if (fs.existsSync(workspace.at(PEER_REPOSITORY))) peers.push(plain("local git clone, peer's pack", PEER_REPOSITORY));
  const ours = step('later clone', 'later', cloneCommand(workspace, LIBRARY, 'later'));
  const result = compare(bench, 'later-clone', ours, ...peers);
  checkSameCommit(workspace, 'later', 'HEAD', CLONE);
  return result;
}

function show(bench, file) {
  const env = { CMS_LIB: bench.workspace.at(LIBRARY) };
  const commands = [{ argv: ['cms', 'show', 'generation', path.basename(file)], env }];
  return compare(bench, 'show', { label: 'cms show generation', commands }, NODE);
}

function emptyFetch(bench) {
  const commands = [{ argv: ['git', 'fetch', '--quiet'], cwd: CLONE }];
  return compare(bench, 'empty-fetch', { label: 'fetch with nothing new', commands }, NODE);
}

/** One clone pushes a change, and another fetches it. */
function pushFetchStep(workspace, label, library, file) {
  const [writer, reader] = [`${library}-writer`, `${library}-reader`];
  for (const clone of [writer, reader]) workspace.run(cloneCommand(workspace, library, workspace.empty(clone)));
  const prepare = () => {
    fs.appendFileSync(workspace.at(writer, file), '/* one more line */\n');
    workspace.git(writer, 'commit', '--message=Add a line', file);
  };
  const commands = [
    { label: 'git push', argv: ['git', 'push', '--quiet'], cwd: writer },
    { label: 'git fetch', argv: ['git', 'fetch', '--quiet'], cwd: reader },
  ];
  return { label, prepare, commands, check: () => checkSameCommit(workspace, reader, 'origin/main', writer) };
}

function pushFetch(bench, file) {
  const { workspace } = bench;
  const [name, small] = [path.basename(file), 'one-file'];
  const env = { CMS_LIB: workspace.empty(small) };
  fs.copyFileSync(workspace.at(CLONE, file), workspace.at(name));
  workspace.run({ argv: ['cms', 'create', 'library', env.CMS_LIB, 'one file'] });
  workspace.run({ argv: ['cms', 'create', 'element', name, 'first'], env });
  const steps = [
    pushFetchStep(workspace, 'push and fetch', LIBRARY, file),
    pushFetchStep(workspace, 'the same, one-file library', small, name),
  ];
  const result = compare(bench, 'push-fetch', ...steps);
  for (const { check } of steps) check();
  return result;
}

/** The push comes last, since it changes the library. */
const DAILY_ROWS = { 'later-clone': laterClone, show, 'empty-fetch': emptyFetch, 'push-fetch': pushFetch };

export function dailyRows(bench, { expected }) {
  const files = Object.keys(expected.tip);
  const needed = (row) => bench.wants(row) || bench.wants('memory') || bench.wants('growth');
  const rows = Object.entries(DAILY_ROWS).filter(([row]) => needed(row));
  return rows.map(([, run]) => run(bench, files[files.length >> 1]));
}
