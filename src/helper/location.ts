/** From the URL that Git gives the helper to a library on this machine. */
import { existsSync } from 'node:fs';
import { isAbsolute, join, resolve } from 'node:path';
import { cacheFor } from '../bridge/view/cache.js';
import { CmsError } from '../model/message.js';
import { holdsLibrary } from '../store/store.js';
import { locationOfUrl } from './url.js';
import type { Voice } from './voice.js';

/** Git records a clone's URL as it was typed, and a relative path would be wrong from inside the clone. */
export async function recordAbsoluteUrl(repository: string, remote: string, url: string): Promise<void> {
  if (isAbsolute(locationOfUrl(url)) || resolve(repository) === resolve('.git') || resolve(repository) === resolve())
    return;
  const { spawnGit } = await import('../bridge/git/run-git.js');
  const key = `remote.${remote}.url`;
  const config = ['config', '--file', join(repository, 'config')];
  if (spawnGit([...config, '--get', key]).stdout.toString() !== `cms::${url}\n`) return;
  spawnGit([...config, key, `cms::${resolve(locationOfUrl(url))}`]);
}

/** The library to serve: the one at the path, or for an OpenVMS library its conversion in the cache. */
export async function libraryAt(path: string, writing: boolean, voice: Voice): Promise<string> {
  const directory = resolve(path);
  if (holdsLibrary(directory) || !existsSync(directory)) return directory;
  if (writing) {
    const { findLibraries } = await import('../vms/source/discover.js');
    if ((await findLibraries(directory)).length === 0) return directory;
    throw new CmsError('CONVERTLIB', `${directory} is an OpenVMS library, which Git can only read`, {
      hint: `convert it with "cms convert library ${directory} NEW", then "git remote set-url origin cms::NEW"`,
    });
  }
  const { mirrorOf } = await import('../vms/mirror.js');
  const mirror = await mirrorOf(directory, cacheFor(directory, voice.say), {
    onMessage: voice.say,
    onProgress: ({ stage, done, total }) => voice.show(stage, done, total),
  });
  return mirror ?? directory;
}
