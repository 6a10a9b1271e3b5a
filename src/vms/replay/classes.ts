/**
 * Each class is written once, with its final members, at the point of the replay where it last changed. Its tag then
 * has the file names of that time, and points at the commit with exactly its files if there was one.
 */
import { settleClassTags } from '../../engine/core/class-tags.js';
import { addClass, classNamed, deleteClass, putMember, removeMember } from '../../engine/core/classes.js';
import type { Transaction } from '../../engine/core/transaction.js';
import type { GenerationNumber } from '../../model/generation-number.js';
import type { GitPath } from '../../model/git-names.js';
import type { ClassName } from '../../model/names.js';
import type { Class, ClassMember } from '../../store/records.js';
import type { GenerationPlan, LibraryPlan } from '../plan/library-plan.js';
import type { Life } from '../plan/lives.js';
import type { Act, CarriedElement, CarriedLibrary } from '../plan/memory.js';
import type { Step } from '../plan/timeline.js';
import type { Conversion } from './conversion.js';
import { digestOf, joinStates, partsByName, restingSets, SetLedger, type SetPart, type SetState } from './set-state.js';
import { unknownAct } from './steps.js';

export interface ClassPlan {
  readonly name: ClassName;
  readonly parts: readonly SetPart[];
  readonly members: readonly GenerationPlan[];
  /** It is written before the step of this index. */
  readonly due: number;
  readonly act: Act;
  /** The members' paths when it was written. */
  paths: readonly (GitPath | undefined)[];
}

function stateOf({ tables }: Transaction, row: Class): SetState {
  return { ...row, members: tables.classMembers.where('class = ?', row.id).map(({ generation }) => generation) };
}

export class ClassReplay {
  readonly plans: ClassPlan[];
  readonly ledger: SetLedger;
  private next = 0;

  constructor(
    private readonly conversion: Conversion,
    libraries: readonly LibraryPlan[],
    steps: readonly Step[],
    private readonly resting: readonly CarriedLibrary[],
    remembered: Readonly<Record<string, string>>,
  ) {
    const { tx } = conversion;
    const found = new Map(tx.tables.classes.all().map((row) => [row.name, digestOf(stateOf(tx, row))]));
    this.ledger = new SetLedger('class', remembered, found);
    const parts = partsByName(libraries, 'class');
    for (const name of this.ledger.rememberedNames) if (!parts.has(name)) parts.set(name, []);
    const fallback = unknownAct(libraries[0]);
    this.plans = [...parts].map(([name, shares]) => this.planOf(name as ClassName, shares, steps, fallback));
    this.plans.sort((a, b) => a.due - b.due || (a.name < b.name ? -1 : 1));
  }

  replayBefore(step: number): void {
    while (this.next < this.plans.length && this.plans[this.next].due <= step) this.write(this.plans[this.next++]);
  }

  private planOf(name: ClassName, parts: readonly SetPart[], steps: readonly Step[], fallback: Act): ClassPlan {
    const members = parts.flatMap(membersOf);
    const newest = members.reduce((latest, { step }) => Math.max(latest, step), -1);
    const changes = parts.flatMap(({ library, set: { changed } }) => (changed ? [{ library, ...changed }] : []));
    const dues = changes.map(({ library, index }) =>
      steps.findLastIndex((step) => step.library === library && step.index >= 0 && step.index < index),
    );
    const byTime = (a: Act, b: Act): number => a.wall - b.wall;
    const act =
      changes
        .map((change) => change.act)
        .sort(byTime)
        .at(-1) ??
      members
        .map(({ source }) => source)
        .sort(byTime)
        .at(-1);
    return { name, parts, members, due: Math.max(newest, ...dues) + 1, act: act ?? fallback, paths: [] };
  }

  private wantedState({ name, parts, members }: ClassPlan): SetState | undefined {
    const { conversion } = this;
    const ids = members.map(({ id }) => id as number);
    const own = parts.map(({ set }) => ({ ...set, members: ids }));
    const others = restingSets(this.resting, 'classes', name).map(({ set, library }) => {
      const elements = new Map<string, CarriedElement['generations']>(
        library.elements.map((each) => [each.name, each.generations]),
      );
      const idOf = (element: string, number: string): number[] =>
        (elements.get(element) ?? []).filter((each) => each[0] === number).map((each) => each[3]);
      return { ...set, members: set.members.flatMap(([element, number]) => idOf(element, number)) };
    });
    return joinStates([...own, ...others].map((state) => ({ ...state, remark: conversion.decode(state.remark) })));
  }

  private write(plan: ClassPlan): void {
    const { tx } = this.conversion;
    const wanted = this.wantedState(plan);
    plan.paths = plan.members.map(({ element }) => element.place?.path);
    if (!this.ledger.needsWriting(plan.name, wanted)) return;
    const existing = classNamed(tx, plan.name);
    if (!wanted) return existing && deleteClass(tx, existing);
    const { remark, readOnly } = wanted;
    const row = tx.tables.classes.put({ ...(existing ?? addClass(tx, plan.name, remark)), remark, readOnly });
    const stamp = this.conversion.stampOf(plan.act);
    const ids = new Set(wanted.members);
    for (const { element, generation } of tx.tables.classMembers.where('class = ?', row.id)) {
      if (!ids.has(generation)) removeMember(tx, row, element, stamp);
    }
    if (!existing) {
      // Placement has given these distinct paths, so they need no checking one by one. The last one marks the change.
      const plain = plan.members.filter(({ element }) => !element.changedHere).slice(0, -1);
      const rows = plain.map(({ element, id }) => ({
        class: row.id,
        element: element.row?.id,
        generation: id,
        path: null,
      }));
      tx.tables.classMembers.putAll(rows as ClassMember[]);
      for (const { id } of plain) ids.delete(id as number);
    }
    for (const id of ids) {
      const generation = tx.tables.generations.need(id);
      if (!generation.deleted) putMember(tx, row, generation, stamp);
    }
    settleClassTags(tx);
  }
}

function membersOf({ library, set }: SetPart): GenerationPlan[] {
  return [...set.members].flatMap(([life, number]) => {
    const element = library.elementOf(life as Life);
    const generation = element?.generations.get(number as GenerationNumber);
    if (generation) return [generation];
    const title = `${element?.source.name ?? life.name}(${number})`;
    const why = element?.unreadable ? 'whose delta file cannot be read' : 'which the library does not have';
    library.note('lost-member', set.name, `the class holds ${title}, ${why}`);
    return [];
  });
}
