/** A generation as a file: merged with another, with notes and history put in, and these taken out again. */
import { bufferOf, chunksOf, sizeOf, type Content } from '../model/content.js';
import { MODE } from '../model/git-names.js';
import { CmsError } from '../model/message.js';
import type { Element, ElementAttributes, Generation } from '../store/records.js';
import { formatRecord, putHistory, takeHistory } from '../text/embedded-history.js';
import { parseHistoryFormat, parseNotesFormat } from '../text/format-string.js';
import { joinLines, looksBinary, MAX_TEXT_BYTES, MAX_TEXT_LINES, splitLines } from '../text/lines.js';
import { merge } from '../text/merge.js';
import { putNotes, takeNotes, type NoteStyle } from '../text/notes.js';
import { traceLines, type Trace } from '../text/origins.js';
import { contentOf, generationsOf, parentOf } from './core/descent.js';
import type { Transaction } from './core/transaction.js';

export type Expansion = Pick<ElementAttributes, 'history' | 'notes' | 'position'>;

export const NO_EXPANSION: Expansion = { history: null, notes: null, position: null };

export interface MergedTrace extends Trace {
  readonly changes: number;
  readonly conflicts: number;
}

/** Loaded whenever it is read, even after the transaction. A submodule has no bytes. */
export function lazyContent(tx: Transaction, generation: Generation): Content {
  if (generation.removed || generation.mode === MODE.submodule) return Buffer.alloc(0);
  const load = (): Content => tx.store.read(() => contentOf(tx, generation));
  return { size: tx.store.contents.sizeOf(generation.content) ?? sizeOf(load()), chunks: () => chunksOf(load()) };
}

/** From the first generation to this one. */
export function lineageOf(tx: Transaction, generation: Generation): Generation[] {
  const lineage: Generation[] = [];
  for (let next: Generation | undefined = generation; next; next = parentOf(tx, next)) lineage.push(next);
  return lineage.reverse();
}

/** Newest first, with a mark on the ancestry of the given generations. */
export function historyOf(
  tx: Transaction,
  element: Element,
  retrieved: readonly Generation[],
): { generation: Generation; record: string }[] {
  const marked = new Set(retrieved.flatMap((generation) => lineageOf(tx, generation)).map(({ id }) => id));
  const zone = tx.attributes.timezone ?? undefined;
  return generationsOf(tx, element.id)
    .reverse()
    .map((generation) => {
      const facts = { ...generation, generation: generation.number, marked: marked.has(generation.id) };
      return { generation, record: formatRecord(facts, zone) };
    });
}

/** A generation's bytes, if they are text and within the limit. */
function textBytes(tx: Transaction, element: Element, generation: Generation): Buffer | undefined {
  if (element.binary || generation.mode === MODE.symlink || generation.mode === MODE.submodule) return undefined;
  const content = lazyContent(tx, generation);
  const bytes = sizeOf(content) <= MAX_TEXT_BYTES ? bufferOf(content) : undefined;
  return bytes && !looksBinary(bytes) ? bytes : undefined;
}

/** Half the limits on text, so that the file can still be replaced when it has grown. */
function hasRoomFor(bytes: Buffer, { notes, position }: Expansion): boolean {
  let lines = 0;
  for (let at = bytes.indexOf('\n'); at >= 0; at = bytes.indexOf('\n', at + 1)) lines++;
  const added = notes === null ? 0 : lines * (notes.length + (position ?? 0));
  return lines <= MAX_TEXT_LINES / 2 && bytes.length + added <= MAX_TEXT_BYTES / 2;
}

/** What can be put into this generation's file: nothing, unless it is text. */
export function expansionFor(tx: Transaction, element: Element, generation: Generation, wanted: Expansion): Expansion {
  const { history, notes, position } = wanted;
  const bytes = history || notes ? textBytes(tx, element, generation) : undefined;
  return bytes && hasRoomFor(bytes, wanted) ? { history, notes, position } : NO_EXPANSION;
}

/**
 * Gives a function for the lines of a generation, or of its merge with another. That needs no transaction. Without
 * `origins` the lines do not say where they come from, and the ancestors are not read.
 */
