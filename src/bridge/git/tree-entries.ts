/**
 * A tree object is a row of entries, in order of name, where a directory's name counts as ending in `/`.
 *
 *     mode in octal, space, name, NUL, 20 bytes of id
 */
import { MODE, type ObjectId, TREE_MODE } from '../../model/git-names.js';
import { CmsError } from '../../model/message.js';

export function badTree(why: string): CmsError {
  return new CmsError('BADTREE', `a pushed tree ${why}`, {
    hint: 'rewrite the commit that has it; "git fsck" names it',
  });
}

export function encodeEntry(mode: number, name: string, oid: ObjectId): Buffer {
  const head = `${mode.toString(8)} ${name}\0`;
  const entry = Buffer.allocUnsafe(head.length + 20);
  entry.write(oid, entry.write(head, 'latin1'), 'hex');
  return entry;
}

/** The mode as Git reads it, which makes one of five from whatever an old tree has. */
function canonicalMode(mode: number): number {
  const kind = mode & 0o170000;
  if (kind === 0o100000) return mode & 0o100 ? MODE.executable : MODE.file;
  return kind === TREE_MODE || kind === MODE.symlink ? kind : MODE.submodule;
}

/** Steps through a tree's entries, making no strings but those asked for. */
export class TreeCursor {
  start = 0;
  nameStart = 0;
  nameEnd = 0;
  end = 0;
  mode = 0;

  constructor(readonly bytes: Buffer) {}

  /** Moves to the next entry; false at the end. */
  next(): boolean {
    const { bytes } = this;
    let at = (this.start = this.end);
    if (at >= bytes.length) return false;
    let mode = 0;
    for (; bytes[at] >= 0x30 && bytes[at] <= 0x37; at++) mode = (mode << 3) | (bytes[at] - 0x30);
    if (at === this.start || bytes[at] !== 0x20) throw badTree('is malformed');
    this.nameStart = ++at;
    while (at < bytes.length && bytes[at] !== 0) at++;
    this.nameEnd = at;
    this.end = at + 21;
    if (this.end > bytes.length) throw badTree('is malformed');
    this.mode = canonicalMode(mode);
    return true;
  }

  get isTree(): boolean {
    return this.mode === TREE_MODE;
  }

  get name(): string {
    return this.bytes.toString('latin1', this.nameStart, this.nameEnd);
  }

  /** What the entries are sorted by. */
  get key(): string {
    return this.isTree ? `${this.name}/` : this.name;
  }

  get oid(): ObjectId {
    return this.bytes.toString('hex', this.end - 20, this.end) as ObjectId;
  }
}
