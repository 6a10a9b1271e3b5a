/** Where a user's views are kept. */
import { accessSync, constants, existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, statSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { basename, isAbsolute, join } from 'node:path';
import { CmsError, type CmsMessage, message, messageOf } from '../../model/message.js';
import { adler32, crc32 } from '../../store/checksums.js';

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

/** Two libraries with one key would only rebuild each other's view, so this need not wait for Node's crypto to load. */
function keyOf(path: string): string {
  const sums = [crc32, adler32].map((sum) => sum(Buffer.from(path)).toString(16).padStart(8, '0'));
  return `${basename(path).replace(/\W/g, '_').slice(0, 40)}-${sums.join('')}`;
}

/**
 * The private directory for what is cached of the library or source at `path`. Where that cannot be written, it warns
 * and gives one that lasts as long as this process.
 */
export function cacheFor(path: string, warn: (message: CmsMessage) => void, env = process.env): string {
  const key = keyOf(realpathSync(path));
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
