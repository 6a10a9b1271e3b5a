/** Runs the user's own Git, with their configuration, in their working directory. */
import type { SpawnSyncReturns } from 'node:child_process';
import { spawnGit } from '../../bridge/git/run-git.js';
import { CmsError } from '../../model/message.js';

export function runUsersGit(
  args: readonly string[],
  env: NodeJS.ProcessEnv = {},
  input?: Buffer,
): SpawnSyncReturns<Buffer> {
  // Looking must not rewrite the index.
  return spawnGit(args, { env: { ...process.env, GIT_OPTIONAL_LOCKS: '0', ...env }, input });
}

/** The output without its last line end, or nothing if Git fails. */
export function askGit(...args: string[]): string | undefined {
  const { status, stdout } = runUsersGit(args);
  return status === 0 ? stdout.toString().replace(/\n$/, '') : undefined;
}

export function gitFailure(command: string, stderr: Buffer): CmsError {
  return new CmsError('GITFAILED', `git ${command} failed: ${stderr.toString().trim().replace(/\s*\n/g, ' ')}`);
}

/** The records of a command that must succeed, one character a byte. They end in NUL under `-z`, and else are lines. */
export function listFromGit<Item extends string>(...args: string[]): Item[] {
  const { status, stdout, stderr } = runUsersGit(args);
  if (status !== 0) throw gitFailure(args[0], stderr);
  return stdout
    .toString('latin1')
    .split(args.includes('-z') ? '\0' : '\n')
    .filter(Boolean) as Item[];
}
