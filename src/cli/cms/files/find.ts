/** Finding input files: in any letter case, by wildcard, or by version. */
import { lstatSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { type GitPath, fileNameOf, pathFromText, textOf, withFileName } from '../../../model/git-names.js';
import { CmsError } from '../../../model/message.js';
import { upperCase } from '../../../model/names.js';
import { hasWildcard } from '../../../model/wildcard.js';
import type { Host } from '../session.js';
import { Backups, backupPlace, isBackup } from './backups.js';
import { type Place, entriesOf, fileAt, fullPath, isDirectory, parentOf, shown } from './disk.js';
import { type FileSpec, parseFileSpec } from './file-spec.js';
import { matchesFileName } from './names.js';

export function exists(place: Place): boolean {
  return isDirectory(Buffer.from(parentOf(place), 'latin1')) && !!lstatSync(fileAt(place), { throwIfNoEntry: false });
}

export function notFound(what: string, hint?: string): CmsError {
  return new CmsError('NOFILE', `no input file found: ${what}`, { hint });
}

/** The place itself if something is there, or else the one file beside it that differs only in letter case. */
export function inAnyCase(place: Place): Place {
  if (exists(place)) return place;
  const fold = (name: GitPath): string => upperCase(textOf(name)).replace(/\.$/, '');
  const wanted = fold(fileNameOf(place.path));
  const alike = entriesOf(parentOf(place)).filter((entry) => fold(entry) === wanted);
  return alike.length === 1 ? { ...place, path: withFileName(place.path, alike[0]) } : place;
}

/** `a.c;2` is the second backup, `a.c;-1` the newest, and `a.c;0` the file itself. */
export function findFile({ directory, name = '' }: FileSpec): Place {
  const literal = { directory, path: pathFromText(name) };
  const [, plain, version] = /^(.+);(-?\d*)$/s.exec(name) ?? [];
  if (plain === undefined || exists(literal)) return inAnyCase(literal);
  const place = inAnyCase({ directory, path: pathFromText(plain) });
  const number = Number(version);
  if (!number) return place;
  return backupPlace(place, number > 0 ? number : new Backups().newest(place) + 1 + number);
}

function matchesIn(place: Place, pattern: string, directories: boolean): Place[] {
  const child = (entry: string): Place => ({
    ...place,
    path: (place.path ? `${place.path}/${entry}` : entry) as GitPath,
  });
  if (directories && !hasWildcard(pattern)) return [child(pathFromText(pattern))];
  return entriesOf(fullPath(place))
    .filter((entry) => matchesFileName(pattern, textOf(entry)) && !isBackup(entry))
    .filter((entry) => !entry.startsWith('.') || (pattern.startsWith('.') && entry !== '.git'))
    .map(child)
    .filter((found) => lstatSync(fileAt(found)).isDirectory() === directories);
}

export function isPattern(spec: FileSpec): boolean {
  const { directory, name = '' } = spec;
  const wild = hasWildcard(name) || (hasWildcard(directory) && !isDirectory(directory));
  return wild && !exists({ directory, path: pathFromText(name) });
}

/** As in a shell, a wildcard passes over names that start with a dot. It passes over backups and directories too. */
export function findFiles(spec: FileSpec): Place[] {
  if (!isPattern(spec)) return [findFile(spec)];
  let top = spec.directory;
  while (hasWildcard(top) && !isDirectory(top)) top = resolve(top, '..');
  let places: Place[] = [{ directory: top, path: '' as GitPath }];
  for (const part of relative(top, spec.directory).split('/').filter(Boolean)) {
    places = places.flatMap((place) => matchesIn(place, part, true));
  }
  return places.flatMap((place) => matchesIn(place, spec.name ?? '*', false));
}

/** The files that a parameter's item names, of which there must be one at least. */
export function requireFiles(host: Host, item: string): Place[] {
  const places = findFiles(parseFileSpec(host, item));
  if (places.length === 0) throw notFound(item);
  if (!exists(places[0])) throw notFound(shown(places[0]));
  return places;
}
