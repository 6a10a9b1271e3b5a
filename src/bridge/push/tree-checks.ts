/** Trees that no checkout could hold, or that would harm one. */
import { type GitPath, isForbiddenComponent, MAX_PATH_DEPTH, type ObjectId, textOf } from '../../model/git-names.js';
import { CmsError } from '../../model/message.js';
import { Recent } from '../../store/recent.js';
import { badTree, TreeCursor } from '../git/tree-entries.js';
import type { Packs } from '../pack/packs.js';
import { readTree } from './tree-diff.js';

export const MAX_TREE_ENTRIES = 500_000;

const [DOT, SLASH, BACKSLASH, TILDE] = Buffer.from('./\\~');

/** False for most names, which spares making a string of them. */
function needsALook({ bytes, nameStart, nameEnd }: TreeCursor): boolean {
  for (let at = nameStart; at < nameEnd; at++) {
    const byte = bytes[at];
    if (byte === SLASH || byte === BACKSLASH || byte >= TILDE) return true;
  }
  return nameStart === nameEnd || bytes[nameStart] === DOT;
}

function hashOfName({ bytes, nameStart, nameEnd }: TreeCursor): number {
  let hash = 0;
  for (let at = nameStart; at < nameEnd; at++) hash = (Math.imul(hash, 16777619) ^ bytes[at]) >> 0;
  return hash >> 2;
}

function checkForDuplicates(tree: Buffer): void {
  const names = new Set<string>();
  for (const cursor = new TreeCursor(tree); cursor.next(); names.add(cursor.name)) {
    if (names.has(cursor.name)) throw badTree(`has two entries named "${textOf(cursor.name as GitPath)}"`);
  }
}

/** Refuses `..`, `.git` in any spelling, and a name that comes twice. */
export function checkTree(tree: Buffer): void {
  const hashes = new Set<number>();
  let count = 0;
  for (const cursor = new TreeCursor(tree); cursor.next(); count++) {
    if (needsALook(cursor) && isForbiddenComponent(cursor.name)) {
      throw badTree(`has an entry named "${textOf(cursor.name as GitPath)}", which is not safe to check out`);
    }
    hashes.add(hashOfName(cursor));
  }
  if (hashes.size < count) checkForDuplicates(tree);
}

/** Counts a tree's entries without expanding it, since a few small trees can name billions of files. */
export class TreeSizes {
  private readonly sizes = new Recent<ObjectId, { entries: number; depth: number }>(50_000);

  constructor(private readonly objects: Packs) {}

  check(tree: ObjectId): void {
    this.measure(tree, 1);
  }

  private measure(tree: ObjectId, level: number): { entries: number; depth: number } {
    let size = this.sizes.get(tree);
    if (level - 1 + (size?.depth ?? 1) > MAX_PATH_DEPTH) throw tooLarge(`${MAX_PATH_DEPTH} levels of directories`);
    if (size) return size;
    size = { entries: 0, depth: 1 };
    for (const cursor = new TreeCursor(readTree(this.objects, tree)); cursor.next();) {
      const below = cursor.isTree ? this.measure(cursor.oid, level + 1) : undefined;
      size.entries += 1 + (below?.entries ?? 0);
      size.depth = Math.max(size.depth, 1 + (below?.depth ?? 0));
      if (size.entries > MAX_TREE_ENTRIES) throw tooLarge(`${MAX_TREE_ENTRIES} files and directories`);
    }
    this.sizes.set(tree, size);
    return size;
  }
}

function tooLarge(limit: string): CmsError {
  return new CmsError('TREELIMIT', `a pushed commit has more than ${limit}, which is the limit`);
}
