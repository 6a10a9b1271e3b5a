/** Looking at the disk. Names found there are bytes, held as Git paths are, since they need not be UTF-8. */
import { type PathLike, existsSync, readdirSync, statSync } from 'node:fs';
import { type GitPath, bytesOf, pathFromText, textOf } from '../../../model/git-names.js';
import { CmsError } from '../../../model/message.js';
import { readChunks } from '../../../store/file-content.js';
import { LIBRARY_FILE } from '../../../store/schema.js';

/** A file below a directory. The directory is the user's choice and may be a link; the path may not pass through one. */
export interface Place {
  readonly directory: string;
  readonly path: GitPath;
}

export function isDirectory(path: PathLike): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
  } catch {
    return false;
  }
}

export function fullPath({ directory, path }: Place): GitPath {
  return `${pathFromText(directory.replace(/\/$/, ''))}/${path}` as GitPath;
}

export function fileAt(place: Place): Buffer {
  return bytesOf(fullPath(place));
}

export function shown(place: Place): string {
  return textOf(fullPath(place));
}

export function parentOf(place: Place): GitPath {
  const full = fullPath(place);
  return full.slice(0, full.lastIndexOf('/') + 1) as GitPath;
}

export function entriesOf(directory: GitPath): GitPath[] {
  return isDirectory(bytesOf(directory)) ? (readdirSync(bytesOf(directory), 'latin1').sort() as GitPath[]) : [];
}

/** An element may have the library file's name too. */
function isDatabase(file: Buffer): boolean {
  if (!existsSync(file)) return false;
  try {
    const [head] = readChunks(file, 15);
    return head.toString('latin1') === 'SQLite format 3';
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EACCES';
  }
}

/** A working file there could take the place of the library itself. */
export function refuseLibraryDirectory(place: Place): void {
  if (!isDatabase(bytesOf(`${parentOf(place)}${LIBRARY_FILE}` as GitPath))) return;
  throw new CmsError('DEFAULTDIR', `${shown(place)} is inside a CMS library`, {
    hint: 'keep working files in another directory',
  });
}
