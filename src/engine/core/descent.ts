/** Finding generations, and how they descend from one another. Deleted ones are found only by id. */
import { type Content } from '../../model/content.js';
import {
  descendsFrom,
  type GenerationNumber,
  type Line,
  lineOf,
  MAIN_LINE,
  ordinalOf,
} from '../../model/generation-number.js';
import { MODE } from '../../model/git-names.js';
import type { Element, Generation } from '../../store/records.js';
import type { Transaction } from './transaction.js';

export function generationNumbered(tx: Transaction, element: number, number: GenerationNumber): Generation | undefined {
  const condition = 'element = ? AND line = ? AND ordinal = ? AND deleted = 0';
  return tx.tables.generations.first(condition, element, lineOf(number), ordinalOf(number));
}

/** The newest generation on a line. */
export function tipOf({ tables }: Transaction, element: number, line: Line = MAIN_LINE): Generation | undefined {
  return tables.generations.first('element = ? AND line = ? AND deleted = 0 ORDER BY ordinal DESC', element, line);
}

/** Oldest first. */
export function generationsOf({ tables }: Transaction, element: number): Generation[] {
  return tables.generations.where('element = ? AND deleted = 0', element).sort((a, b) => a.id - b.id);
}

export function parentOf({ tables }: Transaction, generation: Generation): Generation | undefined {
  return generation.parent === null ? undefined : tables.generations.need(generation.parent);
}

/** The generation itself, or if it is deleted its nearest ancestor that is not. */
export function survivorOf(tx: Transaction, generation: Generation | undefined): Generation | undefined {
  while (generation?.deleted) generation = parentOf(tx, generation);
  return generation;
}

/** Whether `generation` is `other`, or has its changes by descent or by merging. */
export function includes({ tables }: Transaction, generation: Generation, other: Generation): boolean {
  const seen = new Set([generation.id]);
  for (const id of seen) {
    const next = id === generation.id ? generation : tables.generations.need(id);
    if (id === other.id || (!next.deleted && !other.deleted && descendsFrom(next.number, other.number))) return true;
    for (const before of [next.parent, next.merged]) if (before !== null && before >= other.id) seen.add(before);
  }
  return false;
}

/** A generation's bytes, checked against their id. A submodule reads as the line that `git diff` shows for it. */
export function contentOf({ store }: Transaction, generation: Generation): Content {
  if (generation.removed) return Buffer.alloc(0);
  if (generation.mode === MODE.submodule) return Buffer.from(`Subproject commit ${generation.content}\n`);
  return store.contents.read(generation.content);
}

/** `FOO.C(3A1)` */
export function titleOf(element: Element, generation: Generation): string {
  return `${element.name}(${generation.number})`;
}
