/** What a command's handler is given, and the parts of a request that every command makes alike. */
import type { Invocation } from '../../dcl/invocation.js';
import type { Embedding, HistoryFilter, Period } from '../../engine/api/index.js';
import type { OpenLibrary } from '../open-library.js';
import type { Reporter } from '../reporter.js';
import type { Questioner } from './questions.js';
import type { Session } from './session.js';

export interface Job {
  readonly session: Session;
  readonly invocation: Invocation;
  readonly reporter: Reporter;
  readonly questioner: Questioner;
}

export type Handler = (job: Job) => Promise<void> | void;

/** The time that a qualifier gives, by the library's clock. With no value it is TODAY. */
export async function timeOf({ invocation }: Job, name: string, library: OpenLibrary): Promise<number | undefined> {
  if (!invocation.flag(name)) return undefined;
  const { parseTime } = await import('../../dcl/time.js');
  return parseTime(invocation.value(name) ?? 'TODAY', Date.now(), (await library.describe()).timeZone);
}

export async function periodOf(job: Job, library: OpenLibrary): Promise<Period> {
  return { since: await timeOf(job, 'SINCE', library), before: await timeOf(job, 'BEFORE', library) };
}

export function embeddingOf(invocation: Invocation): Embedding {
  return {
    history: invocation.setting('HISTORY'),
    notes: invocation.setting('NOTES'),
    position: invocation.number('POSITION'),
  };
}

/** /TRANSACTIONS and /NOTRANSACTIONS, which may come together. */
export function transactionsOf({ qualifiers }: Invocation): Pick<HistoryFilter, 'transactions' | 'notTransactions'> {
  const listed = (negated: boolean): readonly string[] | undefined =>
    qualifiers.findLast((given) => given.name === 'TRANSACTIONS' && given.negated === negated && given.values[0])
      ?.values;
  return { transactions: listed(false), notTransactions: listed(true) };
}
