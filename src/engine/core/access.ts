/** Access lists. No list means no restriction; with one, the first entry that fits the user decides. */
import { CmsError } from '../../model/message.js';
import type { AccessEntry, AccessList, Element } from '../../store/records.js';
import type { Actor } from './actor.js';
import type { Transaction } from './transaction.js';

type OwnedType = 'element' | 'class' | 'group';

export const LIBRARY_OBJECTS = ['ELEMENT_LIST', 'CLASS_LIST', 'GROUP_LIST', 'HISTORY', 'LIBRARY_ATTRIBUTES'] as const;
export type LibraryObject = (typeof LIBRARY_OBJECTS)[number];

/** The commands that work on a library, and so can have an access list in it. */
// prettier-ignore
export const COMMANDS = [
  'ACCEPT_GENERATION', 'ANNOTATE', 'CANCEL_REVIEW', 'COPY_CLASS', 'COPY_ELEMENT', 'COPY_GROUP', 'CREATE_CLASS',
  'CREATE_ELEMENT', 'CREATE_GROUP', 'DELETE_CLASS', 'DELETE_ELEMENT', 'DELETE_GENERATION', 'DELETE_GROUP',
  'DELETE_HISTORY', 'DIFFERENCES', 'FETCH', 'INSERT_ELEMENT', 'INSERT_GENERATION', 'INSERT_GROUP', 'MARK_GENERATION',
  'MODIFY_CLASS', 'MODIFY_ELEMENT', 'MODIFY_GENERATION', 'MODIFY_GROUP', 'MODIFY_LIBRARY', 'MODIFY_RESERVATION',
  'REJECT_GENERATION', 'REMARK', 'REMOVE_ELEMENT', 'REMOVE_GENERATION', 'REMOVE_GROUP', 'REPLACE', 'RESERVE',
  'REVIEW_GENERATION', 'SET_ACL', 'SHOW_ACL', 'SHOW_CLASS', 'SHOW_ELEMENT', 'SHOW_GENERATION', 'SHOW_GROUP',
  'SHOW_HISTORY', 'SHOW_LIBRARY', 'SHOW_RESERVATIONS', 'SHOW_REVIEWS_PENDING', 'UNRESERVE', 'VERIFY',
] as const;
export type CommandName = (typeof COMMANDS)[number];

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

/** A name fits a user or one of their groups. `[GROUP,USER]` needs both, and `*` fits everyone. */
function fits(actor: Actor, identifier: string): boolean {
  const isUser = (name: string): boolean => name === '*' || name === actor.user;
  const isGroup = (name: string): boolean => name === '*' || actor.groups().includes(name);
  const [name, user] = identifier.replace(/^\[|\]$/g, '').split(',');
  return user === undefined ? isUser(name) || isGroup(name) : isUser(user) && isGroup(name);
}

/** BYPASS is had only where an entry grants it, never from the lack of a list. */
export function mayAccess({ actor, tables }: Transaction, object: Guarded, access: string): boolean {
  if (actor.bypass) return true;
  const key = accessKey(object);
  const entries = tables.accessLists.get(key.type, key.object)?.entries.filter((entry) => !entry.default) ?? [];
  if (entries.length === 0) return access !== 'BYPASS';
  const deciding = entries.find(({ identifiers }) => identifiers.every((identifier) => fits(actor, identifier)));
  return deciding?.access.includes(access) ?? false;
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

/** For every way to an element's contents other than FETCH and RESERVE themselves. */
export function checkReading(tx: Transaction, element: Element): void {
  checkCommand(tx, 'FETCH');
  checkAccess(tx, guarded('element', element), 'FETCH');
}

/** The entries that a new object gets from its kind's list. */
export function defaultEntries({ tables }: Transaction, type: OwnedType): AccessEntry[] {
  const entries = tables.accessLists.get('library', `${type.toUpperCase()}_LIST`)?.entries ?? [];
  return entries.filter((entry) => entry.default).map((entry) => ({ ...entry, default: false }));
}

export function inheritAccessList(tx: Transaction, type: OwnedType, id: number): void {
  const entries = defaultEntries(tx, type);
  if (entries.length > 0) tx.tables.accessLists.put({ type, object: String(id), entries });
}

export function dropAccessList({ tables }: Transaction, type: OwnedType, id: number): void {
  tables.accessLists.removeWhere('type = ? AND object = ?', type, String(id));
}
