import { lowerCase } from '../../model/names.js';
import { offsetAt } from '../../model/time.js';
import type { Stamp, Transaction } from './transaction.js';

/** Git has no dates before 1970, and some of its tools none after 2099. The margin leaves room for any zone. */
export const EARLIEST_GIT_TIME = Date.UTC(1970, 0, 2);
export const LATEST_GIT_TIME = Date.UTC(2099, 11, 30);

function clean(text: string): string {
  return text.replace(/[<>\x00-\x1f\x7f-\x9f]/g, '').trim();
}

/** An author or tagger as Git writes it, by the author map and time zone that the library has now. */
export function signatureOf(tx: Transaction, { user, time }: Stamp): string {
  const author = tx.tables.authors.get(user);
  const name = clean(author?.name ?? '') || clean(user) || 'UNKNOWN';
  const email = clean(author?.email ?? `${lowerCase(user)}@cms.invalid`);
  const clamped = Math.min(Math.max(time, EARLIEST_GIT_TIME), LATEST_GIT_TIME);
  const offset = offsetAt(clamped, author?.zone ?? tx.attributes.timezone ?? 'UTC');
  const hoursAndMinutes = Math.trunc(Math.abs(offset) / 60) * 100 + (Math.abs(offset) % 60);
  const zone = `${offset < 0 ? '-' : '+'}${String(hoursAndMinutes).padStart(4, '0')}`;
  return `${name} <${email}> ${Math.floor(clamped / 1000)} ${zone}`;
}
