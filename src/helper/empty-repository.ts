import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Git does not say in time that it is cloning. A repository with no objects and no alternates is as good as a clone. */
export function isEmptyRepository(repository: string | undefined): boolean {
  const { GIT_OBJECT_DIRECTORY, GIT_ALTERNATE_OBJECT_DIRECTORIES } = process.env;
  if (!repository || GIT_OBJECT_DIRECTORY || GIT_ALTERNATE_OBJECT_DIRECTORIES) return false;
  const objects = join(repository, 'objects');
  if (!existsSync(objects) || !existsSync(join(repository, 'config'))) return false;
  // Git itself explains that a SHA-256 repository cannot take our objects.
  if (/^\s*objectformat\s*=\s*sha256/im.test(readFileSync(join(repository, 'config'), 'latin1'))) return false;
  return readdirSync(objects).every(
    (name) => /^(info|pack)$/.test(name) && readdirSync(join(objects, name)).length === 0,
  );
}
