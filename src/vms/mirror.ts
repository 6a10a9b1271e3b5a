/** The converted library in the cache, behind `git clone cms::SOURCE` on an OpenVMS library. */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, realpathSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CmsError, message } from '../model/message.js';
import { holdsLibrary } from '../store/store.js';
import type { ConversionHooks } from './options.js';
import { findLibraries, type LibraryFiles } from './source/discover.js';

/**
 * The directory of a library converted from `source`, caught up with it; nothing if the source is no OpenVMS library,
 * zip archive of one, or directory above one. Several processes may call this at once.
 */
export async function mirrorOf(
  source: string,
  cacheDirectory: string,
  hooks: ConversionHooks,
): Promise<string | undefined> {
  const libraries = await findLibraries(source);
  if (libraries.length === 0) return undefined;
  const home = join(cacheDirectory, createHash('sha256').update(realpathSync(source)).digest('hex').slice(0, 32));
  const [mirror, stampFile] = [join(home, 'library'), join(home, 'stamp')];
  const stamp = stampOf(libraries);
  if (holdsLibrary(mirror) && existsSync(stampFile) && readFileSync(stampFile, 'latin1') === stamp) return mirror;
  mkdirSync(home, { recursive: true, mode: 0o700 });
  await refresh(source, mirror, hooks);
  writeFileSync(stampFile, stamp);
  return mirror;
}

function stampOf(libraries: readonly LibraryFiles[]): string {
  const hash = createHash('sha256');
  for (const { deltas } of libraries) {
    for (const files of deltas.values()) for (const { parts, stamp } of files) hash.update(`${parts} ${stamp}\n`);
  }
  return hash.digest('hex');
}

async function refresh(source: string, mirror: string, hooks: ConversionHooks): Promise<void> {
  const { convertLibrary } = await import('./convert.js');
  const options = { ...hooks, user: 'GIT' };
  const existed = existsSync(mirror);
  try {
    await convertLibrary(source, mirror, options);
    return;
  } catch (error) {
    if (!(error instanceof CmsError)) throw error;
    const lostRace = error.ident === 'NOTEMPTY' && !existed;
    if (!lostRace) await startAgain(mirror, error, hooks);
  }
  await convertLibrary(source, mirror, options);
}

/** Where the cache cannot be caught up, it goes. A fault of the source is the user's to see. */
async function startAgain(mirror: string, error: CmsError, hooks: ConversionHooks): Promise<void> {
  const { NOT_A_NEWER_COPY } = await import('./plan/pairing.js');
  const { Staging } = await import('./staging.js');
  const cacheIsBroken =
    error.detail.args?.file === undefined && ['BADLIB', 'NOTCMSLIB', 'NOTEMPTY'].includes(error.ident);
  if (!existsSync(mirror) || !(cacheIsBroken || NOT_A_NEWER_COPY.includes(error.ident))) throw error;
  const text = 'converting the library afresh, so commits may get new ids';
  hooks.onMessage?.(message('W', 'RECONVERT', text, { because: { ...error.detail, hint: undefined } }));
  const bin = Staging.within(join(mirror, '..'));
  try {
    renameSync(mirror, bin.result);
  } catch (failure) {
    if ((failure as NodeJS.ErrnoException).code !== 'ENOENT') throw failure;
  } finally {
    bin.discard();
  }
}
