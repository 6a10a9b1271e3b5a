import type { GitPath, ObjectId } from '../../model/git-names.js';
import { CmsError } from '../../model/message.js';
import { TREE } from '../../store/object-id.js';
import { TreeCursor } from '../git/tree-entries.js';
import type { Packs } from '../pack/packs.js';

export interface File {
  readonly mode: number;
  readonly content: ObjectId;
}

export interface FileChange {
  readonly path: GitPath;
  readonly before: File | undefined;
  readonly after: File | undefined;
}

const NO_TREE = Buffer.alloc(0);

export function readTree(objects: Packs, oid: ObjectId | undefined): Buffer {
  if (oid === undefined) return NO_TREE;
  const { type, bytes } = objects.read(oid);
  if (type !== TREE) throw new CmsError('BADOBJECT', `${oid} is used as a tree, and is none`);
  return bytes;
}

function sameEntry(a: TreeCursor, b: TreeCursor): boolean {
  const length = a.end - a.start;
  if (length !== b.end - b.start) return false;
  for (let at = length - 1; at >= 0; at--) if (a.bytes[a.start + at] !== b.bytes[b.start + at]) return false;
  return true;
}

/** The entries that are not in both, by key. The order of a tree only makes this quicker; old trees can lack it. */
function unlikeEntries(before: Buffer, after: Buffer): Map<string, { before?: File; after?: File }> {
  const unlike = new Map<string, { before?: File; after?: File }>();
  const take = (side: 'before' | 'after', cursor: TreeCursor): boolean => {
    const { key, mode, oid } = cursor;
    unlike.set(key, { ...unlike.get(key), [side]: { mode, content: oid } });
    return cursor.next();
  };
  const [a, b] = [new TreeCursor(before), new TreeCursor(after)];
  for (let inA = a.next(), inB = b.next(); inA || inB;) {
    if (inA && inB && sameEntry(a, b)) {
      inA = a.next();
      inB = b.next();
    } else if (inA && (!inB || a.key <= b.key)) {
      inA = take('before', a);
    } else {
      inB = take('after', b);
    }
  }
  return unlike;
}

/** The files that differ between two trees; no tree is an empty one. Both must have passed `TreeSizes`. */
export function diffTrees(objects: Packs, from: ObjectId | undefined, to: ObjectId | undefined): FileChange[] {
  const changes: FileChange[] = [];
  const walk = (prefix: string, a: ObjectId | undefined, b: ObjectId | undefined): void => {
    if (a === b) return;
    for (const [key, { before, after }] of unlikeEntries(readTree(objects, a), readTree(objects, b))) {
      if (key.endsWith('/')) walk(prefix + key, before?.content, after?.content);
      else if (before?.content !== after?.content || before?.mode !== after?.mode) {
        changes.push({ path: (prefix + key) as GitPath, before, after });
      }
    }
  };
  walk('', from, to);
  return changes;
}
