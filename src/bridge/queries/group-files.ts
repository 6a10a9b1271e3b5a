/** Groups as sets of paths, on the branch that a user works on. */
import type { Listing } from '../../engine/api/index.js';
import { elementsUnder, subgroupsOf } from '../../engine/commands/nesting.js';
import { selectCollections } from '../../engine/commands/selection.js';
import { notFound } from '../../engine/commands/wording.js';
import { holdingAt } from '../../engine/core/holdings.js';
import type { Transaction } from '../../engine/core/transaction.js';
import type { GitPath } from '../../model/git-names.js';
import { upperCase } from '../../model/names.js';
import type { View } from '../view/view.js';
import type { GroupFiles, GroupFilesRequest } from './clone-api.js';
import { footingOf } from './footing.js';

export function groupFiles(tx: Transaction, view: View, { names, position }: GroupFilesRequest): Listing<GroupFiles> {
  const { baseChain, branchChain } = footingOf(tx, view, position);
  // A file that the next pull will bring belongs to the group already.
  const pathOf = (element: number): GitPath | undefined =>
    holdingAt(tx, baseChain, element)?.path ?? holdingAt(tx, branchChain, element)?.path ?? undefined;
  const { matches, unmatched } = selectCollections('group', tx.tables.groups, names);
  const items = matches.map(({ row: group }) => ({
    name: group.name,
    remark: group.remark,
    readOnly: group.readOnly,
    subgroups: subgroupsOf(tx, group).map(({ name }) => name),
    files: elementsUnder(tx, [group]).map(({ id, name }) => ({ element: name, path: pathOf(id) })),
  }));
  return { items, messages: names ? unmatched.map((name) => notFound('group', upperCase(name)).detail) : [] };
}
