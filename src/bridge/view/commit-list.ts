/** Each changeset's commit and tree. On disk: 20 bytes of each, changeset after changeset. */
import type { ObjectId } from '../../model/git-names.js';

const RECORD = 40;
/** Searching the bytes is quicker than building a map, until it is done this often. */
const SEARCHES_BEFORE_MAPPING = 100;

export class CommitList {
  count: number;
  private searches = 0;
  private maps: Map<number, number[]>[] = [];

  constructor(private records: Buffer = Buffer.alloc(0)) {
    this.count = records.length / RECORD;
  }

  commitOf(changeset: number): ObjectId {
    return this.idAt(changeset, 0);
  }

  treeOf(changeset: number): ObjectId {
    return this.idAt(changeset, 20);
  }

  /** Oldest first. A commit has several when it is on the chain of several branches. */
  changesetsOf(commit: ObjectId): number[] {
    return this.search(commit, 0);
  }

  changesetsWithTree(tree: ObjectId): number[] {
    return this.search(tree, 20);
  }

  add(commit: ObjectId, tree: ObjectId): void {
    const end = this.count++ * RECORD;
    if (end === this.records.length) this.records = Buffer.concat([this.records], end * 2 + 64 * RECORD);
    this.records.write(commit + tree, end, 'hex');
    this.maps.length = 0;
  }

  /** The bytes of the changesets after the first `known`. */
  bytesAfter(known: number): Buffer {
    return this.records.subarray(known * RECORD, this.count * RECORD);
  }

  private idAt(changeset: number, field: number): ObjectId {
    if (!(changeset >= 1 && changeset <= this.count)) throw new RangeError(`the view has no changeset ${changeset}`);
    const start = (changeset - 1) * RECORD + field;
    return this.records.toString('hex', start, start + 20) as ObjectId;
  }

  private search(oid: ObjectId, field: number): number[] {
    const id = Buffer.from(oid, 'hex');
    if (++this.searches > SEARCHES_BEFORE_MAPPING) {
      const candidates = (this.maps[field] ??= this.mapOf(field)).get(id.readIntLE(0, 3)) ?? [];
      return candidates.filter((changeset) => this.idAt(changeset, field) === oid);
    }
    const records = this.bytesAfter(0);
    const found: number[] = [];
    for (let at = records.indexOf(id); at >= 0; at = records.indexOf(id, at + 1)) {
      if (at % RECORD === field) found.push((at - field) / RECORD + 1);
    }
    return found;
  }

  private mapOf(field: number): Map<number, number[]> {
    const map = new Map<number, number[]>();
    for (let changeset = 1; changeset <= this.count; changeset++) {
      const key = this.records.readIntLE((changeset - 1) * RECORD + field, 3);
      if (!map.get(key)?.push(changeset)) map.set(key, [changeset]);
    }
    return map;
  }
}
