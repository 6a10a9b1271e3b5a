import { fileNameOf, type GitPath } from '../../model/git-names.js';
import type { FileChange } from './tree-diff.js';

/** For each added path whose content left another path in the same commit, that path. Equal file names pair first. */
export function exactRenames(changes: readonly FileChange[]): Map<GitPath, GitPath> {
  const renames = new Map<GitPath, GitPath>();
  const deleted = changes.filter(({ after }) => !after);
  const added = deleted.length > 0 ? changes.filter(({ before }) => !before) : [];
  const taken = new Set<GitPath>();
  for (const byName of [true, false]) {
    const keyOf = ({ path, before, after }: FileChange): string =>
      `${(before ?? after)?.content}${byName ? fileNameOf(path) : ''}`;
    const sources = new Map<string, GitPath[]>();
    for (const change of deleted.toReversed()) {
      if (taken.has(change.path) || sources.get(keyOf(change))?.push(change.path)) continue;
      sources.set(keyOf(change), [change.path]);
    }
    for (const change of added) {
      const source = renames.has(change.path) ? undefined : sources.get(keyOf(change))?.pop();
      if (source === undefined) continue;
      renames.set(change.path, source);
      taken.add(source);
    }
  }
  return renames;
}
