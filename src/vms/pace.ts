import type { ConversionHooks } from './options.js';

const REPORT_EVERY_MS = 100;

/** Reports progress through one stage: at its start and end, and now and then between. */
export class Pace {
  private done = 0;
  private next = 0;

  constructor(
    private readonly stage: string,
    private readonly total: number,
    private readonly hooks: ConversionHooks,
  ) {}

  advance(count = 1): void {
    const { stage, total, hooks } = this;
    this.done += count;
    if (!hooks.onProgress || (this.done < total && Date.now() < this.next)) return;
    hooks.onProgress({ stage, done: this.done, total });
    this.next = Date.now() + REPORT_EVERY_MS;
  }
}