export function tracer(
  tx: Transaction,
  generation: Generation,
  merged: Generation | undefined,
  origins: boolean,
): () => MergedTrace {
  const lineages = [generation, ...(merged ? [merged] : [])].map((each) => lineageOf(tx, each));
  const [own, other] = lineages.map((lineage) =>
    lineage.slice(origins ? 0 : -1).map((each) => ({ generation: each.number, content: lazyContent(tx, each) })),
  );
  if (!other) return () => ({ ...traceLines(own), changes: 0, conflicts: 0 });
  const shared = lineages[0].findLast(({ id }, depth) => lineages[1][depth]?.id === id);
  const ancestor = shared ? lazyContent(tx, shared) : Buffer.alloc(0);
  return () => {
    const trace = traceLines(own);
    return { ...trace, ...merge(splitLines(ancestor), trace.lines, traceLines(other).lines) };
  };
}

export function checkMergeable(tx: Transaction, element: Element, generation: Generation, merged: Generation): void {
  if (generation.line === merged.line) {
    const text = `generations ${generation.number} and ${merged.number} are on the same line of descent`;
    throw new CmsError('SAMELINE', text, { hint: '/MERGE takes a generation of another variant' });
  }
  const odd = [generation, merged].find((each) => each.removed || !textBytes(tx, element, each));
  if (!odd) return;
  throw new CmsError('NOTTEXT', `generation ${odd.number} is not a text file of at most ${MAX_TEXT_BYTES >> 20} MB`, {
    hint: 'fetch both generations, and merge them with a tool for their format',
  });
}

function noteStyle({ notes, position }: Expansion): NoteStyle | undefined {
  return notes === null ? undefined : { format: parseNotesFormat(notes), position: position ?? 1 };
}

function notedLines({ lines }: Trace, style: NoteStyle | undefined): string[] {
  return style ? putNotes(lines, style) : lines.map(({ text }) => text);
}

export interface Retrieval {
  readonly element: Element;
  readonly generation: Generation;
  readonly merged?: Generation;
  readonly expansion: Expansion;
}

export function isVerbatim({ merged, expansion }: Retrieval): boolean {
  return !merged && expansion.history === null && expansion.notes === null;
}

/** Gives a function that makes the file, and needs no transaction. */
export function renderer(tx: Transaction, retrieval: Retrieval): () => { bytes: Buffer; trace: MergedTrace } {
  const { element, generation, merged, expansion } = retrieval;
  const style = noteStyle(expansion);
  const trace = tracer(tx, generation, merged, style !== undefined);
  const format = expansion.history === null ? undefined : parseHistoryFormat(expansion.history);
  const records = format ? historyOf(tx, element, [generation]).map(({ record }) => record) : [];
  return () => {
    const traced = trace();
    const lines = notedLines(traced, style);
    return { bytes: joinLines(format ? putHistory(lines, format, element.name, records) : lines), trace: traced };
  };
}

/** What a plain FETCH of the generation writes. */
export function fileOf(tx: Transaction, element: Element, generation: Generation): Content {
  const retrieval = { element, generation, expansion: expansionFor(tx, element, generation, element) };
  return isVerbatim(retrieval) ? lazyContent(tx, generation) : renderer(tx, retrieval)().bytes;
}

/** A file that came from this retrieval, and may have been edited, without its history and notes. */
export function withoutExpansion(tx: Transaction, retrieval: Retrieval, file: Content): Content {
  const { generation, merged, expansion } = retrieval;
  if (isVerbatim({ ...retrieval, merged: undefined })) return file;
  const style = noteStyle(expansion);
  const trace = tracer(tx, generation, merged, style !== undefined)();
  let lines = splitLines(file);
  if (/^(\xff\xfe.\0|\xfe\xff\0)/s.test(lines.slice(0, 2).join(''))) {
    throw new CmsError('UNSUPFRMT', 'the file has been saved as UTF-16, so its history and notes cannot be taken out', {
      hint: 'save it in the encoding that it had, or reserve it again with /NOHISTORY/NONOTES/NOOUTPUT',
    });
  }
  if (expansion.history) lines = takeHistory(lines, parseHistoryFormat(expansion.history), notedLines(trace, style));
  return joinLines(style ? takeNotes(lines, style, trace.lines) : lines);
}
