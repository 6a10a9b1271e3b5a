/** The libraries that commands work on. */
import { resolve } from 'node:path';
import { splitList } from '../../dcl/words.js';
import { CmsError } from '../../model/message.js';
import { libraryOfClone } from '../clone-remote.js';
import { type OpenLibrary, isRemote } from '../open-library.js';
import { MAX_TRANSLATIONS, absolutePath, logicalName } from './files/file-spec.js';
import { isDirectory } from './files/disk.js';
import type { Host, Session } from './session.js';
import { recall } from './state.js';

export interface SearchList {
  /** Absolute directories and URLs. */
  readonly locations: readonly string[];
  /** What outranks the remembered list, if something does. */
  readonly setBy?: string;
}

/** A bare word is a logical name only if no directory has that name, and its value looks like a place. */
function translation(host: Host, spec: string): string | undefined {
  const [, name, colon] = /^([\w$]+)(:?)$/.exec(spec) ?? [];
  const value = name && logicalName(host, name);
  return value && (colon || (/[/[:,]/.test(value) && !isDirectory(resolve(host.cwd, name)))) ? value : undefined;
}

/** What directories, URLs and logical names stand for. A logical name may itself be a list. */
export function locationsOf(host: Host, specs: readonly string[], depth = 0): string[] {
  const locations = specs.flatMap((written) => {
    const spec = written.replace(/^cms::/, '');
    if (isRemote(spec)) return [spec];
    const value = depth < MAX_TRANSLATIONS ? translation(host, spec) : undefined;
    return value ? locationsOf(host, itemsOf(value), depth + 1) : [absolutePath(host, spec)];
  });
  return [...new Set(locations)];
}

function itemsOf(list: string): string[] {
  return list.startsWith('/') && isDirectory(list) ? [list] : splitList(list).filter((item) => item !== '');
}

/** The list as the next run of `cms` will find it. */
export function lastingSearchList(host: Host): SearchList {
  const variable = ['CMS_LIB', 'CMS$LIB'].find((name) => host.env[name]);
  if (variable) return { locations: locationsOf(host, itemsOf(host.env[variable]!)), setBy: variable };
  const remote = libraryOfClone(host.cwd);
  return remote ? { locations: [remote], setBy: "this clone's remote" } : { locations: recall(host, 'search-list') };
}

export function searchList(session: Session): SearchList {
  return session.chosen ? { locations: session.chosen } : lastingSearchList(session);
}

export function requireLocations(session: Session): readonly string[] {
  const { locations } = searchList(session);
  if (locations.length > 0) return locations;
  throw new CmsError('UNDEFLIB', 'library is undefined', {
    hint: 'choose one with "cms set library DIRECTORY", or set CMS_LIB',
  });
}

export async function openAll(session: Session, locations = requireLocations(session)): Promise<OpenLibrary[]> {
  const libraries = [];
  for (const location of locations) libraries.push(await session.open(location));
  return libraries;
}
