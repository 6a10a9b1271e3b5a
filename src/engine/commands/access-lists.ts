/** SET ACL and SHOW ACL. */
import { CmsError, message } from '../../model/message.js';
import { upperCase } from '../../model/names.js';
import { hasWildcard } from '../../model/wildcard.js';
import type { AccessEntry } from '../../store/records.js';
import type {
  AclInfo,
  AclObjectType,
  Expression,
  Listing,
  Result,
  SetAclRequest,
  ShowAclRequest,
} from '../api/index.js';
import { accessKey, checkAccess, COMMANDS, defaultEntries, guarded, LIBRARY_OBJECTS } from '../core/access.js';
import type { Guarded } from '../core/access.js';
import type { Transaction } from '../core/transaction.js';
import { formatEntry, isSameEntry, keywordFor, parseEntries } from './access-entries.js';
import { Batch, fullName } from './batch.js';
import { forEach, matching, select, selectCollections, selectElements, type Selection } from './selection.js';
import { listing } from './show.js';
import { checkSingle } from './wording.js';

const NO_OBJECTS = message('W', 'NOOBJ', 'no objects found');

function selectKeywords(type: 'library' | 'command', expression: Expression = ['*']): Selection<Guarded> {
  const names = type === 'library' ? LIBRARY_OBJECTS : COMMANDS;
  const objects = names.map((name) => ({ type, name }) as Guarded);
  const selection = select(type, expression, (item) => {
    const keyword = keywordFor(upperCase(item), names);
    return hasWildcard(item) ? matching(objects, item) : objects.find(({ name }) => name === keyword);
  });
  const failures = selection.failures.map(({ name }) => {
    const error = message('E', 'ILLSUBTYP', `illegal object subtype: ${name}`, {
      hint: `give one of ${names.join(', ')}`,
    });
    return { name, error };
  });
  return { ...selection, failures };
}

function selectObjects(tx: Transaction, type: AclObjectType, expression?: Expression): Selection<Guarded> {
  if (type === 'library' || type === 'command') return selectKeywords(type, expression);
  const selections = {
    element: () => selectElements(tx, { elements: expression }),
    class: () => selectCollections('class', tx.tables.classes, expression),
    group: () => selectCollections('group', tx.tables.groups, expression),
  };
  const selection = selections[type]();
  return { ...selection, matches: selection.matches.map(({ row, named }) => ({ row: guarded(type, row), named })) };
}

function entriesOf({ tables }: Transaction, object: Guarded): readonly AccessEntry[] {
  const key = accessKey(object);
  return tables.accessLists.get(key.type, key.object)?.entries ?? [];
}

export function showAcl(tx: Transaction, { type, objects }: ShowAclRequest): Listing<AclInfo> {
  return listing(selectObjects(tx, type, objects), NO_OBJECTS, (object) => {
    return [{ name: object.name, entries: entriesOf(tx, object).map(formatEntry) }];
  });
}

/** The qualifiers that go together, each set in alphabetical order. */
const FORMS = ['ACL', 'ACL/AFTER', 'ACL/DELETE', 'ACL/NEW', 'ACL/REPLACE', 'DEFAULT', 'DELETE', 'LIKE'];

function formOf(request: SetAclRequest): string {
  const names = ['acl', 'after', 'default', 'delete', 'like', 'new', 'replace'] as const;
  const given = names.filter((name) => request[name] !== undefined && request[name] !== false);
  const form = upperCase(given.join('/'));
  if (FORMS.includes(form)) return form;
  throw new CmsError('QUALCONFLICT', 'conflicting or missing qualifiers', {
    hint: `give one of /${FORMS.join(', /')}`,
  });
}

const noEntry = (entry: AccessEntry): CmsError =>
  new CmsError('NOACE', `access control entry ${formatEntry(entry)} does not exist`);

function placeOf(entries: readonly AccessEntry[], wanted: AccessEntry, from = 0): number {
  const place = entries.findIndex((entry, index) => index >= from && isSameEntry(entry, wanted));
  if (place < 0) throw noEntry(wanted);
  return place;
}

