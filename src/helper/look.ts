/** Most fetches find nothing new. A look at the library's file tells so, in less time than loading SQLite takes. */
import { closeSync, fstatSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readAt } from '../bridge/pack/read-at.js';
import { cacheFor, viewIn } from '../bridge/view/cache.js';
import type { Checkpoint } from '../bridge/view/checkpoint.js';
import { soundCheckpoint } from '../bridge/view/scrub.js';
import { LIBRARY_FILE } from '../store/schema.js';
import type { Store } from '../store/store.js';
import type { Voice } from './voice.js';

/** SQLite raises the number at this offset with every commit, which covers two commits in one tick of the clock. */
const CHANGE_COUNTER = 24;

function stateOf(library: string): string {
  const descriptor = openSync(join(library, LIBRARY_FILE), 'r');
  try {
    const { dev, ino, size, ctimeMs } = fstatSync(descriptor);
    return [PACKAGE_VERSION, dev, ino, size, ctimeMs, readAt(descriptor, CHANGE_COUNTER, 4).toString('hex')].join(' ');
  } finally {
    closeSync(descriptor);
  }
}

export class Look {
  private readonly file: string;

  private constructor(
    private readonly state: string,
    readonly cache: string,
  ) {
    this.file = join(cache, 'seen');
  }

  /** Must come before the library is opened, so that any later change shows. Nothing if the file cannot be read. */
  static at(library: string, voice: Voice): Look | undefined {
    try {
      return new Look(stateOf(library), cacheFor(library, voice.say));
    } catch {
      // Opening the library gives the proper message.
      return undefined;
    }
  }

  /** The view's state, if the library has not changed since that was found to be current. */
  unchangedView(): Checkpoint | undefined {
    const checkpoint = soundCheckpoint(viewIn(this.cache));
    try {
      return readFileSync(this.file, 'latin1') === `${this.state} ${checkpoint?.journal.hash}` ? checkpoint : undefined;
    } catch {
      return undefined;
    }
  }

  /** With access lists, who asks matters too, so such a library is always opened. */
  remember(store: Store, { journal }: Checkpoint): void {
    if (store.read(() => store.tables.accessLists.count()) > 0) return;
    try {
      writeFileSync(this.file, `${this.state} ${journal.hash}`);
    } catch {
      // The next fetch opens the library.
    }
  }
}
