/** Which library a subcommand is about. */
import { resolve } from 'node:path';
import { Option } from 'commander';
import { isRemote, locationOfUrl } from '../../helper/url.js';
import { Voice } from '../../helper/voice.js';
import { CmsError } from '../../model/message.js';
import type { LibraryOfClone, Visitor } from '../open-library.js';
import { askGit } from './git.js';
import { tell } from './printing.js';

export interface RemoteOptions {
  readonly remote?: string;
}

export interface Remote {
  /** Left out for a library that was given by its place. */
  readonly name?: string;
  /** An absolute directory, or an `ssh://` URL. */
  readonly location: string;
}

type Purpose = 'read' | 'write';

export const VISITOR: Required<Visitor> = { cwd: '.', env: process.env, onWait: (waiting) => tell([waiting]) };

export function remoteOption(): Option {
  return new Option('-r, --remote <remote>', "a remote, or a library's path or URL (default: the clone's CMS remote)");
}

function at(url: string, base: string): string {
  const location = locationOfUrl(url);
  return isRemote(location) ? location : resolve(base, location);
}

function namedRemote(name: string): Remote | undefined {
  const urls = [askGit('remote', 'get-url', '--', name), askGit('remote', 'get-url', '--push', '--all', '--', name)];
  const all = urls.flatMap((lines) => lines?.split('\n') ?? []);
  const url =
    askGit('config', '--get', `remote.${name}.vcs`) === 'cms' ? all[0] : all.find((each) => /^cms:(:|\/\/)/.test(each));
  return url ? { name, location: at(url, askGit('rev-parse', '--show-toplevel') ?? '.') } : undefined;
}

export function currentBranch(): string | undefined {
  return askGit('symbolic-ref', '--quiet', 'HEAD')?.replace(/^refs\/heads\//, '');
}

export function requireClone(): void {
  if (askGit('rev-parse', '--is-inside-work-tree') === 'true') return;
  throw new CmsError('NOTCLONE', 'this is not the work tree of a Git repository', {
    hint: 'run it in a clone; "git clone cms::PATH" makes one',
  });
}

/** The current branch's remote if that is a library, else `origin`, else the first that is; else CMS_LIB. */
export function chooseRemote(given: string | undefined): Remote {
  const names = askGit('remote')?.split('\n').filter(Boolean) ?? [];
  if (given !== undefined) {
    const remote = names.includes(given) ? namedRemote(given) : { location: at(given, '.') };
    if (remote) return remote;
    throw new CmsError('NOREMOTE', `the remote ${given} is not a CMS library`, {
      hint: 'its URL must start with cms::',
    });
  }
  const branch = currentBranch();
  const own = branch && askGit('config', '--get', `branch.${branch}.remote`);
  for (const name of new Set([own, 'origin', ...names])) {
    const remote = name && names.includes(name) && namedRemote(name);
    if (remote) return remote;
  }
  const fallback = process.env.CMS_LIB || process.env.CMS$LIB;
  if (fallback && !fallback.includes(',')) return { location: at(fallback, '.') };
  throw new CmsError('NOREMOTE', 'there is no CMS remote here', {
    hint: 'run this in a clone of a library, add one with "git remote add NAME cms::PATH", or give --remote',
  });
}

/** A clone of an OpenVMS library is served from its conversion in the cache, which can only be read. */
async function placeOf(location: string, purpose: Purpose): Promise<string> {
  if (isRemote(location)) return location;
  const { libraryAt } = await import('../../helper/location.js');
  return libraryAt(location, purpose === 'write', new Voice({ quiet: true, progress: false }));
}

export async function withLibrary<Result>(
  { location }: Remote,
  purpose: Purpose,
  work: (library: LibraryOfClone) => Promise<Result>,
): Promise<Result> {
  const { openForClone } = await import('../open-library.js');
  const library = await openForClone(await placeOf(location, purpose), VISITOR);
  try {
    return await work(library);
  } finally {
    await library.close();
  }
}
