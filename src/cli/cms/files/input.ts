/** Reading the files that go into a library, and deleting them afterwards. */
import { type Stats, lstatSync, readlinkSync, statSync, unlinkSync } from 'node:fs';
import type { InputFile, UnreadableFile } from '../../../engine/api/index.js';
import { type Content, chunksOf } from '../../../model/content.js';
import { type GitPath, MODE, textOf } from '../../../model/git-names.js';
import { CmsError, type CmsMessage, message, messageOf } from '../../../model/message.js';
import { changedWhileRead, contentOfFile } from '../../../store/file-content.js';
import { type Place, fileAt, refuseLibraryDirectory, shown } from './disk.js';
import { exists, notFound } from './find.js';

/** Once this much has been read for one command, further files are read only when the library takes them. */
const HELD_BYTES = 64 << 20;

/** A path that came from the library must not lead out of the working directory. */
export function refuseLinksOnTheWay(place: Place): void {
  for (let slash = place.path.indexOf('/'); slash > 0; slash = place.path.indexOf('/', slash + 1)) {
    const parent = { ...place, path: place.path.slice(0, slash) as GitPath };
    if (exists(parent) && lstatSync(fileAt(parent)).isSymbolicLink()) {
      throw new CmsError('OPENIN', `cannot use ${textOf(place.path)}: ${shown(parent)} is a symbolic link`);
    }
  }
}

function unchanged(before: Stats, after: Stats): boolean {
  return before.ino === after.ino && before.size === after.size && before.mtimeMs === after.mtimeMs;
}

export class Inputs {
  private readonly seen = new Map<InputFile | UnreadableFile, { place: Place; stats: Stats }>();
  private held = 0;

  /** A symbolic link is stored as a link, as Git does, unless it is to be followed. */
  read(place: Place, followLink: boolean): InputFile | UnreadableFile {
    try {
      if (!exists(place)) throw notFound(shown(place));
      refuseLibraryDirectory(place);
      const own = lstatSync(fileAt(place));
      const stats = followLink ? statSync(fileAt(place)) : own;
      const file = {
        content: this.contentOf(place, stats),
        mode: stats.isSymbolicLink() ? MODE.symlink : stats.mode & 0o100 ? MODE.executable : MODE.file,
        created: Math.round(Math.min(stats.birthtimeMs || Infinity, stats.mtimeMs)),
        modified: Math.round(stats.mtimeMs),
      };
      this.seen.set(file, { place, stats: own });
      return file;
    } catch (error) {
      return { error: messageOf(error) };
    }
  }

  /** Deletes a file that the library now holds. Gives a warning if it stays, as it does if it has changed meanwhile. */
  discard(file: InputFile | UnreadableFile): CmsMessage[] {
    const { place, stats } = this.seen.get(file)!;
    try {
      if (!exists(place)) return [];
      if (!unchanged(stats, lstatSync(fileAt(place)))) throw changedWhileRead(shown(place));
      unlinkSync(fileAt(place));
      return [];
    } catch (error) {
      const because = { ...messageOf(error), hint: undefined };
      return [message('W', 'NOTDELETED', `${shown(place)} was stored but not deleted`, { because })];
    }
  }

  private contentOf(place: Place, stats: Stats): Content {
    const file = fileAt(place);
    if (stats.isSymbolicLink()) return readlinkSync(file, 'buffer');
    if (!stats.isFile()) {
      throw new CmsError('OPENIN', `${shown(place)} is ${stats.isDirectory() ? 'a directory' : 'not a plain file'}`);
    }
    this.held += stats.size;
    if (this.held <= HELD_BYTES) return contentOfFile(file);
    return {
      size: stats.size,
      *chunks() {
        yield* chunksOf(contentOfFile(file));
        if (!unchanged(stats, statSync(file))) throw changedWhileRead(shown(place));
      },
    };
  }
}
