/** Commit and tag objects are header lines, an empty line, and the message. */
import type { ObjectId } from '../../model/git-names.js';
import { CmsError } from '../../model/message.js';
import { type ObjectType, TAG } from '../../store/object-id.js';

export interface ObjectSource {
  typeOf(oid: ObjectId): ObjectType;
  read(oid: ObjectId): { readonly bytes: Buffer };
}

const MAX_SUBJECT = 1000;

function malformed(): CmsError {
  return new CmsError('BADOBJECT', 'a pushed commit or tag is malformed', { hint: '"git fsck" names it' });
}

function idAfter(bytes: Buffer, at: number, field: string): ObjectId | undefined {
  const line = bytes.toString('latin1', at, at + field.length + 42);
  return line.startsWith(field) && / [0-9a-f]{40}\n$/i.test(line)
    ? (line.slice(-41, -1).toLowerCase() as ObjectId)
    : undefined;
}

export function linksOf(commit: Buffer): { tree: ObjectId; parents: ObjectId[] } {
  const tree = idAfter(commit, 0, 'tree');
  if (!tree) throw malformed();
  const parents: ObjectId[] = [];
  for (let parent; (parent = idAfter(commit, 46 + parents.length * 48, 'parent'));) parents.push(parent);
  return { tree, parents };
}

/** What a tag points at, through any number of tags; anything else is itself. */
export function peel(objects: ObjectSource, oid: ObjectId): ObjectId {
  while (objects.typeOf(oid) === TAG) {
    const target = idAfter(objects.read(oid).bytes, 0, 'object');
    if (!target) throw malformed();
    oid = target;
  }
  return oid;
}

function decode(text: Buffer, encoding: string | undefined): string {
  try {
    if (encoding) return new TextDecoder(encoding, { fatal: true }).decode(text);
    const decoded = text.toString();
    if (!decoded.includes('\ufffd') || Buffer.from(decoded).equals(text)) return decoded;
  } catch {
    // An unknown or untrue encoding is read as Latin-1, like bytes that are not UTF-8.
  }
  return text.toString('latin1');
}

/** The first paragraph of the message on one line, as `git log --format=%s` gives it. */
export function subjectOf(object: Buffer): string {
  const body = object.indexOf('\n\n');
  if (body < 0) return '';
  const encoding = /^encoding (.+)$/m.exec(object.toString('latin1', 0, body))?.[1];
  const lines: string[] = [];
  for (const line of decode(object.subarray(body + 2), encoding).split('\n', MAX_SUBJECT)) {
    if (line.startsWith('-----BEGIN ') || (!line.trim() && lines.length > 0)) break;
    if (line.trim()) lines.push(line.trim());
  }
  return lines.join(' ').slice(0, MAX_SUBJECT);
}
