// From per-file history to a checked-out Git repository: we against cvs-fast-export. Whatever rows are wanted, this
// leaves the converted library, its clone and a warm cache in the workspace, for the rows of daily work.
import fs from 'node:fs';
import path from 'node:path';
import { checkTrees } from '../check-trees.mjs';
import { race } from '../measure/race.mjs';
import { judge, judgeTimes } from '../targets.mjs';
import { shellPipeline } from '../workspace.mjs';

export const LIBRARY = 'library';
export const CLONE = 'clone';
export const PEER_REPOSITORY = 'peer';

const MEMORY_DISK = '/dev/shm';

export function cloneCommand(workspace, library, target) {
  return { label: 'git clone', argv: ['git', 'clone', '--quiet', `cms::${workspace.at(library)}`, target] };
}

function bytesUnder(directory) {
  const entries = fs.readdirSync(directory, { recursive: true }).map((name) => fs.statSync(path.join(directory, name)));
  return entries.reduce((sum, entry) => sum + (entry.isFile() ? entry.size : 0), 0);
}

function ourSteps(workspace, { vms }) {
  const convert = { label: 'cms convert library', argv: ['cms', 'convert', 'library', vms, workspace.at(LIBRARY)] };
  const clone = cloneCommand(workspace, LIBRARY, CLONE);
  const forget = () => workspace.remove(CLONE, workspace.env.XDG_CACHE_HOME);
  const startAfresh = () => {
    forget();
    workspace.remove(LIBRARY);
  };
  return [
    { label: 'convert and clone', prepare: startAfresh, commands: [convert, clone] },
    { label: 'first clone', prepare: forget, commands: [clone] },
  ];
}

function spoolInMemory({ textBytes }) {
  const room = fs.existsSync(MEMORY_DISK) && fs.statfsSync(MEMORY_DISK);
  return room && room.bavail * room.bsize > 2 * textBytes ? { TMPDIR: MEMORY_DISK } : {};
}

/** cvs-fast-export runs two threads a core by default. It spools every text to TMPDIR, and is faster with that in memory. */
function peerStep(workspace, { rcs, expected }) {
  const script = `(cd "$1" && find . -name '*,v' | cvs-fast-export --quiet) | git fast-import --quiet`;
  const cwd = PEER_REPOSITORY;
  return {
    label: 'cvs-fast-export and checkout',
    prepare: () => workspace.git('.', 'init', '--initial-branch=master', workspace.empty(cwd)),
    commands: [
      {
        label: 'cvs-fast-export | git fast-import',
        argv: shellPipeline(script, rcs),
        cwd,
        env: spoolInMemory(expected),
      },
      { label: 'git checkout', argv: ['git', 'checkout', '--quiet', '--force', 'master'], cwd },
    ],
  };
}

export function conversionRows(bench, shape, input) {
  const { workspace, wants, machine } = bench;
  const timed = ['convert', 'first-clone'].some(wants);
  const withPeer = timed && shape.peer && machine.versions['cvs-fast-export'];
  const peerSteps = withPeer ? [peerStep(workspace, input)] : [];
  workspace.remove(PEER_REPOSITORY);
  const rounds = timed || wants('growth') ? bench : { ...bench, seconds: 0 };
  const [convert, clone, peer] = race(rounds, [...ourSteps(workspace, input), ...peerSteps]);

  bench.progress('checking the trees');
  const checks = [`${checkTrees(workspace, CLONE, input.expected)} trees of our clone match the history`];
  if (peer)
    checks.push(`so do ${checkTrees(workspace, PEER_REPOSITORY, input.expected, { peer: true })} of the peer's`);
  const [ourBytes, rcsBytes] = [workspace.at(LIBRARY), input.rcs].map(bytesUnder);
  const lines = [
    judgeTimes('convert', convert, peer),
    judgeTimes('first-clone', clone, peer),
    judge('size', { ours: ourBytes, peer: rcsBytes, against: 'the RCS files', unit: 'bytes' }),
  ];
  return { lines, ourSteps: [convert, clone], peerSteps: peer ? [peer] : [], checks };
}
