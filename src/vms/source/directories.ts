/** Which directory each of several libraries gets in Git. */
import { CmsError } from '../../model/message.js';
import { lowerCase, upperCase } from '../../model/names.js';
import type { LetterCase, Source } from '../options.js';
import { requireLibraries, type LibraryFiles } from './discover.js';

export interface FoundLibrary {
  readonly files: LibraryFiles;
  /** The directory that the user asked for. */
  readonly within: string | undefined;
  /** How many libraries its source holds. */
  readonly among: number;
}

const LIBRARY_FOLDER = /^CMS([-_$]?LIB(RARY)?)?$/i;

export async function findAll(sources: readonly Source[]): Promise<FoundLibrary[]> {
  const found: FoundLibrary[] = [];
  for (const source of sources) {
    const { path, directory } = typeof source === 'string' ? { path: source, directory: undefined } : source;
    const within = directory?.split('/').filter((part) => part !== '' && part !== '.');
    const libraries = await requireLibraries(path);
    found.push(...libraries.map((files) => ({ files, within: within?.join('/'), among: libraries.length })));
  }
  return found;
}

export function inCase(name: string, letterCase: LetterCase): string {
  return letterCase === 'preserve' ? name : letterCase === 'upper' ? upperCase(name) : lowerCase(name);
}

/**
 * A lone library is at the top. Each of several goes under the name of its directory, or of the one above where that
 * is called CMS, as in a VDE tree; where those names clash, under as much of its path as tells them apart.
 */
export function directoriesOf(found: readonly FoundLibrary[], letterCase: LetterCase): string[] {
  const facilities = found.map(({ files: { place } }) =>
    place.length > 1 && LIBRARY_FOLDER.test(place[place.length - 1]) ? place.slice(0, -1) : place,
  );
  const directories = found.map(({ files, within, among }, index) => {
    if (among === 1 && (within !== undefined || found.length === 1)) return within ?? '';
    const rivals = facilities.filter((_, other) => other !== index && found[other].within === within);
    const own = inCase(distinctEnd(facilities[index], rivals) ?? files.place.slice(-2).join('/'), letterCase);
    return within ? `${within}/${own}` : own;
  });
  directories.forEach((directory, index) => {
    const first = directories.indexOf(directory);
    if (first === index) return;
    const both = `${found[first].files.label} and ${found[index].files.label}`;
    throw new CmsError('SAMEDIR', `${both} would both go to the directory "${directory}"`, {
      hint: 'give each library once, as DIRECTORY=SOURCE',
    });
  });
  return directories;
}

function distinctEnd(place: readonly string[], rivals: readonly (readonly string[])[]): string | undefined {
  for (let length = 1; length <= place.length; length++) {
    const end = place.slice(-length).join('/');
    if (rivals.every((rival) => upperCase(rival.slice(-length).join('/')) !== upperCase(end))) return end;
  }
  return undefined;
}
