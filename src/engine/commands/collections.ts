/** CREATE, MODIFY and DELETE, which are alike for classes and groups. */
import { CmsError, type CmsMessage } from '../../model/message.js';
import { upperCase } from '../../model/names.js';
import type { Class, Group } from '../../store/records.js';
import type { Table } from '../../store/table.js';
import type {
  CreateCollectionRequest,
  DeleteCollectionRequest,
  ModifyCollectionRequest,
  Result,
} from '../api/index.js';
import { checkAccess, guarded, type LibraryObject } from '../core/access.js';
import { classNamed } from '../core/classes.js';
import { groupNamed } from '../core/groups.js';
import type { Transaction } from '../core/transaction.js';
import { Batch } from './batch.js';
import { forEach, selectCollections } from './selection.js';
import { checkSingle, creating, deleting, modifications, modifying, objectDone } from './wording.js';

/** What differs between classes and groups. */
export interface CollectionKind<Row extends Class | Group> {
  readonly word: 'class' | 'group';
  readonly list: LibraryObject;
  readonly nothing: CmsMessage;
  table(tx: Transaction): Table<Row>;
  parseName(text: string): Row['name'];
  add(tx: Transaction, name: Row['name'], remark: string): Row;
  rename(batch: Batch, row: Row, name: Row['name']): void;
  /** For each member, a function that removes it. */
  removals(batch: Batch, row: Row): (() => CmsMessage)[];
  delete(tx: Transaction, row: Row): void;
}

export function checkChangeable(tx: Transaction, word: 'class' | 'group', row: Class | Group, access: string): void {
  checkAccess(tx, guarded(word, row), access);
  if (!row.readOnly) return;
  throw new CmsError('READONLY', `${word} ${row.name} is set to READ_ONLY`, {
    hint: `cms modify ${word}/noread_only ${row.name} ""`,
  });
}

/** A legal name that no class and no group has. */
export function freeName<Row extends Class | Group>(
  tx: Transaction,
  kind: CollectionKind<Row>,
  text: string,
): Row['name'] {
  const name = kind.parseName(text);
  const holder = (classNamed(tx, name) && 'class') ?? (groupNamed(tx, name) && 'group');
  if (holder) throw new CmsError('ALRDYEXISTS', `${name} is already a ${holder} name`, { args: { name } });
  return name;
}

export function createCollections<Row extends Class | Group>(
  tx: Transaction,
  kind: CollectionKind<Row>,
  request: CreateCollectionRequest,
): Result {
  const { word } = kind;
  checkAccess(tx, { type: 'library', name: kind.list }, 'CREATE');
  const batch = new Batch(tx, request, { ...creating(word), nothing: kind.nothing });
  batch.plural = request.names.length > 1;
  for (const text of request.names) {
    batch.item(upperCase(text), () => {
      const name = freeName(tx, kind, text);
      batch.confirm(`Create ${word} ${name}?`);
      kind.add(tx, name, batch.stamp.remark);
      batch.log(`CREATE ${upperCase(word)}`, name);
      return objectDone(tx, 'CREATED', word, name, 'created');
    });
  }
  return batch.result();
}

export function modifyCollections<Row extends Class | Group>(
  tx: Transaction,
  kind: CollectionKind<Row>,
  request: ModifyCollectionRequest,
): Result {
  const { word } = kind;
  const { newName, newRemark, readOnly } = request;
  const qualifiers = modifications(word, { NAME: newName, READ_ONLY: readOnly, REMARK: newRemark });
  const selection = selectCollections(word, kind.table(tx), request.names);
  if (newName !== undefined) checkSingle(selection.plural, request.names);
  const batch = new Batch(tx, request, { ...modifying(word), nothing: kind.nothing });
  forEach(batch, selection, (old) => {
    checkChangeable(tx, word, readOnly === false ? { ...old, readOnly } : old, 'MODIFY');
    const name = newName === undefined ? undefined : freeName(tx, kind, newName);
    batch.confirm(`Modify ${word} ${old.name}?`);
    const row = kind.table(tx).put({ ...old, remark: newRemark ?? old.remark, readOnly: readOnly ?? old.readOnly });
    if (name) kind.rename(batch, row, name);
    batch.log(`MODIFY ${upperCase(word)}${qualifiers}`, name ? `${old.name} ${name}` : old.name);
    return objectDone(tx, 'MODIFIED', word, old.name, 'modified');
  });
  return batch.result();
}

export function deleteCollections<Row extends Class | Group>(
  tx: Transaction,
  kind: CollectionKind<Row>,
  request: DeleteCollectionRequest,
): Result {
  const { word } = kind;
  const batch = new Batch(tx, request, { ...deleting(word), nothing: kind.nothing });
  forEach(batch, selectCollections(word, kind.table(tx), request.names), (row) => {
    checkChangeable(tx, word, row, 'DELETE');
    const removals = kind.removals(batch, row);
    if (removals.length > 0 && !request.removeContents) {
      const text = `${word} ${row.name} contains one or more ${word === 'class' ? 'generations' : 'elements or groups'}`;
      throw new CmsError('HASMEMBERS', text, { hint: '/REMOVE_CONTENTS removes them first' });
    }
    if (removals.length > 0) checkAccess(tx, guarded(word, row), 'REMOVE');
    batch.confirm(`Delete ${word} ${row.name}?`);
    for (const remove of removals) batch.tell({ ...remove(), severity: 'I' });
    kind.delete(tx, row);
    batch.log(`DELETE ${upperCase(word)}`, row.name);
    return objectDone(tx, 'DELETED', word, row.name, 'deleted');
  });
  return batch.result();
}
