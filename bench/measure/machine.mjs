// The hardware, and the versions of what takes part.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';

function versionOf(program) {
  const { status, stdout, stderr } = spawnSync(program, ['--version'], { encoding: 'utf8' });
  return status === 0 ? `${stdout}${stderr}`.split('\n')[0] : undefined;
}

export const findGnuTime = () => ['time', 'gtime'].find((name) => /GNU/.test(versionOf(name) ?? ''));

/** A program that is not installed has no version. */
export function describeMachine() {
  const { version } = JSON.parse(fs.readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
  const numberOf = (program) => /\d[\d.]*\d/.exec(versionOf(program) ?? '')?.[0];
  return {
    processor: os.cpus()[0]?.model ?? os.arch(),
    cores: os.availableParallelism(),
    memoryBytes: os.totalmem(),
    system: `${os.type()} ${os.release()} ${os.arch()}`,
    loadAtStart: os.loadavg()[0],
    versions: {
      'git-remote-cms': version,
      Node: process.versions.node,
      Git: numberOf('git'),
      'cvs-fast-export': numberOf('cvs-fast-export'),
    },
  };
}
