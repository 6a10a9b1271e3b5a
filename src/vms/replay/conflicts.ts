/** Finds the elements that both sides have changed since the last conversion. */
import { generationsOf, tipOf } from '../../engine/core/descent.js';
import type { Transaction } from '../../engine/core/transaction.js';
import { CmsError } from '../../model/message.js';
import type { ElementPlan, LibraryPlan } from '../plan/library-plan.js';
import type { CarriedElement } from '../plan/memory.js';

const MOST_NAMED = 20;

/** `subjects` are such as `element MAIN.C`. */
export function bothChanged(subjects: readonly string[]): CmsError {
  const more = subjects.length > MOST_NAMED ? ` and ${subjects.length - MOST_NAMED} more` : '';
  const named = subjects.slice(0, MOST_NAMED).join(', ') + more;
  return new CmsError(
    'DIVERGED',
    `${named} changed both on OpenVMS and in the converted library; nothing was changed`,
    {
      hint: 'convert the new copy into an empty directory, and bring the work done here over with git cherry-pick',
      args: { subjects: subjects.join(', ') },
    },
  );
}

/** Ties each element carried earlier to its row, and throws if any has changed on both sides. */
export function checkForConflicts(tx: Transaction, libraries: readonly LibraryPlan[]): void {
  const conflicts: string[] = [];
  for (const library of libraries) {
    for (const element of library.elements) {
      const { carried } = element.life;
      if (!carried?.target) continue;
      element.row = tx.tables.elements.need(carried.target.id);
      element.changedHere = hasChangedHere(tx, carried);
      if (element.changedHere && hasChangedThere(element, carried)) conflicts.push(element.source.name);
      if (element.changedHere) continue;
      const { path } = tipOf(tx, element.row.id) ?? generationsOf(tx, element.row.id)[0];
      element.place = { name: element.row.name, path };
    }
    for (const { carried, element } of library.chronicle.lives.all) {
      if (element || !carried?.target || tx.tables.elements.need(carried.target.id).deleted) continue;
      if (hasChangedHere(tx, carried)) conflicts.push(carried.name);
    }
  }
  if (conflicts.length > 0) throw bothChanged(conflicts.map((name) => `element ${name}`));
}

function hasChangedThere({ source, dropped, generations }: ElementPlan, carried: CarriedElement): boolean {
  return source.name !== carried.name || dropped.length > 0 || [...generations.values()].some(({ id }) => !id);
}

function hasChangedHere(tx: Transaction, { target, generations }: CarriedElement): boolean {
  const row = tx.tables.elements.need(target?.id ?? null);
  if (row.deleted || row.name !== target?.name) return true;
  const newest = generations.reduce((highest, [, , , id]) => Math.max(highest, id), 0);
  const count = (above: number): number =>
    tx.tables.generations.count('element = ? AND deleted = 0 AND id > ?', row.id, above);
  return count(0) !== generations.length || count(newest) > 0;
}
