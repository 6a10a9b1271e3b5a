/** Finds the OpenVMS libraries in a directory tree or zip archive, whatever a transfer did to their file names. */
import { statSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { CmsError } from '../../model/message.js';
import { foldElementName, upperCase } from '../../model/names.js';
import { filesBelow, type SourceFile } from './source-file.js';
import { filesInZip, isZip } from './zip.js';

export interface LibraryFiles {
  /** The library's directory, for messages. */
  readonly label: string;
  /** The components of its full path. A zip archive counts as a directory, without `.zip`. */
  readonly place: readonly string[];
  readonly control: SourceFile;
  readonly history: SourceFile | undefined;
  /** All that may be delta files, by `fileKey`. Those with one key come likeliest first. */
  readonly deltas: ReadonlyMap<string, readonly SourceFile[]>;
}

/** OpenVMS directories nest eight deep. */
const MAX_DEPTH = 8;
const DELTA_FOLDER = /^CMS[$_]\d+(\.DIR)?$/i;
const VERSION = /;(\d*)$/;

/** An ODS-5 name without its escapes: `A^_B^.C.D` is `A B.C.D`. */
export function unescapeName(name: string): string {
  return name.replace(/\^([0-9A-F]{2}|.)/gi, (_, escaped: string) => {
    if (escaped.length === 2) return String.fromCharCode(parseInt(escaped, 16));
    return escaped === '_' ? ' ' : escaped;
  });
}

/** What a file's name and its element's name share after any transfer. */
export function fileKey(name: string): string {
  return foldElementName(unescapeName(name.replace(VERSION, '')));
}

/** The libraries at or below a path, in order of their paths. None if it is no directory or zip archive. */
export async function findLibraries(source: string): Promise<LibraryFiles[]> {
  const status = statSync(source, { throwIfNoEntry: false });
  const root = resolve(source).split(sep).filter(Boolean);
  const isAtRoot = ({ place }: LibraryFiles): boolean => place.length === root.length;
  if (status?.isDirectory()) {
    const own = librariesAmong(filesBelow(source, 1), root).filter(isAtRoot);
    return own.length ? own : librariesAmong(filesBelow(source, MAX_DEPTH + 1), root);
  }
  if (!status?.isFile() || !isZip(source)) return [];
  const all = librariesAmong(
    await filesInZip(source, status.size),
    root.with(-1, root[root.length - 1].replace(/\.zip[;\d]*$/i, '')),
  );
  return all.some(isAtRoot) ? all.filter(isAtRoot) : all;
}

/** As `findLibraries`, but finding none is an error. */
export async function requireLibraries(source: string): Promise<LibraryFiles[]> {
  const libraries = await findLibraries(source);
  if (libraries.length) return libraries;
  const exists = statSync(source, { throwIfNoEntry: false });
  throw new CmsError('NOTCMSLIB', `${source} ${exists ? 'is not an OpenVMS CMS library' : 'does not exist'}`, {
    hint: 'give the directory that has 01CMS.CMS or 00CMS.CMS, a directory above it, or a zip archive of either',
  });
}

function librariesAmong(files: readonly SourceFile[], root: readonly string[]): LibraryFiles[] {
  const directories = new Map<string, Map<string, SourceFile[]>>();
  for (const file of [...files].sort(likeliestFirst)) {
    const directory = upperCase(directoryOf(file).join('/'));
    const named = directories.get(directory) ?? new Map<string, SourceFile[]>();
    directories.set(directory, named);
    const key = fileKey(file.parts.at(-1) as string);
    if (!named.get(key)?.push(file)) named.set(key, [file]);
  }
  return [...directories.keys()].sort().flatMap((directory) => {
    const deltas = directories.get(directory) as Map<string, SourceFile[]>;
    const newest = (name: string): SourceFile | undefined => deltas.get(name)?.find((file) => !inDeltaFolder(file));
    const [modern, old] = [newest('01CMS.CMS'), newest('00CMS.CMS')];
    const control = modern?.size || !old?.size ? (modern ?? old) : old;
    if (!control) return [];
    const histories = [newest('01CMS.HIS'), newest('00CMS.HIS')];
    if (control === old) histories.reverse();
    const history = histories.find((file) => file?.size);
    return [{ label: labelOf(control), place: [...root, ...directoryOf(control)], control, history, deltas }];
  });
}

function inDeltaFolder(file: SourceFile): boolean {
  return DELTA_FOLDER.test(file.parts.at(-2) ?? '');
}

/** The directory of the library that a file would belong to. */
function directoryOf(file: SourceFile): string[] {
  return file.parts.slice(0, inDeltaFolder(file) ? -2 : -1);
}

function labelOf(control: SourceFile): string {
  return (
    control.label.replace(/\/[^/]*\)$/, ')').replace(/\([^/)]*\.cms[;\d]*\)$|(^|[\\/])[^\\/]*\.cms[;\d]*$/i, '') || '.'
  );
}

/** Those in delta folders, then the highest version. A name without a version is the one that OpenVMS would open. */
function likeliestFirst(a: SourceFile, b: SourceFile): number {
  const version = (file: SourceFile): number => Number(VERSION.exec(file.parts.at(-1) as string)?.[1] || 1e6);
  return Number(inDeltaFolder(b)) - Number(inDeltaFolder(a)) || version(b) - version(a) || (a.label < b.label ? -1 : 1);
}
