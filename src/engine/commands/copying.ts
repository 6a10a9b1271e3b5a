/** What the COPY commands share: the source, which may be another library's export, and the new names. */
import { CmsError, type CmsMessage } from '../../model/message.js';
import type { CopyRequest, Export, Expression, Result } from '../api/index.js';
import type { Transaction } from '../core/transaction.js';
import { Batch, fullName } from './batch.js';
import type { Selection } from './selection.js';

export function exportOf<Row extends { name: string }, Item>(
  tx: Transaction,
  selection: Selection<Row>,
  describe: (row: Row) => Item,
): Export<Item> {
  const items: Item[] = [];
  const failures = [...selection.failures];
  for (const { row } of selection.matches) {
    try {
      items.push(describe(row));
    } catch (error) {
      if (!(error instanceof CmsError) || error.detail.severity === 'F') throw error;
      failures.push({ name: row.name, error: error.detail });
    }
  }
  return { library: tx.store.directory, items, failures, plural: selection.plural };
}

export interface Copier<Item> {
  readonly word: string;
  readonly nothing?: CmsMessage;
  exportHere(expression: Expression): Export<Item>;
  /** The order to copy in. */
  order?(items: readonly Item[]): Item[];
  /** Asks, and makes the copy. */
  copy(batch: Batch, item: Item): { name: string; unusual?: boolean };
}

export function copyEach<Item extends { name: string }>(
  tx: Transaction,
  request: CopyRequest<Item>,
  copier: Copier<Item>,
): Result {
  const { word, nothing } = copier;
  const source = 'items' in request.source ? request.source : copier.exportHere(request.source);
  if (source.plural && request.newName && !request.newName.includes('*')) {
    throw new CmsError('WILDNEEDED', `wildcard needed: ${request.newName}`, {
      hint: 'to copy several, put a * in the new name',
    });
  }
  const batch = new Batch(tx, request, {
    failure: ['NOCOPY', 'error copying'],
    count: ['COPIES', 'ERRCOPIES', 'copy operation(s) completed'],
    nothing,
  });
  batch.plural = source.plural;
  for (const { name, error } of source.failures) batch.fail(name, error);
  const qualifier = source.library === tx.store.directory ? '' : `/LIBRARY=${source.library}`;
  for (const item of copier.order?.(source.items) ?? source.items) {
    batch.item(item.name, () => {
      const { name, unusual } = copier.copy(batch, item);
      batch.log(`COPY ${word.toUpperCase()}${qualifier}`, `${item.name} ${name}`, unusual);
      const text = `${word} ${source.library}/${item.name} copied to ${qualifier ? fullName(tx, name) : name}`;
      return { severity: 'S', ident: 'COPIED', text, args: { name } };
    });
  }
  return batch.result();
}

export function substitute(pattern: string, old: string): string {
  return pattern.split('*').join(old);
}
