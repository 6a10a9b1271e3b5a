/** Rows as the API shows them. */
import { MODE, textOf } from '../../model/git-names.js';
import type { Class, Element, Generation, Group } from '../../store/records.js';
import type { ClassInfo, ElementInfo, ExportedGeneration, GenerationInfo, GroupInfo, Stamp } from '../api/index.js';
import { tipOf } from '../core/descent.js';
import type { Transaction } from '../core/transaction.js';
import { lazyContent } from '../retrieval.js';
import { groupsHolding, listContents } from './nesting.js';

const namesOf = (rows: readonly { name: string }[]): string[] => rows.map(({ name }) => name);

export function stampOf({ user, time, remark }: Stamp): Stamp {
  return { user, time, remark };
}

/** A generation that came from no file has its own time for both. */
export function fileTimes({ file, time }: Generation): { created: number; modified: number } {
  return { created: file?.created ?? file?.revised ?? time, modified: file?.revised ?? time };
}

export function pathText(tx: Transaction, element: Element): string {
  const tip = tipOf(tx, element.id);
  return tip ? textOf(tip.path) : '';
}

export function classesHolding({ tables }: Transaction, { id, element }: Generation): Class[] {
  const holds = 'EXISTS (SELECT 1 FROM classMembers WHERE class = id AND element = ? AND generation = ?) ORDER BY name';
  return tables.classes.where(holds, element, id);
}

export function elementInfo(tx: Transaction, element: Element): ElementInfo {
  const { name, remark, concurrent, referenceCopy, review, binary, history, notes, position } = element;
  return {
    name,
    path: pathText(tx, element),
    remark,
    concurrent,
    referenceCopy,
    review,
    binary,
    history: history ?? undefined,
    notes: notes ?? undefined,
    position: position ?? undefined,
    groups: namesOf(groupsHolding(tx, 'element', element.id)),
  };
}

/** The number of a generation that is still there. */
export function numberOf({ tables }: Transaction, id: number | null): string | undefined {
  const generation = id === null ? undefined : tables.generations.need(id);
  return generation?.deleted ? undefined : generation?.number;
}

function generationFacts(
  tx: Transaction,
  element: Element,
  generation: Generation,
): Omit<ExportedGeneration, 'content'> {
  const { number, path, mode, content, removed } = generation;
  return {
    element: element.name,
    generation: number,
    ...stampOf(generation),
    parent: numberOf(tx, generation.parent),
    merged: numberOf(tx, generation.merged),
    path,
    mode,
    blob: content,
    size: removed || mode === MODE.submodule ? 0 : (tx.store.contents.sizeOf(content) ?? 0),
    removed,
    ...fileTimes(generation),
    review: generation.review ?? 'none',
  };
}

export function generationInfo(tx: Transaction, element: Element, generation: Generation): GenerationInfo {
  const classes = namesOf(classesHolding(tx, generation));
  return { ...generationFacts(tx, element, generation), path: textOf(generation.path), classes };
}

export function exportedGeneration(tx: Transaction, element: Element, generation: Generation): ExportedGeneration {
  return { ...generationFacts(tx, element, generation), content: lazyContent(tx, generation) };
}

/** By element name. */
export function membersOf({ tables }: Transaction, cmsClass: Class): { element: Element; generation: Generation }[] {
  return tables.classMembers
    .where('class = ?', cmsClass.id)
    .map((row) => ({ element: tables.elements.need(row.element), generation: tables.generations.need(row.generation) }))
    .sort((a, b) => (a.element.name < b.element.name ? -1 : 1));
}

export function classInfo(tx: Transaction, cmsClass: Class, withContents = false): ClassInfo {
  const { name, remark, readOnly } = cmsClass;
  if (!withContents) return { name, remark, readOnly };
  const contents = membersOf(tx, cmsClass).map((m) => ({ element: m.element.name, generation: m.generation.number }));
  return { name, remark, readOnly, contents };
}

/** With `depth` levels of contents. */
export function groupInfo(tx: Transaction, group: Group, depth: number): GroupInfo {
  const { name, remark, readOnly } = group;
  return depth > 0 ? { name, remark, readOnly, contents: listContents(tx, group, depth) } : { name, remark, readOnly };
}
