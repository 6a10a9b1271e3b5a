/** A full clone on this machine takes a copy of the view's pack, which spares Git from hashing every object again. */
import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Checkpoint } from '../bridge/view/checkpoint.js';
import { copyPack } from '../bridge/view/view.js';
import type { ServedLibrary } from './served-library.js';

/** Git does not say in time that it is cloning. A repository with no objects and no alternates is as good as a clone. */
export function isEmptyRepository(repository: string | undefined): boolean {
  const { GIT_OBJECT_DIRECTORY, GIT_ALTERNATE_OBJECT_DIRECTORIES } = process.env;
  if (!repository || GIT_OBJECT_DIRECTORY || GIT_ALTERNATE_OBJECT_DIRECTORIES) return false;
  const objects = join(repository, 'objects');
  if (!existsSync(objects)) return false;
  return readdirSync(objects).every(
    (name) => /^(info|pack)$/.test(name) && readdirSync(join(objects, name)).length === 0,
  );
}

/** The answer to `list`. */
export function listRefs({ refs, head }: Checkpoint): string[] {
  const lines = refs.flatMap(({ name, oid, peeled }) => [
    `${oid} ${name}`,
    ...(peeled ? [`${peeled} ${name}^{}`] : []),
  ]);
  return refs.some(({ name }) => name === head) ? [`@${head} HEAD`, ...lines] : lines;
}

/** Copies the pack. Gives the `.keep` file that guards it until Git has set its refs, and whether it has all that is wanted. */
export function copyAll(
  served: ServedLibrary,
  repository: string,
  wanted: readonly string[],
): { keep: string; complete: boolean } {
  let keep = '';
  const beforeIndex = (pack: string): void => writeFileSync((keep = `${pack}.keep`), '');
  try {
    const { checkpoint } = copyPack(served.session.store, served.view, repository, {
      ...served.viewOptions,
      beforeIndex,
    });
    const tips = new Set<string>(checkpoint.refs.map(({ oid }) => oid));
    return { keep, complete: wanted.every((oid) => tips.has(oid)) };
  } catch (error) {
    if (keep) rmSync(keep, { force: true });
    throw error;
  }
}
