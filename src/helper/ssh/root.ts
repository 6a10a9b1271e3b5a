/** Keeps a server's clients within its root. */
import { lstatSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { CmsError } from '../../model/message.js';
import { LIBRARY_FILE } from '../../store/schema.js';
import { holdsLibrary } from '../../store/store.js';

function isLink(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink();
  } catch {
    return false;
  }
}

/** With every symbolic link resolved, as far as the path exists. Nothing if it has a link that leads nowhere. */
function realPlace(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    const above = isLink(path) ? undefined : realPlace(dirname(path));
    return above && join(above, basename(path));
  }
}

function realRoot(root: string): string {
  if (statSync(root, { throwIfNoEntry: false })?.isDirectory()) return realpathSync.native(root);
  throw new CmsError('BADROOT', "the server's root is not a directory", {
    hint: 'its administrator must correct --root in authorized_keys',
  });
}

/** The real directory to serve for a client's path. The refusal does not tell what exists outside the root. */
export function confine(path: string, root: string): string {
  const top = realRoot(root);
  const isInside = (place: string | undefined): place is string =>
    place !== undefined && !/^\.\.(\/|$)/.test(relative(top, place));
  const directory = realPlace(resolve(path));
  if (isInside(directory) && isInside(realPlace(join(directory, LIBRARY_FILE)))) return directory;
  throw new CmsError('NOTSERVED', `${path} is outside the root that this server serves`, {
    hint: "a URL's path is absolute on the server, and starts with the root",
  });
}

/** A directory within a library could stand in the way of that library's own files. */
export function checkPlaceForLibrary(directory: string): void {
  for (let below = directory; below !== dirname(below); below = dirname(below)) {
    if (holdsLibrary(dirname(below)) || basename(below).toUpperCase().startsWith(LIBRARY_FILE)) {
      throw new CmsError('NOCREATE', `a library cannot be made within another, or be named ${LIBRARY_FILE}`);
    }
  }
}
