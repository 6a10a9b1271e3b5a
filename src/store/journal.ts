/**
 * The append-only record of every change to the CMS tables, from which they and the Git view can be rebuilt.
 *
 * An entry's body is a deflated JSON array of lines, and its hash is SHA-256 over the previous hash (in
 * hexadecimal; empty for the first) and the body. A line is one of:
 *
 *     ["table", ...columns]   a row was added or replaced
 *     ["-table", ...key]      a row was deleted
 *     ["@event", value]       something that no table holds
 */
import { createHash } from 'node:crypto';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { damaged } from './damage.js';
import { asBuffer, type Database } from './database.js';

export type JournalLine = [kind: string, ...values: unknown[]];

export interface JournalHead {
  readonly seq: number;
  readonly hash: string;
}

export const JOURNAL_START: JournalHead = { seq: 0, hash: '' };

/** A long transaction is cut into entries of this many lines, so that memory stays bounded. */
const LINES_IN_ENTRY = 4000;

function chain(previous: string, body: Uint8Array): string {
  return createHash('sha256').update(previous).update(body).digest('hex');
}

export class Journal {
  private pending: JournalLine[] = [];

  constructor(private readonly database: Database) {}

  head(): JournalHead {
    const row = this.database.row<[number, string]>('SELECT seq, hash FROM journal ORDER BY seq DESC LIMIT 1');
    return row ? { seq: row[0], hash: row[1] } : JOURNAL_START;
  }

  /** Whether the journal still passes through this point. */
  holds({ seq, hash }: JournalHead): boolean {
    return seq === 0 || this.database.value('SELECT hash FROM journal WHERE seq = ?', seq) === hash;
  }

  append(line: JournalLine): void {
    if (this.pending.push(line) >= LINES_IN_ENTRY) this.flush();
  }

  flush(): void {
    if (this.pending.length === 0) return;
    const body = deflateRawSync(JSON.stringify(this.pending), { level: 1 });
    const { seq, hash } = this.head();
    this.database.run('INSERT INTO journal VALUES (?, ?, ?)', seq + 1, chain(hash, body), body);
    this.pending = [];
  }

  /** Gives a function that forgets the lines appended from now on, to go with an SQL rollback. */
  mark(): () => void {
    const { pending } = this;
    const { length } = pending;
    return () => {
      this.pending = pending.slice(0, length);
    };
  }

  /** The lines of each entry after a point, each checked against the chain. */
  *entriesAfter(start: JournalHead): Generator<JournalLine[]> {
    let previous = start.hash;
    const last = this.head().seq;
    for (let seq = start.seq + 1; seq <= last; seq++) {
      const row = this.database.row<[string, Uint8Array]>('SELECT hash, body FROM journal WHERE seq = ?', seq);
      if (!row) throw damaged(`journal entry ${seq} is missing`);
      if (chain(previous, asBuffer(row[1])) !== row[0]) throw damaged(`journal entry ${seq} does not match its hash`);
      previous = row[0];
      yield JSON.parse(inflateRawSync(row[1]).toString()) as JournalLine[];
    }
  }
}
