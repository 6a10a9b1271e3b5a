import type { ObjectId } from '../../model/git-names.js';
import { bufferOf } from '../../model/content.js';
import { compress } from '../../store/compression.js';
import type { Contents } from '../../store/contents.js';
import { objectId, type ObjectType, TREE } from '../../store/object-id.js';
import type { GitObject } from '../pack/entry-reader.js';
import type { PackWriter } from '../pack/pack-writer.js';
import type { Packs } from '../pack/packs.js';
import type { TreeStore } from './directory.js';

/** Deeper than Git's own 50: a whole tree of a flat library is a thousand times the size of its delta. */
const MAX_TREE_DEPTH = 200;

/** The objects of a view during an update: its packs so far, and the one being written. No object is in two. */
export class ViewObjects implements TreeStore {
  constructor(
    private readonly packs: Packs,
    private readonly writer: PackWriter,
  ) {}

  typeOf(oid: ObjectId): ObjectType {
    const { table } = this.writer;
    const position = table.find(oid);
    return position < 0 ? this.packs.typeOf(oid) : this.writer.entries().typeAt(table.offsets[position]);
  }

  read(oid: ObjectId): GitObject {
    const { table } = this.writer;
    const position = table.find(oid);
    const object = position < 0 ? this.packs.read(oid) : this.writer.entries().objectAt(table.offsets[position]);
    if (objectId(object.type, object.bytes) !== oid) throw new RangeError(`object ${oid} is damaged in the view`);
    return object;
  }

  readTree(oid: ObjectId): Buffer {
    return this.read(oid).bytes;
  }

  add(type: ObjectType, bytes: Buffer): ObjectId {
    const oid = objectId(type, bytes);
    if (!this.has(oid)) this.writer.add(oid, type, bytes);
    return oid;
  }

  addTree(oid: ObjectId, bytes: Buffer, change: { base: ObjectId; delta: Buffer } | undefined): void {
    const { writer } = this;
    if (this.has(oid)) return;
    const base = change && change.delta.length * 2 < bytes.length ? writer.table.find(change.base) : -1;
    if (!change || base < 0 || writer.table.depths[base] >= MAX_TREE_DEPTH) writer.add(oid, TREE, bytes);
    else writer.addStream(oid, TREE, change.delta.length, [compress(change.delta)], base);
  }

  /** Copies rows of the library as they are, except a delta whose base is in an earlier pack. */
  copyStored(contents: Contents, first: number, last: number, onCopied: () => void): void {
    const { writer } = this;
    const positions = new Int32Array(Math.max(0, last - first + 1)).fill(-1);
    for (const object of contents.range(first, last)) {
      const { id, oid, type, length } = object;
      onCopied();
      if (this.packs.has(oid)) continue;
      const base = object.base === null ? -1 : (positions[object.base - first] ?? -1);
      positions[id - first] =
        object.base !== null && base < 0
          ? writer.add(oid, type, bufferOf(contents.read(oid)))
          : writer.addStream(oid, type, length, object.chunks > 0 ? contents.streamOf(object) : [object.data], base);
    }
  }

  private has(oid: ObjectId): boolean {
    return this.writer.table.find(oid) >= 0 || this.packs.has(oid);
  }
}
