/**
 * Work is done in a hidden directory and moved into place when it is whole. If the process dies first, a sweeper
 * removes the directory. Should that die too, the next run does, since the name tells whose it was.
 */
import { spawn, type ChildProcess } from 'node:child_process';
import fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { CmsError } from '../model/message.js';
import { isRunning } from '../store/is-running.js';

const PARTIAL = /^\.cms-partial-(\d+)-\w{6}$/;
/** In a staging directory: the names that it had begun to move into a target that existed. */
const MOVING = 'moving';

/** A signal handler could not run during a transaction, nor after SIGKILL. This waits for its input to close. */
const SWEEPER = `
  const [fs, scratch] = [require('node:fs'), process.argv[1]];
  fs.readFileSync(0);
  if (!fs.existsSync(scratch + '/${MOVING}')) fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });`;

export class Staging {
  /** What is put here becomes the target. */
  readonly result: string;
  private readonly sweeper: ChildProcess;

  private constructor(
    private readonly target: string,
    /** For files that are not to be kept. */
    readonly scratch: string,
    private readonly madeParent: string | undefined,
  ) {
    this.result = join(scratch, 'result');
    fs.mkdirSync(this.result);
    this.sweeper = spawn(process.execPath, ['-e', SWEEPER, scratch], {
      detached: true,
      stdio: ['pipe', 'ignore', 'ignore'],
      env: {},
      windowsHide: true,
    });
    // Without a sweeper, the next run cleans up.
    this.sweeper.on('error', () => {});
  }

  /** For a target that is empty or does not exist. One that exists keeps its permissions, and may be a mount point. */
  static for(given: string): Staging {
    const target = resolve(given);
    checkIsEmpty(target);
    const exists = fs.existsSync(target);
    const home = exists ? target : dirname(target);
    const madeParent = fs.mkdirSync(home, { recursive: true });
    const staging = new Staging(target, makeScratch(home), madeParent);
    if (exists) fs.chmodSync(staging.result, fs.statSync(target).mode);
    return staging;
  }

  /** For work that is thrown away. */
  static within(directory: string): Staging {
    return new Staging(directory, makeScratch(resolve(directory)), undefined);
  }

  /** `last` is the entry that makes the target what it is, where the entries must be moved one at a time. */
  publish(last: string): void {
    const { target, scratch, result } = this;
    checkIsEmpty(target);
    if (dirname(scratch) === target) {
      const names = fs.readdirSync(result).filter((name) => name !== last);
      fs.writeFileSync(join(scratch, MOVING), JSON.stringify({ names, last }));
      for (const name of [...names, last]) fs.renameSync(join(result, name), join(target, name));
    } else {
      try {
        fs.renameSync(result, target);
      } catch (error) {
        checkIsEmpty(target);
        throw error;
      }
    }
    syncToDisk(dirname(scratch));
  }

  /** Removes all that was not published. */
  discard(): void {
    try {
      clearAway(this.scratch);
    } finally {
      // It is blocked in a read, so a handler that some tool has preloaded into it would never see a gentler signal.
      this.sweeper.kill('SIGKILL');
    }
    try {
      for (
        let made = dirname(this.scratch);
        this.madeParent && made.startsWith(this.madeParent);
        made = dirname(made)
      ) {
        fs.rmdirSync(made);
      }
    } catch {
      // It is not empty: the target is in it.
    }
  }
}

/** What is in a directory, leaving out the work of conversions. */
export function entriesOf(directory: string): string[] {
  const names = fs.readdirSync(directory);
  const moved = names.filter((name) => PARTIAL.test(name)).flatMap((name) => halfMoved(join(directory, name)));
  return names.filter((name) => !PARTIAL.test(name) && !moved.includes(name));
}

export function checkIsEmpty(target: string): void {
  const status = fs.statSync(target, { throwIfNoEntry: false });
  if (!status || (status.isDirectory() && entriesOf(target).length === 0)) return;
  throw new CmsError('NOTEMPTY', `${target} ${status.isDirectory() ? 'is not empty' : 'is not a directory'}`, {
    hint: 'give an empty or new directory',
  });
}

function makeScratch(home: string): string {
  for (const name of fs.readdirSync(home)) {
    const owner = PARTIAL.exec(name)?.[1];
    const isOurs =
      owner && fs.lstatSync(join(home, name), { throwIfNoEntry: false })?.uid === (process.getuid?.() ?? 0);
    if (isOurs && !isRunning(Number(owner))) clearAway(join(home, name));
  }
  return fs.mkdtempSync(join(home, `.cms-partial-${process.pid}-`));
}

/** The entries that a move which never finished has left beside its staging directory. */
function halfMoved(scratch: string): string[] {
  try {
    const { names, last } = JSON.parse(fs.readFileSync(join(scratch, MOVING), 'utf8')) as {
      names: string[];
      last: string;
    };
    const waiting = new Set(fs.readdirSync(join(scratch, 'result')));
    return waiting.has(last) ? names.filter((name) => !waiting.has(name)).map((name) => basename(name)) : [];
  } catch {
    return [];
  }
}

function clearAway(scratch: string): void {
  const remove = (path: string): void => fs.rmSync(path, { recursive: true, force: true, maxRetries: 3 });
  const present = new Set(fs.readdirSync(dirname(scratch)));
  for (const name of halfMoved(scratch)) if (present.has(name)) remove(join(dirname(scratch), name));
  remove(join(scratch, MOVING));
  remove(scratch);
}

/** For a file, or for the names in a directory. */
export function syncToDisk(path: string): void {
  if (process.platform === 'win32') return;
  const descriptor = fs.openSync(path, 'r');
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}
