import type { OnProgress } from '../bridge/progress.js';
import { type CmsMessage, formatMessage } from '../model/message.js';
import { writeAll } from './pipes.js';

/** What Git was asked to show. */
export interface Verbosity {
  readonly quiet: boolean;
  readonly progress: boolean;
}

const REDRAW_MS = 100;

/** Messages and progress on standard error, in Git's manner. */
export class Voice {
  private drawn = 0;
  private midLine = false;

  constructor(readonly verbosity: Verbosity) {}

  readonly say = (message: CmsMessage): void => {
    if (this.verbosity.quiet && 'SI'.includes(message.severity)) return;
    writeAll(2, `${this.midLine ? '\n' : ''}${formatMessage(message)}\n`);
    this.midLine = false;
  };

  readonly show: OnProgress = (title, done, total) => {
    if (!this.verbosity.progress || total === 0 || (done < total && Date.now() - this.drawn < REDRAW_MS)) return;
    this.drawn = Date.now();
    this.midLine = done < total;
    const percent = String(Math.floor((100 * done) / total)).padStart(3);
    writeAll(2, `${title}: ${percent}% (${done}/${total})${this.midLine ? '\r' : ', done.\n'}`);
  };
}
