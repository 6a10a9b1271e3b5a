/** From what a user types in some directory of a clone to paths from its top. */
import { realpathSync } from 'node:fs';
import { isAbsolute, posix, relative, resolve } from 'node:path';
import type { FileSelection } from '../../bridge/queries/clone-api.js';
import { type GitPath, pathFromText } from '../../model/git-names.js';
import { CmsError } from '../../model/message.js';
import { askGit, listFromGit } from './git.js';
import { commitNamed } from './position.js';

/** Gives the way from a typed path to the path in the clone, which is empty for its top. */
export function pathResolver(): (typed: string) => GitPath {
  const top = askGit('rev-parse', '--show-toplevel');
  return (typed) => {
    const path = top ? relative(realpathSync(top), resolve(typed)) : posix.normalize(typed);
    if (!/^\.\.(\/|$)/.test(path) && !isAbsolute(path)) return pathFromText(path);
    throw new CmsError('NOTFOUND', `${typed} is outside the clone`);
  };
}

/** The files that Git knows for pathspecs, even those that the user has since deleted or renamed. */
export function trackedFiles(pathspecs: readonly string[]): GitPath[] {
  const committed = commitNamed('HEAD') ? ['--with-tree=HEAD'] : [];
  return [...new Set(listFromGit<GitPath>('ls-files', '-z', '--full-name', ...committed, '--', ...pathspecs))];
}

/** A file's own name stands for that file alone, whatever characters it has. What Git does not know is left to the library. */
export function selectFiles(typed: readonly string[]): Pick<FileSelection, 'named' | 'matched'> {
  const pathOf = pathResolver();
  const paths = typed.map(pathOf);
  const tracked = new Set(trackedFiles(typed));
  const named: GitPath[] = [];
  let matched: GitPath[] = [];
  for (const [index, path] of paths.entries()) {
    const files = tracked.has(path) ? [] : trackedFiles([typed[index]]);
    if (files.length > 0) matched = matched.concat(files);
    else if (path !== '') named.push(path);
  }
  return { named, matched };
}
