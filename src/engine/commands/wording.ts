/** The messages that several commands share. */
import { CmsError, message, type CmsMessage } from '../../model/message.js';
import type { Element, Generation } from '../../store/records.js';
import type { Transaction } from '../core/transaction.js';
import { fullName, type Wording } from './batch.js';

export const creating = (kind: string): Wording => ({
  failure: ['NOCREATE', `error creating ${kind}`],
  count: ['CREATES', 'ERRCREATES', 'creation(s) completed'],
});

export const modifying = (kind: string): Wording => ({
  failure: ['NOMODIFY', `error modifying ${kind}`],
  count: ['MODIFICATIONS', 'ERRMODIFIES', 'modification(s) completed'],
});

export const deleting = (kind: string): Wording => ({
  failure: ['NODELETE', `error deleting ${kind}`],
  count: ['DELETIONS', 'ERRDELETIONS', 'deletion(s) completed'],
});

export const INSERTIONS: Wording['count'] = ['INSERTIONS', 'ERRINSERTIONS', 'insertion(s) completed'];
export const REMOVALS: Wording['count'] = ['REMOVALS', 'ERREMOVALS', 'removal(s) completed'];

/** `%CMS-S-DELETED, class LIBRARY/V1 deleted` */
export function objectDone(tx: Transaction, ident: string, kind: string, name: string, what: string): CmsMessage {
  return message('S', ident, `${kind} ${fullName(tx, name)} ${what}`, { args: { name } });
}

/** `%CMS-S-FETCHED, generation 2 of element LIBRARY/A.C fetched` */
export function generationDone(
  tx: Transaction,
  ident: string,
  { name }: Element,
  { number }: Generation,
  what: string,
): CmsMessage {
  const text = `generation ${number} of element ${fullName(tx, name)} ${what}`;
  return message('S', ident, text, { args: { name, generation: number } });
}

export function notFound(kind: string, name: string): CmsError {
  const hint = `"cms show ${kind}" lists the names`;
  return new CmsError('NOTFOUND', `${kind} ${name} not found`, { hint, args: { name } });
}

/** Refuses two of the given qualifiers together. */
export function checkExclusive(qualifiers: Record<string, unknown>): void {
  const [first, second] = Object.keys(qualifiers).filter((name) => qualifiers[name] || qualifiers[name] === '');
  if (second) throw new CmsError('MUTEXC', `/${first} and /${second} are mutually exclusive qualifiers`);
}

/** The qualifiers that were given, as the history has them: `/NOREVIEW/REMARK`. Refuses a MODIFY with none. */
export function modifications(kind: string, qualifiers: Record<string, unknown>): string {
  const given = Object.entries(qualifiers).filter(([, value]) => value !== undefined);
  if (given.length > 0) return given.map(([name, value]) => `/${value === false ? 'NO' : ''}${name}`).join('');
  throw new CmsError('NOMODARG', `arguments do not specify any modifications to ${kind}`, {
    hint: `give one of /${Object.keys(qualifiers).join(', /')}`,
  });
}

export function checkSingle(plural: boolean, expression: readonly string[]): void {
  if (!plural) return;
  throw new CmsError('NOWLDCARD', `wildcards and lists are not allowed in this context: ${expression.join(',')}`, {
    hint: 'name just one',
  });
}
