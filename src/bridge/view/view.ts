/** The view: a bare Git repository that is a pure function of a library's journal, brought up to date on demand. */
import { constants, copyFileSync, chmodSync, lstatSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { CmsError, type CmsMessage, message, messageOf } from '../../model/message.js';
import { Database } from '../../store/database.js';
import { checkJournalEnd } from '../../store/seal.js';
import type { Store } from '../../store/store.js';
import { checkGitVersion } from '../git/run-git.js';
import { isIntact } from '../pack/packs.js';
import type { OnProgress } from '../progress.js';
import { advance, readCommits } from './advance.js';
import {
  type Checkpoint,
  dropCheckpoint,
  LOCK,
  makeDirectories,
  packDirectory,
  packPaths,
  readCheckpoint,
  START,
  writeCheckpoint,
} from './checkpoint.js';
import type { CommitList } from './commit-list.js';
import { joinPacks, joinSmallPacks } from './join-packs.js';
import { soundCheckpoint } from './scrub.js';

export interface ViewOptions {
  readonly onProgress?: OnProgress;
  readonly onWait?: (message: CmsMessage) => void;
}

export interface View extends Checkpoint {
  readonly directory: string;
  readonly commits: CommitList;
}

/** SQLite's file lock stands in for `flock`, which Node lacks: the system frees it when its process dies. */
function locked<Result>(directory: string, { onWait }: ViewOptions, work: () => Result): Result {
  makeDirectories(directory);
  const file = join(directory, LOCK);
  // Nothing is ever written to it.
  const found = lstatSync(file, { throwIfNoEntry: false });
  if (found && (!found.isFile() || found.size > 0 || (found.mode & 0o600) !== 0o600)) {
    rmSync(file, { force: true, recursive: true });
  }
  const waiting = message('I', 'INUSE', `another Git command is updating the view in ${directory}, please wait`);
  const lock = new Database(file, () => onWait?.(waiting));
  try {
    lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    return work();
  } finally {
    lock.close();
  }
}

/** Whether starting afresh could help: not with a damaged library or a full disk. */
function isViewDamage(error: unknown): boolean {
  if (error instanceof CmsError) return ['BADTREE', 'BADOBJECT'].includes(error.ident);
  return messageOf(error).ident !== 'DISKFULL';
}

/**
 * Brings the view up to date and runs `use` on it, while no other process can change it or the library.
 * If either finds the view damaged, it is built afresh and `use` runs again.
 */
export function withView<Result>(
  store: Store,
  directory: string,
  options: ViewOptions & { readonly onePack?: boolean },
  use: (checkpoint: Checkpoint) => Result,
): Result {
  const update = (from: Checkpoint): Result => {
    const current = from !== START && from.journal.seq === store.journal.head().seq;
    let next = current ? from : advance(store, directory, from, options.onProgress);
    if (!options.onePack) next = joinSmallPacks(directory, next);
    else if (from !== START) next = joinPacks(directory, next, 0);
    if (next !== from) writeCheckpoint(directory, next);
    return use(next);
  };
  return store.read(() =>
    locked(directory, options, () => {
      checkJournalEnd(store.database, store.journal);
      const checkpoint = soundCheckpoint(directory);
      try {
        if (checkpoint && store.journal.holds(checkpoint.journal)) return update(checkpoint);
      } catch (error) {
        if (!isViewDamage(error)) throw error;
      }
      checkGitVersion();
      dropCheckpoint(directory);
      return update(START);
    }),
  );
}

/** The view's state, if it is up to date. This takes no lock and touches little. */
export function currentCheckpoint(store: Store, directory: string): Checkpoint | undefined {
  const checkpoint = soundCheckpoint(directory);
  return checkpoint && store.read(() => store.journal.head().hash) === checkpoint.journal.hash ? checkpoint : undefined;
}

/** Brings the view in a directory up to date, or builds it there. */
export function updateView(store: Store, directory: string, options: ViewOptions = {}): View {
  return withView(store, directory, options, (checkpoint) => {
    return { ...checkpoint, directory, commits: readCommits(directory, checkpoint) };
  });
}

/**
 * Copies all of the view's objects into another repository, as one pack whose checksum has been checked. Gives the
 * state copied, and the pack's path without its ending unless the view is empty. `beforeIndex` runs before Git can see it.
 */
export function copyPack(
  store: Store,
  directory: string,
  repository: string,
  options: ViewOptions & { readonly beforeIndex?: (pack: string) => void } = {},
): { checkpoint: Checkpoint; pack: string | undefined } {
  return withView(store, directory, { ...options, onePack: true }, (checkpoint) => {
    const [source] = packPaths(directory, checkpoint);
    if (!source) return { checkpoint, pack: undefined };
    const pack = join(packDirectory(repository), checkpoint.packs[0]);
    const temporary = join(packDirectory(repository), `tmp_pack_${process.pid}`);
    mkdirSync(packDirectory(repository), { recursive: true });
    try {
      for (const suffix of ['pack', 'idx']) {
        if (suffix === 'idx') options.beforeIndex?.(pack);
        copyFileSync(`${source}.${suffix}`, temporary, constants.COPYFILE_FICLONE);
        chmodSync(temporary, 0o444);
        renameSync(temporary, `${pack}.${suffix}`);
      }
    } finally {
      rmSync(temporary, { force: true });
    }
    return { checkpoint, pack };
  });
}

/** After Git failed on the view: has it built afresh next time if a pack is damaged, and says whether one was. */
export function discardIfDamaged(directory: string): boolean {
  return locked(directory, {}, () => {
    const checkpoint = readCheckpoint(directory);
    if (!checkpoint || packPaths(directory, checkpoint).every(isIntact)) return false;
    dropCheckpoint(directory);
    return true;
  });
}
