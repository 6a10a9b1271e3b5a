/** Trees that no checkout could hold, or that would harm one. */
import {
  type GitPath,
  isForbiddenComponent,
  MAX_PATH_BYTES,
  MAX_PATH_DEPTH,
  type ObjectId,
  textOf,
} from '../../model/git-names.js';
import { CmsError } from '../../model/message.js';
import { Recent } from '../../store/recent.js';
import { badTree, TreeCursor } from '../git/tree-entries.js';
import type { Packs } from '../pack/packs.js';
import { readTree } from './tree-diff.js';

const MAX_TREE_ENTRIES = 500_000;
const MAX_TREE_PATH_BYTES = 64 << 20;

const [DOT, SLASH, BACKSLASH, TILDE] = Buffer.from('./\\~');

/** False for most names, which spares making a string of them. */
function needsALook({ bytes, nameStart, nameEnd }: TreeCursor): boolean {
  for (let at = nameStart; at < nameEnd; at++) {
    const byte = bytes[at];
    if (byte === SLASH || byte === BACKSLASH || byte >= TILDE) return true;
  }
  return nameStart === nameEnd || bytes[nameStart] === DOT;
}

/** Whether an entry's name sorts after the one from `start` to `end`, taking no account of directories. */
function follows({ bytes, nameStart, nameEnd }: TreeCursor, start: number, end: number): boolean {
  let at = nameStart;
  for (; at < nameEnd && start < end; at++, start++) if (bytes[at] !== bytes[start]) return bytes[at] > bytes[start];
  return at < nameEnd;
}

function checkForDuplicates(tree: Buffer): void {
  const names = new Set<string>();
  for (const cursor = new TreeCursor(tree); cursor.next(); names.add(cursor.name)) {
    if (names.has(cursor.name)) throw badTree(`has two entries named "${textOf(cursor.name as GitPath)}"`);
  }
}

/** Refuses `..`, `.git` in any spelling, and a name that comes twice. */
export function checkTree(tree: Buffer): void {
  let ascending = true;
  let start = 0;
  let end = 0;
  for (const cursor = new TreeCursor(tree); cursor.next(); start = cursor.nameStart, end = cursor.nameEnd) {
    if (needsALook(cursor) && isForbiddenComponent(cursor.name)) {
      throw badTree(`has an entry named "${textOf(cursor.name as GitPath)}", which is not safe to check out`);
    }
    ascending &&= follows(cursor, start, end);
  }
  if (!ascending) checkForDuplicates(tree);
}

interface TreeSize {
  entries: number;
  depth: number;
  /** The lengths of the longest path, and of all paths together. */
  longest: number;
  total: number;
}

const NOTHING_BELOW: Readonly<TreeSize> = { entries: 0, depth: 0, longest: 0, total: 0 };

/** Checks and measures a tree without expanding it, since a few small trees can name billions of files. */
export class TreeSizes {
  private readonly sizes = new Recent<ObjectId, TreeSize>(20_000);

  constructor(private readonly objects: Packs) {}

  check(tree: ObjectId): void {
    this.measure(tree, 1);
  }

  private measure(tree: ObjectId, level: number): TreeSize {
    let size = this.sizes.get(tree);
    if (level - 1 + (size?.depth ?? 1) > MAX_PATH_DEPTH) throw tooLarge(`${MAX_PATH_DEPTH} levels of directories`);
    if (size) return size;
    size = { entries: 0, depth: 1, longest: 0, total: 0 };
    const bytes = readTree(this.objects, tree);
    checkTree(bytes);
    for (const cursor = new TreeCursor(bytes); cursor.next();) {
      const below = cursor.isTree ? this.measure(cursor.oid, level + 1) : NOTHING_BELOW;
      const length = cursor.nameEnd - cursor.nameStart + (below.entries > 0 ? 1 : 0);
      size.entries += 1 + below.entries;
      size.depth = Math.max(size.depth, 1 + below.depth);
      size.longest = Math.max(size.longest, length + below.longest);
      size.total += length * (1 + below.entries) + below.total;
      if (size.entries > MAX_TREE_ENTRIES) throw tooLarge(`${MAX_TREE_ENTRIES} files and directories`);
    }
    if (size.longest > MAX_PATH_BYTES) throw tooLarge(`${MAX_PATH_BYTES} bytes in one path`);
    if (size.total > MAX_TREE_PATH_BYTES) throw tooLarge(`${MAX_TREE_PATH_BYTES >> 20} MiB of paths`);
    this.sizes.set(tree, size);
    return size;
  }
}

function tooLarge(limit: string): CmsError {
  return new CmsError('TREELIMIT', `a pushed commit has more than ${limit}, which is the limit`);
}
