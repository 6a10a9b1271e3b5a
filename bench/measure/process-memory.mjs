// Peak memory of our processes and of Git's, apart, from Linux's /proc. Watching takes time, so such a run is not timed.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { commandFailure } from '../workspace.mjs';

const INTERVAL = 10;

export const WATCH_METHOD =
  `Memory by program is the highest VmHWM in /proc among the processes of a push, read every ${INTERVAL} ms in a ` +
  'run of its own. Ours are those that run Node: the helper and the hook.';

export const canWatchMemory = () => fs.existsSync('/proc/self/status');

/** Gives undefined if the process has ended, or is someone else's. */
function inspect(pid) {
  try {
    const program = path.basename(fs.readlinkSync(`/proc/${pid}/exe`));
    const status = fs.readFileSync(`/proc/${pid}/status`, 'latin1');
    const field = (name) => Number(new RegExp(`^${name}:\\s*(\\d+)`, 'm').exec(status)?.[1] ?? 0);
    return { pid: Number(pid), program, parent: field('PPid'), peakBytes: 1024 * field('VmHWM') };
  } catch {
    return undefined;
  }
}

function processTree(root) {
  const pids = fs.readdirSync('/proc').filter((name) => /^\d+$/.test(name));
  const all = pids.map(inspect).filter(Boolean);
  const tree = all.filter(({ pid }) => pid === root);
  for (const { pid } of tree) tree.push(...all.filter(({ parent }) => parent === pid));
  return tree;
}

/** Runs a command that must succeed. Gives `{ ours, git }` in bytes. */
export async function watchMemory(workspace, command) {
  const [program, ...args] = command.argv;
  const child = spawn(program, args, { ...workspace.spawnOptions(command), stdio: ['ignore', 'ignore', 'pipe'] });
  const peaks = { ours: 0, git: 0 };
  const timer = setInterval(() => {
    for (const each of processTree(child.pid)) {
      const owner = each.program === path.basename(process.execPath) ? 'ours' : 'git';
      peaks[owner] = Math.max(peaks[owner], each.peakBytes);
    }
  }, INTERVAL);
  const ended = Promise.all([once(child, 'close'), text(child.stderr)]);
  const [[status, signal], errors] = await ended.finally(() => clearInterval(timer));
  if (status !== 0) throw commandFailure(command, signal ?? status, errors);
  return peaks;
}
