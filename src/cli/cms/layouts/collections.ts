/** SHOW CLASS, SHOW GROUP and SHOW ACL. */
import type { Invocation } from '../../../dcl/invocation.js';
import type { AclInfo, ClassInfo, GroupInfo } from '../../../engine/api/index.js';
import { printable } from '../../../model/printable.js';
import { across, cell, nameCell, quoted } from './columns.js';

function collectionLines<Collection extends ClassInfo | GroupInfo>(
  collections: readonly Collection[],
  given: Invocation,
  members: (collection: Collection) => string[] | undefined,
): string[] {
  if (given.has('BRIEF') && !given.has('CONTENTS')) return across(collections.map(({ name }) => name));
  return collections.flatMap((collection, index) => {
    const { name, remark, readOnly } = collection;
    const attribute = given.has('FULL') && readOnly ? ' /READ_ONLY' : '';
    return [
      ...(given.has('CONTENTS') && index > 0 ? [''] : []),
      given.has('BRIEF') ? printable(name) : nameCell(name) + quoted(remark) + attribute,
      ...(members(collection) ?? []),
    ];
  });
}

export function classLines(classes: readonly ClassInfo[], given: Invocation): string[] {
  return collectionLines(classes, given, ({ contents }) =>
    contents?.map(({ element, generation }) => `    ${cell(element, 20)}${generation}`),
  );
}

export function groupLines(groups: readonly GroupInfo[], given: Invocation): string[] {
  return collectionLines(groups, given, ({ contents }) =>
    contents?.map(({ name, level }) => '    '.repeat(level) + printable(name)),
  );
}

export function aclLines(lists: readonly AclInfo[]): string[] {
  return lists.flatMap(({ name, entries }) => [name, ...entries.map((entry) => `    ${entry}`)].map(printable));
}
