/** Between generations and commits, in both directions. */
import { GenerationChoice } from '../../engine/commands/generation-choice.js';
import { generationsOf } from '../../engine/core/descent.js';
import { findElement as elementCalled } from '../../engine/core/elements.js';
import { generationHeld, originOf } from '../../engine/core/holdings.js';
import type { Transaction } from '../../engine/core/transaction.js';
import { type ObjectId, textOf } from '../../model/git-names.js';
import { CmsError } from '../../model/message.js';
import type { Generation } from '../../store/records.js';
import type { View } from '../view/view.js';
import type { CommitGenerations, FindElementRequest, FoundGeneration } from './clone-api.js';

/** A generation that was made for a pushed tag is on no branch. */
function placeOf(tx: Transaction, view: View, generation: Generation): Pick<FoundGeneration, 'commit' | 'ref'> {
  const origin = originOf(tx, generation);
  if (origin) {
    const { branch } = tx.tables.changesets.need(origin.changeset);
    return { commit: view.commits.commitOf(origin.changeset), ref: tx.branches.get(branch).name };
  }
  const holdsIt = 'EXISTS (SELECT 1 FROM classMembers m WHERE m.class = refs.class AND element = ? AND generation = ?)';
  const ref = tx.tables.refs.first(`${holdsIt} ORDER BY class`, generation.element, generation.id)?.name;
  const tag = view.refs.find(({ name }) => name === ref);
  return { commit: tag?.peeled ?? tag?.oid, ref };
}

function describe(tx: Transaction, view: View, generation: Generation): FoundGeneration {
  const { number, path, removed, user, time, remark } = generation;
  const element = tx.tables.elements.need(generation.element).name;
  return { element, generation: number, path, removed, user, time, remark, ...placeOf(tx, view, generation) };
}

export function findElement(tx: Transaction, view: View, { file, generation }: FindElementRequest): FoundGeneration[] {
  const element = elementCalled(tx, textOf(file), file);
  if (!element) {
    throw new CmsError('NOTFOUND', `${textOf(file)} is no element, path or commit of the library`, {
      hint: 'give a generation such as "FOO.C(3A1)", a commit, or the path of a file that has been pushed',
    });
  }
  const generations =
    generation === undefined
      ? generationsOf(tx, element.id).reverse()
      : [new GenerationChoice(tx, generation).need(element)];
  return generations.map((each) => describe(tx, view, each));
}

function changedBy(tx: Transaction, changeset: number): Generation[] {
  const { run, elements } = tx.tables.changesets.need(changeset);
  return elements.flatMap((element) => generationHeld(tx, tx.tables.changes.get(element, run, changeset)) ?? []);
}

function classMembersAt({ tables }: Transaction, view: View, commit: ObjectId): Generation[] {
  return view.refs
    .filter(({ oid, peeled }) => (peeled ?? oid) === commit)
    .flatMap(({ name }) => tables.classMembers.where('class = ?', tables.refs.get(name)?.class ?? null))
    .map((member) => tables.generations.need(member.generation));
}

export function findCommit(tx: Transaction, view: View, { commit }: { commit: ObjectId }): CommitGenerations {
  const listed = (role: CommitGenerations['role'], generations: Generation[]): CommitGenerations => {
    const distinct = new Map(generations.filter(({ deleted }) => !deleted).map((each) => [each.id, each]));
    return { role, generations: [...distinct.values()].map((each) => describe(tx, view, each)) };
  };
  const changesets = view.commits.changesetsOf(commit);
  const changed = changesets.flatMap((changeset) => changedBy(tx, changeset));
  if (changesets.length > 0) return listed('step', changed);
  const members = classMembersAt(tx, view, commit);
  if (members.length > 0) return listed('class', members);
  return listed(tx.store.contents.has(commit) ? 'stored' : 'unknown', []);
}
