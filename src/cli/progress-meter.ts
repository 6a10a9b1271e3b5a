import { isatty } from 'node:tty';
import type { Progress } from '../vms/options.js';

/** A run shorter than this shows nothing. */
const QUIET_MS = 1000;
/** Into a log, a line goes this often. */
const LOG_EVERY_MS = 10_000;
const REDRAW_MS = 200;

function formatDuration(milliseconds: number): string {
  const seconds = Math.max(1, Math.round(milliseconds / 1000));
  return seconds < 90 ? `${seconds} s` : `${Math.round(seconds / 60)} min`;
}

/** Shows how far a long run has come and how long its stage will still take: one line, redrawn on a terminal. */
export class ProgressMeter {
  private stage = { name: '', started: 0, doneAtStart: 0 };
  private next: number;
  private onScreen = false;

  constructor(
    private readonly write: (text: string) => void,
    private readonly redraws = isatty(2),
    private readonly now: () => number = Date.now,
  ) {
    this.next = now() + (redraws ? QUIET_MS : LOG_EVERY_MS);
  }

  show({ stage, done, total }: Progress): void {
    const now = this.now();
    if (stage !== this.stage.name) this.stage = { name: stage, started: now, doneAtStart: done };
    if (now < this.next) return;
    this.next = now + (this.redraws ? REDRAW_MS : LOG_EVERY_MS);
    const rate = (done - this.stage.doneAtStart) / (now - this.stage.started);
    const estimate = rate > 0 && done < total ? `, about ${formatDuration((total - done) / rate)} left` : '';
    const line =
      total > 0 ? `${stage}: ${Math.floor((100 * done) / total)}% (${done}/${total})${estimate}` : `${stage}...`;
    this.write(this.redraws ? `\r${line}\x1b[K` : `${line}\n`);
    this.onScreen = this.redraws;
  }

  /** Makes way for other output. */
  clear(): void {
    if (this.onScreen) this.write('\r\x1b[K');
    this.onScreen = false;
  }
}
