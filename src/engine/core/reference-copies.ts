/** Keeps the reference copy directory at the main line's newest generations. */
import { type GitPath, textOf } from '../../model/git-names.js';
import { CmsError, type CmsMessage, message, messageOf } from '../../model/message.js';
import type { Element } from '../../store/records.js';
import { fileOf } from '../retrieval.js';
import { pathOf } from './changesets.js';
import { tipOf } from './descent.js';
import { removeInside, writeInside } from './safe-write.js';
import type { Transaction } from './transaction.js';

/** A server would serve such a file as a library, with settings of the pusher's choosing. */
const LIBRARY_PART = /(^|\/)00cms\.db/i;

/** Has the element's copy written again once the transaction is durable, and the one at `left` removed if it moved. */
export function markCopyStale(tx: Transaction, element: Element, left: GitPath | null): void {
  if (!element.referenceCopy || tx.attributes.referenceCopy === null) return;
  const paths = tx.staleCopies.get(element.id) ?? [];
  if (left !== null && !paths.includes(left)) paths.push(left);
  tx.staleCopies.set(element.id, paths);
}

/** Writes what FETCH would, if the element is to have a copy. */
export function writeCopy(tx: Transaction, directory: string, element: Element): void {
  const tip = element.referenceCopy ? tipOf(tx, element.id) : undefined;
  if (!tip || tip.removed) return;
  if (LIBRARY_PART.test(tip.path)) {
    throw new CmsError('ILLPATH', `${textOf(tip.path)} would make the reference copy directory look like a library`, {
      hint: `cms modify element/noreference_copy ${element.name} ""`,
    });
  }
  writeInside(directory, tip.path, fileOf(tx, element, tip), { mode: tip.mode });
}

/** Whether some element's copy belongs at a path. */
export function isWanted(tx: Transaction, path: GitPath): boolean {
  return tx.tables.paths
    .where('path = ?', path)
    .some(({ element }) => pathOf(tipOf(tx, element)) === path && tx.tables.elements.need(element).referenceCopy);
}

export function copyFailure(text: string, error: unknown): CmsMessage {
  const hint = 'the library has the change; VERIFY/REPAIR mends the copy';
  return message('W', 'NOREFCOPY', text, { because: messageOf(error), hint });
}

/** Works from the library as it is now, so that commands that race leave the newest state. Gives the failures. */
export function updateReferenceCopies(tx: Transaction, stale: ReadonlyMap<number, GitPath[]>): CmsMessage[] {
  const directory = tx.attributes.referenceCopy;
  const warnings: CmsMessage[] = [];
  if (directory === null) return warnings;
  const forEach = (step: (element: Element, left: GitPath[]) => void): void => {
    for (const [id, left] of stale) {
      const element = tx.tables.elements.get(id);
      try {
        if (element) step(element, left);
      } catch (error) {
        warnings.push(copyFailure(`the reference copy of ${element?.name} was not updated`, error));
      }
    }
  };
  forEach((_, left) => {
    for (const path of left) if (!isWanted(tx, path) && !LIBRARY_PART.test(path)) removeInside(directory, path);
  });
  forEach((element) => writeCopy(tx, directory, element));
  return warnings;
}
