/** Where a user's views are kept. */
import { createHash } from 'node:crypto';
import { accessSync, constants, existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, statSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { CmsError, type CmsMessage, message, messageOf } from '../../model/message.js';

/** Git refuses a repository of another user, and root must not leave files where their owner cannot replace them. */
function checkUsable(directory: string): void {
  if (!existsSync(directory)) return;
  const found = statSync(directory);
  if (!found.isDirectory()) return;
  if (process.geteuid && found.uid !== process.geteuid()) {
    throw new CmsError('NOPRIV', `${directory} belongs to another user`);
  }
  accessSync(directory, constants.R_OK | constants.W_OK | constants.X_OK);
}

/**
 * The private directory for what is cached of the library or source at `path`. Where that cannot be written, it warns
 * and gives one that lasts as long as this process.
 */
export function cacheFor(path: string, warn: (message: CmsMessage) => void, env = process.env): string {
  const key = createHash('sha256').update(realpathSync(path)).digest('hex').slice(0, 32);
  try {
    const top = env.XDG_CACHE_HOME && isAbsolute(env.XDG_CACHE_HOME) ? env.XDG_CACHE_HOME : join(homedir(), '.cache');
    const directory = join(top, 'git-remote-cms', key);
    mkdirSync(directory, { recursive: true, mode: 0o700 });
    const view = viewIn(directory);
    [directory, view, join(view, 'objects', 'pack')].forEach(checkUsable);
    return directory;
  } catch (error) {
    const because = { ...messageOf(error), severity: 'I' as const, hint: undefined };
    const hint = 'set XDG_CACHE_HOME to a directory that you can write';
    warn(message('W', 'NOCACHE', 'the cache cannot be written, so this is slower than it need be', { because, hint }));
    const directory = mkdtempSync(join(tmpdir(), 'git-remote-cms-'));
    process.once('exit', () => rmSync(directory, { recursive: true, force: true }));
    return directory;
  }
}

export function viewIn(cache: string): string {
  return join(cache, 'view');
}
