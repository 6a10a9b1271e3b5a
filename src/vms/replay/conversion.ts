import { setImmediate } from 'node:timers/promises';
import type { Stamp, Transaction } from '../../engine/core/transaction.js';
import { Clock } from '../clock.js';
import { decoderFor, type Decoder } from '../format/encoding.js';
import type { ConversionOptions, Reading } from '../options.js';
import { DECODED } from '../plan/apply-listings.js';
import type { Act } from '../plan/memory.js';

const PAUSE_EVERY_MS = 100;

/** Reports progress through one stage, and lets signals in now and then. */
export class Pace {
  private done = 0;
  private next = 0;

  constructor(
    private readonly stage: string,
    private readonly total: number,
    private readonly options: Pick<ConversionOptions, 'onProgress' | 'signal'>,
  ) {}

  /** Counts work done, and tells whether it is time to await `pause`. */
  advance(count = 1): boolean {
    this.done += count;
    return this.done >= this.total || Date.now() >= this.next;
  }

  async pause(): Promise<void> {
    const { stage, done, total, options } = this;
    options.onProgress?.({ stage, done, total });
    await setImmediate();
    options.signal?.throwIfAborted();
    this.next = Date.now() + PAUSE_EVERY_MS;
  }
}

/** What every part of a conversion works with. */
export class Conversion {
  readonly clock: Clock;
  private readonly decoder: Decoder;

  constructor(
    readonly tx: Transaction,
    readonly reading: Reading,
    readonly options: ConversionOptions,
  ) {
    const zones = new Map(tx.tables.authors.all().map(({ user, zone }) => [user, zone]));
    this.clock = new Clock(reading.timezone, (user) => zones.get(user));
    this.decoder = decoderFor(reading.encoding);
  }

  decode(remark: string): string {
    return remark.startsWith(DECODED) ? remark.slice(DECODED.length) : this.decoder(remark);
  }

  stampOf({ user, wall, remark }: Act): Stamp {
    return { user, time: this.clock.timeOf(wall, user), remark: this.decode(remark) };
  }
}
