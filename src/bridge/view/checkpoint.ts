/** How far a view has come, and the files that make it a bare repository. */
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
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
const VIEW_VERSION = 1;
const CHECKPOINT = 'checkpoint';
export const COMMITS = 'commits';

const CONFIG = `[core]
\trepositoryformatversion = 0
\tbare = true
\tbigFileThreshold = 16m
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

/** Sizes and times of all the files, which show when one was changed or lost behind our back. */
function sealOf(view: string, text: string, checkpoint: Checkpoint): string {
  const packs = packPaths(view, checkpoint).flatMap((path) => [`${path}.pack`, `${path}.idx`]);
  const files = ['HEAD', 'config', 'packed-refs', COMMITS].map((name) => join(view, name));
  const stamps = [...files, ...packs].map((file) => statSync(file)).map(({ size, mtimeMs }) => `${size}@${mtimeMs}`);
  return `${VIEW_VERSION} ${crc32(Buffer.from(text))} ${readdirSync(join(view, 'refs')).length} ${stamps}`;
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

export function dropCheckpoint(view: string): void {
  rmSync(join(view, CHECKPOINT), { force: true, recursive: true });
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
  const sweep = (directory: string, keep: (name: string) => boolean): void => {
    for (const name of readdirSync(directory)) if (!keep(name)) rmSync(join(directory, name), { recursive: true });
  };
  writeRepository(view, checkpoint);
  sweep(join(view, 'refs'), () => false);
  const text = JSON.stringify(checkpoint);
  replaceFile(join(view, CHECKPOINT), `${text}\n${sealOf(view, text, checkpoint)}\n`, 'utf8');
  sweep(packDirectory(view), (name) => checkpoint.packs.includes(name.replace(/\.(pack|idx)$/, '')));
}
