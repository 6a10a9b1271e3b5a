import type { Hash } from 'node:crypto';
import { type ObjectId, TREE_MODE } from '../../model/git-names.js';
import { DeltaWriter } from '../../store/delta.js';
import { startObjectHash, TREE } from '../../store/object-id.js';
import { encodeEntry, TreeCursor } from '../git/tree-entries.js';

export interface TreeStore {
  readTree(oid: ObjectId): Buffer;
  /** `change` leads to these bytes from an earlier tree. */
  addTree(oid: ObjectId, bytes: Buffer, change: { base: ObjectId; delta: Buffer } | undefined): void;
}

/** The bytes from `start` to `end` give way to `entry`. */
interface Splice {
  readonly start: number;
  readonly end: number;
  readonly entry: Buffer;
}

const NOTHING = Buffer.alloc(0);
const HASH_STEP = 8192;

/**
 * A tree that is edited and written again and again. A CMS library is one large directory that changes by an entry at
 * a time, and hashing it is most of the work of a clone. So the bytes are patched in place, the hash resumes from a
 * state saved before the first change, and the delta comes from the edits.
 */
export class Directory {
  private bytes = NOTHING;
  private keys: string[] = [];
  /** Where each entry starts, and then where the last one ends. */
  private starts: number[] = [0];
  /** The hash after each HASH_STEP bytes. */
  private states: Hash[] = [];
  private readonly children = new Map<string, Directory>();
  private readonly touched = new Set<string>();
  private readonly edits = new Map<string, Buffer>();

  /** With no id it starts empty. */
  constructor(
    private readonly trees: TreeStore,
    private oid?: ObjectId,
  ) {
    if (oid) this.load(Buffer.from(trees.readTree(oid)));
  }

  set(path: string, mode: number, oid: ObjectId): void {
    const slash = path.indexOf('/');
    if (slash >= 0) return this.enter(path.slice(0, slash)).set(path.slice(slash + 1), mode, oid);
    this.edits.set(path, encodeEntry(mode, path, oid));
    // A directory of this name has no files left, though it may have empty directories from a pushed tree.
    if (this.keys[this.placeOf(path)] === path) return;
    this.children.delete(path);
    this.touched.delete(path);
    this.edits.set(`${path}/`, NOTHING);
  }

  remove(path: string): void {
    const slash = path.indexOf('/');
    if (slash >= 0) this.enter(path.slice(0, slash)).remove(path.slice(slash + 1));
    else this.edits.set(path, NOTHING);
  }

  /** Writes the trees that changed, and gives this one's id. */
  write(): ObjectId {
    return this.writeUnlessEmpty() ?? this.store(undefined);
  }

  private writeUnlessEmpty(): ObjectId | undefined {
    for (const name of this.touched) {
      const oid = this.children.get(name)?.writeUnlessEmpty();
      this.edits.set(`${name}/`, oid ? encodeEntry(TREE_MODE, name, oid) : NOTHING);
    }
    this.touched.clear();
    const delta = this.applyEdits();
    if (this.keys.length === 0) return (this.oid = undefined);
    return this.store(this.oid && { base: this.oid, delta });
  }

  private store(change: { base: ObjectId; delta: Buffer } | undefined): ObjectId {
    const { bytes, states } = this;
    if (states.length === 0) states.push(startObjectHash(TREE, bytes.length));
    const hash = states[states.length - 1].copy();
    let at = (states.length - 1) * HASH_STEP;
    for (; at + HASH_STEP < bytes.length; at += HASH_STEP) {
      states.push(hash.update(bytes.subarray(at, at + HASH_STEP)).copy());
    }
    this.oid = hash.update(bytes.subarray(at)).digest('hex') as ObjectId;
    this.trees.addTree(this.oid, bytes, change);
    return this.oid;
  }

  private applyEdits(): Buffer {
    const { bytes, keys, starts } = this;
    const splices: Splice[] = [];
    const structural: [place: number, key: string, growth: number, added: number][] = [];
    let size = bytes.length;
    for (const key of [...this.edits.keys()].sort()) {
      const entry = this.edits.get(key) as Buffer;
      const place = this.placeOf(key);
      const exists = keys[place] === key;
      const splice = { start: starts[place], end: starts[exists ? place + 1 : place], entry };
      const growth = entry.length - (splice.end - splice.start);
      if (!exists && entry === NOTHING) continue;
      splices.push(splice);
      size += growth;
      if (growth !== 0) structural.push([place, key, growth, Number(entry !== NOTHING) - Number(exists)]);
    }
    this.edits.clear();

    const delta = new DeltaWriter(bytes.length, size);
    const pieces: Buffer[] = [];
    let at = 0;
    for (const { start, end, entry } of splices) {
      delta.copy(at, start - at);
      delta.insert(entry);
      if (structural.length === 0) bytes.set(entry, start);
      else pieces.push(bytes.subarray(at, start), entry);
      at = end;
    }
    delta.copy(at, bytes.length - at);

    if (structural.length > 0) {
      this.bytes = Buffer.concat([...pieces, bytes.subarray(at)]);
      this.states = [];
      if (structural.length > 8) this.load(this.bytes);
      else for (const change of structural.reverse()) this.shift(...change);
    } else if (splices.length > 0) {
      this.states.length = Math.min(this.states.length, Math.floor(splices[0].start / HASH_STEP) + 1);
    }
    return delta.finish();
  }

  /** Brings `keys` and `starts` in line with an entry that was added (1), removed (-1) or resized (0). */
  private shift(place: number, key: string, growth: number, added: number): void {
    const { keys, starts } = this;
    if (added > 0) {
      keys.splice(place, 0, key);
      starts.splice(place, 0, starts[place]);
    }
    for (let next = place + 1; next < starts.length; next++) starts[next] += growth;
    if (added < 0) {
      keys.splice(place, 1);
      starts.splice(place, 1);
    }
  }

  private load(bytes: Buffer): void {
    const keys: string[] = [];
    const starts = [0];
    for (const cursor = new TreeCursor(bytes); cursor.next(); starts.push(cursor.end)) keys.push(cursor.key);
    Object.assign(this, { bytes, keys, starts });
    if (keys.every((key, place) => place === 0 || keys[place - 1] <= key)) return;
    // Some old repositories have trees out of order. What we write on top of one is in order.
    const places = [...keys.keys()].sort((a, b) => (keys[a] < keys[b] ? -1 : 1));
    this.oid = undefined;
    this.load(Buffer.concat(places.map((place) => bytes.subarray(starts[place], starts[place + 1]))));
  }

  private enter(name: string): Directory {
    let child = this.children.get(name);
    if (!child) {
      const place = this.placeOf(`${name}/`);
      const end = this.starts[place + 1];
      const oid = this.keys[place] === `${name}/` ? (this.bytes.toString('hex', end - 20, end) as ObjectId) : undefined;
      this.children.set(name, (child = new Directory(this.trees, oid)));
    }
    this.touched.add(name);
    return child;
  }

  /** The place of the first entry whose key is not before this one. */
  private placeOf(key: string): number {
    let low = 0;
    for (let high = this.keys.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.keys[middle] < key) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
