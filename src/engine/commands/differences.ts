/** DIFFERENCES of generations and files, and DIFFERENCES/CLASS. */
import { baseOf } from '../../model/generation-number.js';
import { message } from '../../model/message.js';
import { upperCase } from '../../model/names.js';
import { printable } from '../../model/printable.js';
import { formatVmsTime } from '../../model/time.js';
import type { Class, Element, Generation } from '../../store/records.js';
import type { NumberedLine } from '../../text/comparison.js';
import { differencesReport } from '../../text/differences-report.js';
import type { Edit } from '../../text/edits.js';
import { encode } from '../../text/lines.js';
import type * as api from '../api/index.js';
import { compareContents, needsAttribute } from '../compare-files.js';
import { checkReading } from '../core/access.js';
import { classNamed } from '../core/classes.js';
import { contentOf, titleOf } from '../core/descent.js';
import { findElement } from '../core/elements.js';
import type { Transaction } from '../core/transaction.js';
import { historyOf, withoutExpansion } from '../retrieval.js';
import { fullName } from './batch.js';
import { membersOf } from './descriptions.js';
import { GenerationChoice } from './generation-choice.js';
import { notFound } from './wording.js';

interface Stored {
  readonly element: Element;
  readonly generation: Generation;
}

type Side = api.ComparedFile & { readonly stored?: Stored };

function sideOf(tx: Transaction, compared: api.ComparedFile | api.ComparedGeneration): Side {
  if (!('element' in compared)) return { name: compared.name, content: compared.content };
  const element = findElement(tx, compared.element);
  if (!element) throw notFound('element', upperCase(compared.element));
  checkReading(tx, element);
  const generation = new GenerationChoice(tx, compared.generation).need(element);
  const name = fullName(tx, titleOf(element, generation));
  return { name, content: contentOf(tx, generation), stored: { element, generation } };
}

function generationSection(tx: Transaction, stored: readonly Stored[]): string[] {
  const elements = new Map(stored.map(({ element }) => [element.id, element]));
  const isCompared = ({ id }: Generation): boolean => stored.some(({ generation }) => generation.id === id);
  return [...elements.values()].flatMap((element) => [
    ...(elements.size > 1 ? [printable(element.name)] : []),
    ...historyOf(tx, element, []).map(({ generation, record }) =>
      isCompared(generation) ? `*${record.slice(1)}` : record,
    ),
  ]);
}

export function differences(tx: Transaction, request: api.DifferencesRequest): api.DifferencesResult {
  const sides = [sideOf(tx, request.first), sideOf(tx, request.second)];
  const stored = sides.flatMap((side) => side.stored ?? []);
  const ignored = (attribute: 'history' | 'notes'): string | null => {
    if (!request.ignore?.includes(attribute)) return null;
    if (stored.length === 0) throw needsAttribute(attribute);
    return stored[0].element[attribute];
  };
  const expansion = { history: ignored('history'), notes: ignored('notes'), position: stored[0]?.element.position };
  const [first, second] = sides.map((side) => {
    if (side.stored || stored.length === 0) return side;
    return { ...side, content: withoutExpansion(tx, { ...stored[0], expansion }, side.content) };
  });
  const listsGenerations = request.format?.generationDifferences && stored.length === 2;
  const generations = listsGenerations ? generationSection(tx, stored) : undefined;
  const context = { user: tx.actor.user, timeZone: tx.attributes.timezone ?? undefined, generations };
  return compareContents({ ...request, first, second }, context);
}

function countsAsDifferent(request: api.ClassDifferencesRequest, pair: (Generation | undefined)[]): boolean {
  const [a, b] = pair;
  if (!a || !b) return true;
  if (a.id === b.id) return false;
  const [older, newer] = a.id < b.id ? [a, b] : [b, a];
  if (request.ignoreFirstVariant && newer.ordinal === 1 && baseOf(newer.number) === older.number) return false;
  const isOnOneLine = a.line === b.line;
  return request.show?.includes(isOnOneLine ? 'generation_differences' : 'variant_differences') ?? true;
}

export function differencesClass(tx: Transaction, request: api.ClassDifferencesRequest): api.DifferencesResult {
  const classes = [request.first, request.second].map(upperCase).map((name): Class => {
    const cmsClass = classNamed(tx, name);
    if (!cmsClass) throw notFound('class', name);
    return cmsClass;
  });
  const members = classes.map((each) => new Map(membersOf(tx, each).map((m) => [m.element.name, m.generation])));
  const [first, second]: NumberedLine[][] = [[], []];
  const edits: Edit[] = [];
  for (const name of [...new Set(members.flatMap((each) => [...each.keys()]))].sort()) {
    const pair = members.map((each) => each.get(name));
    const starts = { start: first.length, newStart: second.length };
    [first, second].forEach((lines, side) => {
      const generation = pair[side];
      if (!generation) return;
      const text = encode(printable(`${name}(${generation.number}) "${generation.remark}"`));
      lines.push({ number: lines.length + 1, text });
    });
    if (countsAsDifferent(request, pair)) edits.push({ ...starts, end: first.length, newEnd: second.length });
  }
  const different = edits.length > 0;
  const told = different
    ? message('I', 'DIFFCLASS', 'classes are different')
    : message('I', 'IDENTCLASS', 'classes are identical');
  if (request.output === false || !(different || request.full)) return { different, messages: [told] };
  const report = differencesReport(
    { first, second, edits },
    {
      ...request,
      subject: 'Class',
      user: tx.actor.user,
      time: formatVmsTime(tx.time, tx.attributes.timezone ?? undefined),
      names: classes.map(({ name }) => fullName(tx, name)),
      show: (line) => line,
    },
  );
  return { different, report, messages: [told] };
}
