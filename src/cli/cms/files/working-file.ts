/** Which file on disk goes with which element. */
import { isAbsolute, join, relative } from 'node:path';
import type { ReservedFile } from '../../../engine/api/index.js';
import { type GitPath, fileNameOf, pathFromText, textOf } from '../../../model/git-names.js';
import { hasWildcard } from '../../../model/wildcard.js';
import type { OpenLibrary } from '../../open-library.js';
import type { Host } from '../session.js';
import { type Place, shown } from './disk.js';
import { type FileSpec, parseFileSpec } from './file-spec.js';
import { exists, findFile, findFiles, inAnyCase, isPattern } from './find.js';
import { refuseLinksOnTheWay } from './input.js';
import { fillMatching, fillStars } from './names.js';

/** Whether /INPUT or /DELETE names one file, as against a directory or a wildcard. */
export function namesOneFile(spec: FileSpec | undefined): boolean {
  return spec?.name !== undefined && !isPattern(spec);
}

/**
 * The file of an element: at its path, or where /INPUT or /DELETE says. A file in another letter case, or straight in
 * the directory, will do, unless that is the file of another element.
 */
export async function workingFile(
  host: Host,
  library: OpenLibrary,
  { element, path }: Pick<ReservedFile, 'element' | 'path'>,
  spec: FileSpec = { directory: host.cwd },
): Promise<Place> {
  const { directory, name } = spec;
  if (namesOneFile(spec)) return findFile(spec);
  const flat = (name ? fillStars(pathFromText(name), fileNameOf(path)) : fileNameOf(path)) as GitPath;
  const usual = { directory, path: name && name !== '*.*' ? flat : path };
  refuseLinksOnTheWay(usual);
  if (exists(usual)) return usual;
  const others = directory === host.cwd ? [usual] : [usual, { directory, path: flat }];
  for (const place of others.map(inAnyCase).filter(exists)) {
    const { names } = await library.resolve({ kind: 'element', expression: [textOf(place.path)] });
    if (names.every((other) => other === element)) return place;
  }
  return usual;
}

export interface NewFile {
  /** The element's name as typed, which becomes its path in Git. */
  readonly name: string;
  /** Left out if a wildcard matched nothing. */
  readonly place?: Place;
}

/** A file below the working directory keeps its directories, and any other only its name. */
function nameOf({ cwd }: Host, place: Place): string {
  const below = relative(cwd, shown(place));
  return below === '' || /^\.\.($|\/)/.test(below) || isAbsolute(below) ? textOf(fileNameOf(place.path)) : below;
}

function fromInput(item: string, input: FileSpec): NewFile[] {
  const slash = item.lastIndexOf('/') + 1;
  const [folder, pattern] = [item.slice(0, slash).replace(/^(\.\/)+/, ''), item.slice(slash)];
  if (!hasWildcard(pattern)) {
    const name = fillStars(input.name ?? '*', pattern);
    const nested = findFile({ directory: join(input.directory, folder), name });
    return [{ name: folder + pattern, place: !input.name && exists(nested) ? nested : findFile({ ...input, name }) }];
  }
  return findFiles({ directory: input.directory, name: input.name ?? pattern }).flatMap((place) => {
    const name = fillMatching(pattern, textOf(fileNameOf(place.path)));
    return name === undefined ? [] : [{ name: folder + name, place }];
  });
}

/** The files that one item of CREATE ELEMENT stands for. */
export function newFiles(host: Host, item: string, input: FileSpec | undefined): NewFile[] {
  const spec = parseFileSpec(host, item);
  const places = (): Place[] => (spec.name ? findFiles(spec) : [findFile({ ...spec, name: '.' })]);
  const found = input ? fromInput(item, input) : places().map((place) => ({ name: nameOf(host, place), place }));
  return found.length > 0 ? found : [{ name: item }];
}
