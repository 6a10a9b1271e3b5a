/** Parsing with the disk and the library at hand, for words such as `src/log` that have two readings. */
import { lstatSync, readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Invocation } from '../../dcl/invocation.js';
import { parse } from '../../dcl/parse.js';
import type { Surroundings } from '../../dcl/slashes.js';
import type { Word } from '../../dcl/words.js';
import { CmsError } from '../../model/message.js';
import { hasWildcard } from '../../model/wildcard.js';
import { holdsLibrary } from '../../store/store.js';
import { isDirectory } from './files/disk.js';
import { asElementItem } from './scope.js';
import { searchList } from './search-list.js';
import type { Session } from './session.js';

function entryAt(path: string): ReturnType<Surroundings['entry']> {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) && (isDirectory(path) ? 'directory' : 'file');
  } catch {
    return undefined;
  }
}

async function isInLibrary(session: Session, name: string): Promise<boolean> {
  try {
    for (const location of searchList(session).locations) {
      const library = await session.open(location);
      const { unmatched } = await library.resolve({ kind: 'element', expression: [asElementItem(name)] });
      if (unmatched.length === 0) return true;
    }
  } catch (error) {
    // If the command needs the library, it meets the same error and reports it.
    if (!(error instanceof CmsError)) throw error;
  }
  return false;
}

/** The parser cannot wait for a library, so it is run again once its questions have answers. */
export async function interpret(session: Session, words: readonly Word[]): Promise<Invocation> {
  const answers = new Map<string, boolean>();
  for (;;) {
    const asked = new Set<string>();
    const world: Surroundings = {
      entry: (path) => (path === '' ? undefined : entryAt(resolve(session.cwd, path))),
      mayBeLibrary: (path) =>
        holdsLibrary(resolve(session.cwd, path)) || readdirSync(resolve(session.cwd, path)).length === 0,
      isElement(name) {
        if (!answers.has(name) && !hasWildcard(name)) asked.add(name);
        return answers.get(name) ?? false;
      },
    };
    try {
      const invocation = parse(words, world);
      if (asked.size === 0) return invocation;
    } catch (error) {
      if (asked.size === 0) throw error;
    }
    for (const name of asked) answers.set(name, await isInLibrary(session, name));
  }
}
