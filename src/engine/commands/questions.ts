import { createHash } from 'node:crypto';
import { printable } from '../../model/printable.js';
import type { Question, Request } from '../api/index.js';

/** The questions of one command, and the answers that its request brought along. */
export class Questions {
  readonly open: Question[] = [];
  private readonly confirmed: Set<string> | 'all';
  private readonly declined: Set<string> | 'all';

  constructor({ confirmed, declined }: Request) {
    this.confirmed = confirmed === 'all' ? confirmed : new Set(confirmed);
    this.declined = declined === 'all' ? declined : new Set(declined);
  }

  /** Yes, no, or nothing if the caller has yet to put it. */
  ask(name: string, kind: Question['kind'], text: string, details: readonly string[] = []): boolean | undefined {
    const id = createHash('sha1')
      .update(JSON.stringify([name, text, details]))
      .digest('hex')
      .slice(0, 16);
    if (this.declined !== 'all' && this.declined.has(id)) return false;
    if (this.confirmed === 'all' || this.confirmed.has(id)) return true;
    if (this.declined === 'all') return false;
    this.open.push({ id, name, kind, text: printable(text), details: details.map(printable) });
    return undefined;
  }
}
