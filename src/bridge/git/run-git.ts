/** Runs Git on repositories of our own, out of reach of the user's configuration and of the Git that started us. */
import { spawnSync, type SpawnSyncOptions, type SpawnSyncReturns } from 'node:child_process';
import { CmsError } from '../../model/message.js';

/** GIT_CONFIG_GLOBAL came with this one, and the proc-receive hook with 2.29. */
const OLDEST_GIT = [2, 32];

export function isolatedEnvironment(env: NodeJS.ProcessEnv = process.env): NodeJS.ProcessEnv {
  const kept = Object.entries(env).filter(([name]) => !name.startsWith('GIT_') || name === 'GIT_EXEC_PATH');
  const own = { GIT_CONFIG_NOSYSTEM: '1', GIT_CONFIG_GLOBAL: '/dev/null', GIT_NO_REPLACE_OBJECTS: '1' };
  return { ...Object.fromEntries(kept), ...own };
}

export function spawnGit(args: readonly string[], options: SpawnSyncOptions = {}): SpawnSyncReturns<Buffer> {
  const result = spawnSync('git', args, { env: isolatedEnvironment(), maxBuffer: 1 << 30, ...options });
  const { code } = (result.error ?? {}) as NodeJS.ErrnoException;
  if (code === 'ENOENT') throw new CmsError('NOGIT', 'Git was not found', { hint: 'install it, or put it on PATH' });
  if (result.error && code !== 'EPIPE') throw result.error;
  return result as SpawnSyncReturns<Buffer>;
}

/** Runs a command that must succeed, and gives its output. */
export function runGit(repository: string, args: readonly string[], options: SpawnSyncOptions = {}): Buffer {
  const { status, signal, stdout, stderr } = spawnGit([`--git-dir=${repository}`, ...args], options);
  if (status === 0) return stdout;
  throw new CmsError('GITFAILED', `git ${args[0]} failed: ${stderr?.toString().trim() || signal}`);
}

export function checkGitVersion(): void {
  const version = /(\d+)\.(\d+)\S*/.exec(spawnGit(['--version']).stdout.toString());
  if (!version || (Number(version[1]) - OLDEST_GIT[0] || Number(version[2]) - OLDEST_GIT[1]) >= 0) return;
  throw new CmsError('OLDGIT', `Git ${version[0]} is too old`, {
    hint: `install Git ${OLDEST_GIT.join('.')} or later`,
  });
}