/** Puts entries in at a place, and takes out the old ones that they repeat, or that are `replaced`. */
function spliced(
  old: readonly AccessEntry[],
  at: number,
  added: AccessEntry[],
  replaced: AccessEntry[] = [],
): AccessEntry[] {
  const stays = (entry: AccessEntry): boolean => ![...added, ...replaced].some((other) => isSameEntry(entry, other));
  return [...old.slice(0, at).filter(stays), ...added, ...old.slice(at).filter(stays)];
}

type Change = (old: readonly AccessEntry[], batch: Batch) => readonly AccessEntry[];

function likeChange(tx: Transaction, type: AclObjectType, like: string): Change {
  const { matches, failures, plural } = selectObjects(tx, type, [like]);
  checkSingle(plural, [like]);
  if (failures.length > 0) throw CmsError.from(failures[0].error);
  const entries = entriesOf(tx, matches[0].row);
  return () => entries;
}

function defaultChange(tx: Transaction, type: AclObjectType): Change {
  return () => {
    const entries = type === 'library' || type === 'command' ? [] : defaultEntries(tx, type);
    if (entries.length > 0) return entries;
    throw new CmsError('NODEFACL', `no default access control list associated with object type ${upperCase(type)}`, {
      hint: 'put entries with OPTIONS=DEFAULT on ELEMENT_LIST, CLASS_LIST or GROUP_LIST',
    });
  };
}

function changeFor(tx: Transaction, request: SetAclRequest): Change {
  if (request.like !== undefined) return likeChange(tx, request.type, request.like);
  if (request.default) return defaultChange(tx, request.type);
  if (request.acl === undefined) return () => [];
  const given = parseEntries(request.acl);
  if (request.new) return () => given;
  if (request.delete) {
    return (old, batch) => {
      const absent = given.filter((entry) => !old.some((other) => isSameEntry(entry, other)));
      for (const entry of absent) batch.tell({ ...noEntry(entry).detail, severity: 'W' });
      return spliced(old, 0, [], given);
    };
  }
  if (request.replace !== undefined) {
    const replacements = parseEntries(request.replace);
    return (old) =>
      spliced(
        old,
        given.reduce((from, entry) => placeOf(old, entry, from) + 1, 0),
        replacements,
        given,
      );
  }
  const after = request.after === undefined ? undefined : parseEntries(request.after).at(-1);
  return (old) => spliced(old, after ? placeOf(old, after) + 1 : 0, given);
}

export function setAcl(tx: Transaction, request: SetAclRequest): Result {
  const { type } = request;
  const form = formOf(request);
  const change = changeFor(tx, request);
  const batch = new Batch(tx, request, {
    failure: ['NOMODACL', 'error modifying access control list for'],
    count: ['MODACLS', 'ERRMODACLS', 'access control list(s) modified'],
    nothing: NO_OBJECTS,
  });
  forEach(batch, selectObjects(tx, type, request.objects), (object) => {
    const { name } = object;
    checkAccess(tx, object, 'CONTROL');
    const list = { ...accessKey(object), entries: change(entriesOf(tx, object), batch) };
    if (list.entries.some((entry) => entry.default) && !(type === 'library' && name.endsWith('_LIST'))) {
      throw new CmsError('ILLACE', 'OPTIONS=DEFAULT belongs only on ELEMENT_LIST, CLASS_LIST and GROUP_LIST');
    }
    batch.confirm(`Modify access control list for ${type} ${name}?`);
    if (list.entries.length > 0) tx.tables.accessLists.put(list);
    else tx.tables.accessLists.remove(list);
    batch.log(`SET ACL/OBJECT_TYPE=${upperCase(type)}/${form}`, name);
    const text = `modified access control list for ${type === 'library' ? 'subtype' : type} ${fullName(tx, name)}`;
    return message('S', 'MODACL', text, { args: { name } });
  });
  return batch.result();
}
