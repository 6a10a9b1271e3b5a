import { createHash, type Hash } from 'node:crypto';
import { chunksOf, type Content, sizeOf } from '../model/content.js';
import type { ObjectId } from '../model/git-names.js';

/** Git's object types, by their numbers in a pack. */
export const COMMIT = 1;
export const TREE = 2;
export const BLOB = 3;
export const TAG = 4;
export type ObjectType = typeof COMMIT | typeof TREE | typeof BLOB | typeof TAG;

const TYPE_NAMES = ['', 'commit', 'tree', 'blob', 'tag'];

export const EMPTY_BLOB = 'e69de29bb2d1d6434b8b29ae775ad8c2e48c5391' as ObjectId;

/** A SHA-1 that has taken an object's header and awaits its bytes. */
export function startObjectHash(type: ObjectType, size: number): Hash {
  return createHash('sha1').update(`${TYPE_NAMES[type]} ${size}\0`);
}

export function objectId(type: ObjectType, content: Content): ObjectId {
  const hash = startObjectHash(type, sizeOf(content));
  for (const chunk of chunksOf(content)) hash.update(chunk);
  return hash.digest('hex') as ObjectId;
}
