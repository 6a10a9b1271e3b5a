/** A consistent, verified copy of a library that may be in use. The copy is itself a library. */
import * as fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { CmsError, message } from '../model/message.js';
import { isRunning } from './is-running.js';
import { LIBRARY_FILE } from './schema.js';
import { Store } from './store.js';
import { verifyStore } from './verify.js';

export interface Backup {
  readonly directory: string;
  readonly bytes: number;
}

/** Where the copy is made, inside the target. */
const STAGING = /^\.backup-(\d+)$/;

/** A directory with this process's own number was left by an earlier one. */
function isAnotherAtWork(pid: number): boolean {
  return pid !== process.pid && isRunning(pid);
}

/** Throws unless the directory is empty, once what a killed backup left is gone. */
function clearTarget(directory: string): void {
  const names = fs.readdirSync(directory);
  const isLeftOver = (name: string): boolean => STAGING.test(name) && !isAnotherAtWork(Number(STAGING.exec(name)?.[1]));
  if (!names.every(isLeftOver)) {
    throw new CmsError('NOTEMPTY', `${directory} is not empty`, { hint: 'a backup needs a new or empty directory' });
  }
  for (const name of names) fs.rmSync(join(directory, name), { recursive: true, force: true });
}

function sync(path: string): void {
  const descriptor = fs.openSync(path, 'r');
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function checkCopy(staging: string, source: string): void {
  const copy = Store.open(staging);
  try {
    const [fault] = verifyStore(copy);
    if (!fault) return;
    throw new CmsError('NOBACKUP', `the copy of ${source} failed verification, and was not kept`, {
      because: message('E', 'BADLIB', fault.text),
      hint: 'keep your earlier backups, and run "cms verify" on the library',
    });
  } finally {
    copy.close();
  }
}

/** Writers wait only while the copy is taken. The library appears in `target` whole and durable, or not at all. */
export function backUp(store: Store, target: string): Backup {
  const directory = resolve(target);
  const firstMade = fs.mkdirSync(directory, { recursive: true });
  clearTarget(directory);
  const staging = join(directory, `.backup-${process.pid}`);
  const copy = join(staging, LIBRARY_FILE);
  const file = join(directory, LIBRARY_FILE);
  try {
    fs.mkdirSync(staging, { mode: 0o700 });
    store.database.copyTo(copy);
    checkCopy(staging, store.directory);
    fs.chmodSync(copy, (fs.statSync(store.database.file).mode & 0o666) | 0o600);
    sync(copy);
    fs.renameSync(copy, file);
  } finally {
    fs.rmSync(staging, { recursive: true, force: true });
  }
  for (let made = directory; ; made = dirname(made)) {
    sync(made);
    if (firstMade === undefined || made === dirname(firstMade)) break;
  }
  return { directory, bytes: fs.statSync(file).size };
}
