/** Writes down, for each class that a transaction changed, what its tag is to be. */
import { createHash } from 'node:crypto';
import { escapeRefComponent, type GitPath, type ObjectId, type RefName, TAGS } from '../../model/git-names.js';
import type { Class } from '../../store/records.js';
import type { Store } from '../../store/store.js';
import { isFreeRef } from './ref-names.js';
import { signatureOf } from './signature.js';
import type { Transaction } from './transaction.js';

export type ClassFile = [path: GitPath, mode: number, content: ObjectId];

/** The files of a class's tag, and a digest of them by which the journal vouches for the tables. */
export function classFiles({ database }: Store, cmsClass: number): { files: ClassFile[]; digest: string } {
  const listing = database.value<string>(
    `SELECT json_group_array(json_array(coalesce(m.path, g.path), g.mode, g.content) ORDER BY m.element)
     FROM classMembers m JOIN generations g ON g.id = m.generation WHERE m.class = ? AND NOT g.removed`,
    cmsClass,
  );
  const files = JSON.parse(listing ?? '[]') as ClassFile[];
  return { files, digest: createHash('sha1').update(files.flat().join('\0')).digest('hex') };
}

function newestChangeset({ store }: Transaction, cmsClass: number): number | null {
  const origin = 'SELECT min(changeset) FROM changes c WHERE c.element = m.element AND c.generation = m.generation';
  return store.database.value<number>(`SELECT max((${origin})) FROM classMembers m WHERE class = ?`, cmsClass) ?? null;
}

/** `+` is in no class name, so a name that steps aside for a pushed tag meets no other class's. */
function freeTagName(tx: Transaction, { name, pushedAs }: Class): RefName {
  if (pushedAs && isFreeRef(tx, pushedAs)) return pushedAs;
  for (let count = 1; ; count++) {
    const ref = `${TAGS}${escapeRefComponent(name)}${count > 1 ? `+${count}` : ''}` as RefName;
    if (isFreeRef(tx, ref)) return ref;
  }
}

export function settleClassTags(tx: Transaction): void {
  const { tables } = tx;
  for (const [id, { stamp, last = tables.changesets.lastId() }] of tx.changedClasses) {
    for (const member of tables.classMembers.where('class = ? AND path IS NOT NULL', id)) {
      tables.classMembers.put({ ...member, path: null });
    }
    const cmsClass = tables.classes.need(id);
    const ref = tables.refs.first('class = ?', id);
    if (!tables.classMembers.first('class = ?', id)) {
      if (ref) tables.refs.remove(ref);
      continue;
    }
    const { name, remark } = cmsClass;
    const { digest } = classFiles(tx.store, id);
    const tag = { digest, newest: newestChangeset(tx, id), last, author: signatureOf(tx, stamp), name, remark };
    const refName = ref?.name ?? freeTagName(tx, cmsClass);
    tables.refs.put({ name: refName, changeset: null, object: null, tag, class: id, head: false });
  }
  tx.changedClasses = new Map();
}
