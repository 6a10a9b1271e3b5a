/** The CMS tables: which record each holds, and how its columns are stored. */
import type { Database } from './database.js';
import type { Journal } from './journal.js';
import type * as record from './records.js';
import { type ColumnKind, Table, type TableShape } from './table.js';

interface Rows {
  settings: record.Setting;
  authors: record.Author;
  elements: record.Element;
  generations: record.Generation;
  paths: record.PathUse;
  reservations: record.Reservation;
  reviewRemarks: record.ReviewRemark;
  classes: record.Class;
  classMembers: record.ClassMember;
  groups: record.Group;
  groupMembers: record.GroupMember;
  accessLists: record.AccessList;
  history: record.HistoryRecord;
  changesets: record.Changeset;
  changes: record.Change;
  merges: record.Merge;
  branches: record.Branch;
  refs: record.Ref;
}

export type Tables = { readonly [Name in keyof Rows]: Table<Rows[Name]> };

const [_, flag, json]: ColumnKind[] = ['plain', 'flag', 'json'];

// prettier-ignore
const SHAPES: { [Name in keyof Rows]: TableShape<Rows[Name]> } = {
  settings: { keyLength: 1, columns: { key: _, value: json } },
  authors: { keyLength: 1, columns: { user: _, name: _, email: _, zone: _ } },
  elements: { keyLength: 1, columns: {
    id: _, name: _, remark: _, deleted: flag, concurrent: flag, referenceCopy: flag, review: flag, binary: flag,
    history: _, notes: _, position: _ } },
  generations: { keyLength: 1, columns: {
    id: _, element: _, number: _, line: _, ordinal: _, parent: _, merged: _, user: _, time: _, remark: _,
    content: _, mode: _, path: _, removed: flag, deleted: flag, review: _, file: json, marked: _ } },
  paths: { keyLength: 2, columns: { path: _, element: _ } },
  reservations: { keyLength: 2, columns: {
    element: _, number: _, generation: _, merged: _, user: _, time: _, remark: _, concurrent: flag,
    expansion: json, since: _ } },
  reviewRemarks: { keyLength: 1, columns: { id: _, generation: _, user: _, time: _, remark: _ } },
  classes: { keyLength: 1, columns: { id: _, name: _, remark: _, readOnly: flag, pushedAs: _ } },
  classMembers: { keyLength: 2, columns: { class: _, element: _, generation: _, path: _ } },
  groups: { keyLength: 1, columns: { id: _, name: _, remark: _, readOnly: flag } },
  groupMembers: { keyLength: 3, columns: { group: _, kind: _, member: _ } },
  accessLists: { keyLength: 2, columns: { type: _, object: _, entries: json } },
  history: { keyLength: 1, columns: { id: _, time: _, user: _, command: _, object: _, remark: _, unusual: flag } },
  changesets: { keyLength: 1, columns: { id: _, parent: _, run: _, branch: _, pushed: _, elements: json } },
  changes: { keyLength: 3, columns: { element: _, run: _, changeset: _, generation: _, path: _ } },
  merges: { keyLength: 3, columns: { run: _, changeset: _, sourceRun: _, source: _ } },
  branches: { keyLength: 1, columns: {
    id: _, name: _, variant: _, main: flag, tip: _, run: _, lastPush: _, deleted: flag } },
  refs: { keyLength: 1, columns: { name: _, changeset: _, object: _, tag: json, class: _, head: flag } },
};

export const TABLE_NAMES = Object.keys(SHAPES) as (keyof Tables)[];

export function openTables(database: Database, journal: Journal): Tables {
  const open = (name: keyof Tables): Table<object> => new Table<object>(database, journal, name, SHAPES[name]);
  return Object.fromEntries(TABLE_NAMES.map((name) => [name, open(name)])) as unknown as Tables;
}
