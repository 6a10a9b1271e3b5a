/** What an element, class or group expression stands for. */
import { textOf } from '../../model/git-names.js';
import type { CmsMessage } from '../../model/message.js';
import { upperCase } from '../../model/names.js';
import { hasWildcard, matchesWildcard } from '../../model/wildcard.js';
import type { Class, Element, Group } from '../../store/records.js';
import type { Table } from '../../store/table.js';
import type { ElementSelection, Expression, Resolution, ResolveRequest } from '../api/index.js';
import { tipOf } from '../core/descent.js';
import { allElements, findElement } from '../core/elements.js';
import { groupNamed } from '../core/groups.js';
import type { Transaction } from '../core/transaction.js';
import type { Batch, Step } from './batch.js';
import { elementsUnder } from './nesting.js';
import { notFound } from './wording.js';

export interface Match<Row> {
  readonly row: Row;
  /** Whether it was asked for by itself, and not through a wildcard or a group. */
  readonly named: boolean;
}

export interface Selection<Row> {
  readonly matches: readonly Match<Row>[];
  /** The items that match nothing, wildcards among them. */
  readonly unmatched: readonly string[];
  /** The errors for those that are names. */
  readonly failures: readonly { readonly name: string; readonly error: CmsMessage }[];
  readonly plural: boolean;
}

/** One row for a name, a list for a wildcard or a group, and nothing for a name that is unknown. */
type Lookup<Row> = (item: string) => Row | Row[] | undefined;

export function select<Row extends { name: string }>(
  kind: string,
  expression: Expression,
  lookUp: Lookup<Row>,
): Selection<Row> {
  const matches = new Map<string, Match<Row>>();
  const unmatched: string[] = [];
  const failures: Selection<Row>['failures'][number][] = [];
  let plural = expression.length > 1;
  for (const item of expression) {
    const found = lookUp(item);
    if (found === undefined) {
      unmatched.push(item);
      failures.push({ name: upperCase(item), error: notFound(kind, upperCase(item)).detail });
    } else if (Array.isArray(found)) {
      plural = true;
      if (found.length === 0 && hasWildcard(item)) unmatched.push(item);
      for (const row of found) if (!matches.has(row.name)) matches.set(row.name, { row, named: false });
    } else {
      matches.set(found.name, { row: found, named: true });
    }
  }
  return { matches: [...matches.values()], unmatched, failures, plural };
}

export function matching<Row extends { name: string }>(rows: Row[], pattern: string): Row[] {
  const upper = upperCase(pattern);
  return rows.filter(({ name }) => matchesWildcard(upper, name));
}

function lookUpElements(tx: Transaction, item: string): ReturnType<Lookup<Element>> {
  if (/^\*(\.\*)?$/.test(item)) return allElements(tx);
  const group = groupNamed(tx, upperCase(item));
  if (group) return elementsUnder(tx, [group]);
  // A Git path may have a % or a * of its own.
  const element = findElement(tx, item);
  if (element || !hasWildcard(item)) return element;
  if (item.includes('/')) {
    return allElements(tx).filter(({ id }) => {
      const tip = tipOf(tx, id);
      return tip !== undefined && matchesWildcard(item, textOf(tip.path));
    });
  }
  const groups = item.includes('.') ? [] : matching(tx.tables.groups.all(), item);
  return groups.length > 0 ? elementsUnder(tx, groups) : matching(allElements(tx), item);
}

export function selectElements(tx: Transaction, request: Partial<ElementSelection>): Selection<Element> {
  const selection = select('element', request.elements ?? ['*.*'], (item) => lookUpElements(tx, item));
  const except = new Set(request.except?.map(upperCase));
  return { ...selection, matches: selection.matches.filter(({ row }) => !except.has(row.name)) };
}

export function selectCollections<Row extends Class | Group>(
  kind: 'class' | 'group',
  table: Table<Row>,
  expression: Expression = ['*'],
): Selection<Row> {
  return select(kind, expression, (item) =>
    hasWildcard(item) ? matching(table.where('true ORDER BY name'), item) : table.first('name = ?', upperCase(item)),
  );
}

/** The classes or groups that a command inserts into or removes from. They must all exist. */
export function targetsOf<Row extends Class | Group>(
  kind: 'class' | 'group',
  table: Table<Row>,
  expression: Expression,
): Selection<Row> {
  const selection = selectCollections(kind, table, expression);
  if (selection.matches.length === 0 || selection.failures.length > 0) {
    throw notFound(kind, selection.failures[0]?.name ?? upperCase(expression.join(',')));
  }
  return selection;
}

/** Reports the names that were not found, and gives the matches. */
function admit<Row>(batch: Batch<unknown>, selection: Selection<Row>): readonly Match<Row>[] {
  batch.plural ||= selection.plural;
  for (const { name, error } of selection.failures) batch.fail(name, error);
  return selection.matches;
}

export function forEach<Row extends { name: string }>(
  batch: Batch<unknown>,
  selection: Selection<Row>,
  work: (row: Row, named: boolean) => Step,
): void {
  for (const { row, named } of admit(batch, selection)) batch.item(row.name, () => work(row, named));
}

/** Every pairing of a member with a class or group. */
export function forEachPair<Member extends { name: string }, Target>(
  batch: Batch<unknown>,
  members: Selection<Member>,
  targets: Selection<Target>,
  work: (member: Match<Member>, target: Match<Target>) => Step,
): void {
  const matches = admit(batch, members);
  for (const target of admit(batch, targets)) {
    for (const member of matches) batch.item(member.row.name, () => work(member, target));
  }
}

export function resolve(tx: Transaction, { kind, expression }: ResolveRequest): Resolution {
  const selections = {
    element: () => selectElements(tx, { elements: expression }),
    class: () => selectCollections('class', tx.tables.classes, expression),
    group: () => selectCollections('group', tx.tables.groups, expression),
  };
  const { matches, unmatched } = selections[kind]();
  return { names: matches.map(({ row }) => row.name), unmatched };
}
