/** The libraries that commands work on. */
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

/** What directories, URLs and logical names stand for. A logical name may itself be a list. */
export function locationsOf(host: Host, specs: readonly string[], depth = 0): string[] {
  const locations = specs.flatMap((written) => {
    const spec = written.replace(/^cms::/, '');
    if (isRemote(spec)) return [spec];
    const value = /^[\w$]+:?$/.test(spec) ? logicalName(host, spec.replace(':', '')) : undefined;
    const translates =
      value && depth < MAX_TRANSLATIONS && (spec.endsWith(':') || !isDirectory(absolutePath(host, spec)));
    return translates ? locationsOf(host, itemsOf(value), depth + 1) : [absolutePath(host, spec)];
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
