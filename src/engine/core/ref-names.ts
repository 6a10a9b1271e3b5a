import { HEADS, type RefName } from '../../model/git-names.js';
import type { VariantName } from '../../model/names.js';
import type { Ref } from '../../store/records.js';
import type { Transaction } from './transaction.js';

/** A ref that Git could not keep beside one of this name: `main` and `main/x`. */
export function clashingRef({ tables }: Transaction, name: RefName): Ref | undefined {
  for (let end = name.indexOf('/'); end >= 0; end = name.indexOf('/', end + 1)) {
    const above = tables.refs.get(name.slice(0, end));
    if (above) return above;
  }
  return tables.refs.first('name > ? AND name < ?', `${name}/`, `${name}0`);
}

export function isFreeRef(tx: Transaction, name: RefName): boolean {
  return !tx.tables.refs.get(name) && !clashingRef(tx, name);
}

/** `variant/A`, then `variant/A-2`, and so on. */
export function freeVariantBranch(tx: Transaction, variant: VariantName): RefName {
  let directory = `${HEADS}variant`;
  while (tx.tables.refs.get(directory)) directory += '+';
  // A file name has 255 bytes at most, and Git adds ".lock".
  const stem = `${directory}/${variant.slice(0, 200)}`;
  for (let count = tx.branches.live().filter((branch) => branch.variant === variant).length + 1; ; count++) {
    const name = (count === 1 ? stem : `${stem}-${count}`) as RefName;
    if (isFreeRef(tx, name)) return name;
  }
}
