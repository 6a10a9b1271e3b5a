/** Writes a generation's file below a directory: never outside it, never through a symbolic link, never half. */
import * as fs from 'node:fs';
import { bufferOf, chunksOf, type Content } from '../../model/content.js';
import { bytesOf, type GitPath, isForbiddenComponent, MODE, textOf } from '../../model/git-names.js';
import { CmsError } from '../../model/message.js';

export interface WriteOptions {
  /** Git's mode. A submodule is an empty directory, as in a checkout. */
  readonly mode?: number;
  readonly revised?: number;
  /** Called before something at the path is replaced, with the new file complete beside it. It may move the old away. */
  readonly displace?: (existing: Buffer, replacement: Buffer) => void;
}

function below(directory: Buffer, name: string): Buffer {
  return Buffer.concat([directory, bytesOf(`/${name}` as GitPath)]);
}

const SHARED_BY_GROUP = 0o2020;

/** Below a directory that a group shares, the next member must be able to write too, whatever this one's umask. */
function makeDirectory(parent: Buffer, directory: Buffer): void {
  if (fs.mkdirSync(directory, { recursive: true }) === undefined) return;
  if ((fs.statSync(parent).mode & SHARED_BY_GROUP) !== SHARED_BY_GROUP) return;
  fs.chmodSync(directory, fs.statSync(directory).mode | 0o070);
}

/** The real directories from the top down to the file's own. Undefined if one is missing and is not to be made. */
function descend(top: string, path: GitPath, make: boolean): Buffer[] | undefined {
  const parts = path.split('/');
  if (parts.some(isForbiddenComponent)) throw new CmsError('ILLPATH', `${textOf(path)} is not a safe path to write`);
  const directories: Buffer[] = [Buffer.from(top)];
  for (const part of parts.slice(0, -1)) {
    const directory = below(directories[directories.length - 1], part);
    const found = fs.lstatSync(directory, { throwIfNoEntry: false });
    if (!found?.isDirectory() && !make) return undefined;
    if (!found) makeDirectory(directories[directories.length - 1], directory);
    else if (!found.isDirectory()) {
      const what = found.isSymbolicLink() ? 'a symbolic link' : 'a file';
      throw new CmsError('OPENOUT', `cannot write ${textOf(path)}: ${directory} is ${what}`, { hint: 'move it away' });
    }
    directories.push(directory);
  }
  return directories;
}

function writeNew(file: Buffer, content: Content, { mode, revised }: WriteOptions): void {
  if (mode === MODE.symlink) return fs.symlinkSync(bufferOf(content), file);
  const descriptor = fs.openSync(file, 'wx', mode === MODE.executable ? 0o777 : 0o666);
  try {
    for (const chunk of chunksOf(content)) fs.writeFileSync(descriptor, chunk);
    if (revised !== undefined) fs.futimesSync(descriptor, new Date(), new Date(revised));
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Gives the full name of what it wrote. */
export function writeInside(top: string, path: GitPath, content: Content, options: WriteOptions = {}): Buffer {
  const directory = descend(top, path, true)?.pop() as Buffer;
  const target = below(Buffer.from(top), path);
  const existing = fs.lstatSync(target, { throwIfNoEntry: false });
  if (options.mode === MODE.submodule) {
    if (!existing?.isDirectory()) fs.mkdirSync(target);
    return target;
  }
  const temporary = below(directory, `.cms-${process.pid}-${Date.now().toString(36)}.tmp`);
  try {
    writeNew(temporary, content, options);
    if (existing?.isDirectory()) fs.rmdirSync(target);
    else if (existing) options.displace?.(target, temporary);
    fs.renameSync(temporary, target);
  } catch (error) {
    if (fs.lstatSync(temporary, { throwIfNoEntry: false })) fs.unlinkSync(temporary);
    const failure = error as NodeJS.ErrnoException;
    if (failure.code === 'ENOTEMPTY') failure.code = 'EISDIR';
    if (failure.syscall) failure.path = target.toString();
    throw error;
  }
  return target;
}

/** Removes a file if it is there, and the directories that this leaves empty. */
export function removeInside(top: string, path: GitPath): void {
  const directories = descend(top, path, false);
  const target = below(Buffer.from(top), path);
  const existing = directories && fs.lstatSync(target, { throwIfNoEntry: false });
  if (!existing) return;
  if (existing.isDirectory()) directories.push(target);
  else fs.unlinkSync(target);
  for (const directory of directories.slice(1).reverse()) {
    if (fs.readdirSync(directory).length > 0) return;
    fs.rmdirSync(directory);
  }
}
