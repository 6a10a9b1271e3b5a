/** How far a view has come, and the files that make it a bare repository. */
import { lstatSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ObjectId, RefName } from '../../model/git-names.js';
import { crc32 } from '../../store/checksums.js';
import { type JournalHead, JOURNAL_START } from '../../store/journal.js';

export interface ViewRef {
  readonly name: RefName;
  readonly oid: ObjectId;
  /** What it leads to, if it is a tag object. */
  readonly peeled?: ObjectId;
}

export interface Checkpoint {
  readonly journal: JournalHead;
  /** The last row of the library's objects that is in a pack. */
  readonly objects: number;
  readonly commitsCrc: number;
  /** Oldest first. */
  readonly packs: readonly string[];
  /** In order of name. */
  readonly refs: readonly ViewRef[];
  readonly head: RefName;
}

export const START: Checkpoint = {
  journal: JOURNAL_START,
  objects: 0,
  commitsCrc: 0,
  packs: [],
  refs: [],
  head: 'refs/heads/main' as RefName,
};

/** Raise it when a view of the old kind should be built afresh. */
const VIEW_VERSION = 2;
const CHECKPOINT = 'checkpoint';
export const COMMITS = 'commits';
export const LOCK = 'lock';
const GIT_FILES = ['HEAD', 'config', 'packed-refs'];

const LAYOUT: Record<string, { files: string[]; directories: string[] }> = {
  '.': { files: [...GIT_FILES, CHECKPOINT, COMMITS, LOCK], directories: ['objects', 'refs'] },
  objects: { files: [], directories: ['pack'] },
  refs: { files: [], directories: [] },
};

const CONFIG = `[core]
\trepositoryformatversion = 0
\tbare = true
\tbigFileThreshold = 16m
\tpackedGitWindowSize = 32m
\tpackedGitLimit = 256m
[uploadpack]
\tallowFilter = true
\tallowAnySHA1InWant = true
`;

export function packDirectory(repository: string): string {
  return join(repository, 'objects', 'pack');
}

export function packPaths(view: string, { packs }: Checkpoint): string[] {
  return packs.map((name) => join(packDirectory(view), name));
}

/**
 * Shows when a file was changed, lost or added behind our back. Packs are too large to read each time, so they go by
 * their change time, which no program can set back. Linking a pack elsewhere changes it too.
 */
function sealOf(view: string, text: string, checkpoint: Checkpoint): string {
  const packs = packPaths(view, checkpoint).flatMap((path) => [`${path}.pack`, `${path}.idx`]);
  const stamps = [join(view, COMMITS), ...packs].map((file) => statSync(file));
  const sum = GIT_FILES.reduce((crc, name) => crc32(readFileSync(join(view, name)), crc), crc32(Buffer.from(text)));
  return `${VIEW_VERSION} ${sum} ${straysIn(view).length} ${stamps.map(({ size, ctimeMs }) => `${size}@${ctimeMs}`)}`;
}

/** What does not belong in a view. Git would obey some of it: a loose ref, a list of shallow commits, alternates. */
function straysIn(view: string): string[] {
  return Object.entries(LAYOUT).flatMap(([directory, { files, directories }]) =>
    readdirSync(join(view, directory), { withFileTypes: true })
      .filter((entry) => !(entry.isDirectory() ? directories : entry.isFile() ? files : []).includes(entry.name))
      .map(({ name }) => join(view, directory, name)),
  );
}

function remove(path: string): void {
  rmSync(path, { force: true, recursive: true });
}

/** Makes the directories of a view, removing anything else that has taken the place of one. */
export function makeDirectories(view: string): void {
  for (const directory of [view, join(view, 'refs'), join(view, 'objects'), packDirectory(view)]) {
    if (lstatSync(directory, { throwIfNoEntry: false })?.isDirectory() === false) remove(directory);
    mkdirSync(directory, { recursive: true, mode: 0o700 });
  }
}

/** Nothing if there is none, or if it or a file that it vouches for is not as it was left. */
export function readCheckpoint(view: string): Checkpoint | undefined {
  try {
    const [text, seal] = readFileSync(join(view, CHECKPOINT), 'utf8').split('\n');
    const checkpoint = JSON.parse(text) as Checkpoint;
    return sealOf(view, text, checkpoint) === seal ? checkpoint : undefined;
  } catch {
    return undefined;
  }
}

/** Readies a view for being built afresh. Its packs and refs stay until then, since a Git may be reading them. */
export function dropCheckpoint(view: string): void {
  const packs = readdirSync(packDirectory(view), { withFileTypes: true });
  const unusable = packs.filter((entry) => !entry.isFile() || !entry.name.startsWith('pack-'));
  for (const name of [CHECKPOINT, COMMITS]) remove(join(view, name));
  for (const { name } of unusable) remove(join(packDirectory(view), name));
  straysIn(view).forEach(remove);
}

function replaceFile(file: string, text: string, encoding: BufferEncoding): void {
  writeFileSync(`${file}.new`, text, encoding);
  renameSync(`${file}.new`, file);
}

/** Makes a directory a bare repository with these refs. */
export function writeRepository(repository: string, { refs, head }: Pick<Checkpoint, 'refs' | 'head'>): void {
  mkdirSync(join(repository, 'refs'), { recursive: true });
  const lines = refs.map(({ name, oid, peeled }) => `${oid} ${name}\n${peeled ? `^${peeled}\n` : ''}`);
  const traits = '# pack-refs with: peeled fully-peeled sorted \n';
  replaceFile(join(repository, 'packed-refs'), traits + lines.join(''), 'latin1');
  replaceFile(join(repository, 'HEAD'), `ref: ${head}\n`, 'latin1');
  replaceFile(join(repository, 'config'), CONFIG, 'latin1');
}

/** Publishes the refs, then the checkpoint, then removes what is left over: a Git at work never misses an object. */
export function writeCheckpoint(view: string, checkpoint: Checkpoint): void {
  writeRepository(view, checkpoint);
  straysIn(view).forEach(remove);
  const text = JSON.stringify(checkpoint);
  replaceFile(join(view, CHECKPOINT), `${text}\n${sealOf(view, text, checkpoint)}\n`, 'utf8');
  for (const name of readdirSync(packDirectory(view))) {
    if (!checkpoint.packs.includes(name.replace(/\.(pack|idx)$/, ''))) remove(join(packDirectory(view), name));
  }
}
