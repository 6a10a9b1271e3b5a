/** Access lists. No list means no restriction; with one, the first entry that fits the user decides. */
import { CmsError } from '../../model/message.js';
import type { AccessList } from '../../store/records.js';
import type { Transaction } from './transaction.js';

type OwnedType = 'element' | 'class' | 'group';
export type LibraryObject = 'ELEMENT_LIST' | 'CLASS_LIST' | 'GROUP_LIST' | 'HISTORY' | 'LIBRARY_ATTRIBUTES';

/** An element, class or group by its row; a library object, or a command such as `INSERT_ELEMENT`, by its name. */
export type Guarded =
  | { readonly type: OwnedType; readonly id: number; readonly name: string }
  | { readonly type: 'library'; readonly name: LibraryObject }
  | { readonly type: 'command'; readonly name: string };

export function guarded(type: OwnedType, { id, name }: { id: number; name: string }): Guarded {
  return { type, id, name };
}

export function accessKey(object: Guarded): Pick<AccessList, 'type' | 'object'> {
  return { type: object.type, object: 'id' in object ? String(object.id) : object.name };
}

/** BYPASS is had only where an entry grants it, never from the lack of a list. */
export function mayAccess({ actor, tables }: Transaction, object: Guarded, access: string): boolean {
  if (actor.bypass) return true;
  const key = accessKey(object);
  const entries = tables.accessLists.get(key.type, key.object)?.entries.filter((entry) => !entry.default) ?? [];
  if (entries.length === 0) return access !== 'BYPASS';
  const fits = (name: string): boolean => name === '*' || name === actor.user || actor.groups().includes(name);
  return entries.find(({ identifiers }) => identifiers.every(fits))?.access.includes(access) ?? false;
}

function titleOf({ type, name }: Guarded): string {
  if (type === 'command') return `${name.replace('_', ' ')} command`;
  return type === 'library' ? name.replace('_ATTRIBUTES', '').replace('_', ' ').toLowerCase() : `${type} ${name}`;
}

export function checkAccess(tx: Transaction, object: Guarded, access: string): void {
  if (mayAccess(tx, object, access)) return;
  throw new CmsError('NOACCESS', `no ${access.toLowerCase()} access to ${titleOf(object)}`, {
    hint: `someone with CONTROL access can grant it to ${tx.actor.user} with SET ACL`,
    args: { access, name: object.name },
  });
}

/** A command is named by its words, joined with `_`. */
export function checkCommand(tx: Transaction, name: string): void {
  checkAccess(tx, { type: 'command', name }, 'EXECUTE');
}

/** Gives an object the default entries of its kind's list. */
export function inheritAccessList({ tables }: Transaction, type: OwnedType, id: number): void {
  const defaults = tables.accessLists.get('library', `${type.toUpperCase()}_LIST`)?.entries ?? [];
  const entries = defaults.filter((entry) => entry.default).map((entry) => ({ ...entry, default: false }));
  if (entries.length > 0) tables.accessLists.put({ type, object: String(id), entries });
}

export function dropAccessList({ tables }: Transaction, type: OwnedType, id: number): void {
  tables.accessLists.removeWhere('type = ? AND object = ?', type, String(id));
}
