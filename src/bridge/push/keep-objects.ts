/** Stores a push's objects verbatim. They keep the deltas and the compression that they came with. */
import { closeSync, openSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { ObjectId } from '../../model/git-names.js';
import { CmsError } from '../../model/message.js';
import { decompress } from '../../store/compression.js';
import { deltaSizes } from '../../store/delta.js';
import { contentOfFile, LARGE, readChunks } from '../../store/file-content.js';
import { BLOB, type ObjectType, TREE } from '../../store/object-id.js';
import { runGit } from '../git/run-git.js';
import { badTree } from '../git/tree-entries.js';
import { ObjectTooLarge } from '../pack/entry-reader.js';
import { PACK_TRAILER } from '../pack/pack-entry.js';
import type { Pack } from '../pack/packs.js';
import { counter } from '../progress.js';
import type { Push } from './push.js';
import { checkTree } from './tree-checks.js';

/** Runs Git with its output in a file, which keeps it out of memory. */
function gitToFile(push: Push, name: string, args: string[], input = ''): string {
  const file = join(push.options.repository, name);
  const output = openSync(file, 'w');
  try {
    runGit(push.options.repository, args, { input, stdio: ['pipe', output, 'pipe'] });
  } finally {
    closeSync(output);
  }
  return file;
}

/**
 * What the tips reach and the library's branches and pushed refs do not. The view has more, such as the commit made
 * for a class, but a rebuilt view has that only until the class changes.
 */
function* objectsToKeep(push: Push, tips: readonly ObjectId[], kept: readonly ObjectId[]): Generator<ObjectId> {
  const input = [...tips, ...kept.map((oid) => `^${oid}`), ''].join('\n');
  // The filter has Git put `~` before what the trees name as files. It does not check that those are blobs.
  const args = [
    'rev-list',
    '--objects',
    '--no-object-names',
    '--filter=blob:none',
    '--filter-print-omitted',
    '--stdin',
  ];
  const file = gitToFile(push, 'objects.txt', args, input);
  let rest = '';
  for (const chunk of readChunks(file, statSync(file).size)) {
    const lines = (rest + chunk.toString('latin1')).split('\n');
    rest = lines.pop() as string;
    for (const line of lines) {
      const oid = line.slice(-40) as ObjectId;
      if (line[0] === '~' && push.objects.typeOf(oid) !== BLOB)
        throw badTree(`names ${oid} as a file, which it is not`);
      yield oid;
    }
  }
}

function keepWhole(push: Push, oid: ObjectId): void {
  const { contents } = push.tx.store;
  if (contents.has(oid)) return;
  let stored: ObjectId;
  try {
    const { type, bytes } = push.objects.read(oid);
    if (type === TREE) checkTree(bytes);
    stored = contents.put(bytes, { type });
  } catch (error) {
    if (!(error instanceof ObjectTooLarge) || push.objects.typeOf(oid) !== BLOB) throw error;
    const file = gitToFile(push, 'blob', ['cat-file', 'blob', oid]);
    stored = contents.put(contentOfFile(file));
    rmSync(file);
  }
  if (stored !== oid) throw new CmsError('BADOBJECT', `the pushed object ${oid} does not match its id`);
}

/** The received pack's entries in the order of the file, where a delta mostly follows soon after its base. */
class ReceivedPack {
  /** By place in the index. */
  private readonly isWanted: Uint8Array;
  private readonly offsets: Float64Array;
  private readonly places: Uint32Array;
  wanted = 0;

  constructor(
    private readonly push: Push,
    private readonly pack: Pack,
  ) {
    const { index } = pack;
    this.isWanted = new Uint8Array(index.count);
    this.offsets = new Float64Array(index.count).map((_, place) => index.offsetAt(place)).sort();
    this.places = new Uint32Array(index.count);
    for (let place = 0; place < index.count; place++) this.places[this.rankOf(index.offsetAt(place))] = place;
  }

  /** False if the pack lacks it. */
  want(oid: ObjectId): boolean {
    const place = this.pack.index.find(oid);
    if (place < 0) return false;
    this.isWanted[place] = 1;
    this.wanted++;
    return true;
  }

  keepWanted(step: () => void): void {
    this.places.forEach((place, rank) => {
      if (!this.isWanted[place]) return;
      const oid = this.pack.index.idAt(place);
      if (!this.push.tx.store.contents.has(oid) && !this.keepPacked(oid, rank)) keepWhole(this.push, oid);
      step();
    });
  }

  private keepPacked(oid: ObjectId, rank: number): boolean {
    const { entries, index, size: packSize } = this.pack;
    const offset = this.offsets[rank];
    const { type, length, base, start } = entries.headerAt(offset);
    const end = this.offsets[rank + 1] ?? packSize - PACK_TRAILER;
    if (length > LARGE || end - start > 2 * LARGE) return false;
    const data = entries.bytesAt(start, end - start);
    const size = base === undefined ? length : deltaSizes(decompress(data, length)).resultSize;
    if (size > LARGE) return false;
    const baseId = typeof base === 'number' ? index.idAt(this.places[this.rankOf(base)]) : base;
    const form = baseId ? { base: baseId } : { type: type as ObjectType };
    const stored = this.push.tx.store.contents.putPacked({ oid, size, length, data, ...form });
    if (stored?.type === TREE) checkTree(stored.bytes);
    return stored !== undefined;
  }

  private rankOf(offset: number): number {
    let low = 0;
    for (let high = this.offsets.length - 1; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.offsets[middle] < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** `kept` are the tips whose objects the library will always have. */
export function keepObjects(
  push: Push,
  packs: readonly Pack[],
  tips: readonly ObjectId[],
  kept: readonly ObjectId[],
): void {
  if (tips.length === 0) return;
  const received = packs.map((pack) => new ReceivedPack(push, pack));
  for (const oid of objectsToKeep(push, tips, kept)) if (!received.some((pack) => pack.want(oid))) keepWhole(push, oid);
  for (const pack of received) pack.keepWanted(counter(push.options.onProgress, 'Storing objects', pack.wanted));
}
