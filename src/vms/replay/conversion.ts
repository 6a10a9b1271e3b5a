import type { Stamp, Transaction } from '../../engine/core/transaction.js';
import { Clock } from '../clock.js';
import { decoderFor, type Decoder } from '../format/encoding.js';
import type { ConversionOptions, Reading } from '../options.js';
import { DECODED } from '../plan/apply-listings.js';
import type { Act } from '../plan/memory.js';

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
