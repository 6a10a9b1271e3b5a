/** Joins a view's packs by laying them end to end, which works since no object is in two of them. */
import { statSync } from 'node:fs';
import { PackWriter } from '../pack/pack-writer.js';
import { isIntact, Packs } from '../pack/packs.js';
import { type Checkpoint, packDirectory, packPaths } from './checkpoint.js';

const MAX_PACKS = 12;

/** Makes one pack of those from the `first` on. */
export function joinPacks(view: string, checkpoint: Checkpoint, first: number): Checkpoint {
  const paths = packPaths(view, checkpoint).slice(first);
  // The new pack gets a checksum of its own, which must not bless old damage.
  if (!paths.every(isIntact)) throw new RangeError('a pack of the view is damaged');
  if (paths.length < 2) return checkpoint;
  const packs = new Packs(paths);
  const writer = new PackWriter(packDirectory(view));
  try {
    for (const pack of packs.all) writer.addPack(pack);
    return { ...checkpoint, packs: [...checkpoint.packs.slice(0, first), writer.finish() as string] };
  } finally {
    writer.close();
    packs.close();
  }
}

/** When there are too many, joins the newest, back to the last that is far larger than they are together. */
export function joinSmallPacks(view: string, checkpoint: Checkpoint): Checkpoint {
  if (checkpoint.packs.length <= MAX_PACKS) return checkpoint;
  const sizes = packPaths(view, checkpoint).map((path) => statSync(`${path}.pack`).size);
  let first = MAX_PACKS / 2;
  let total = sizes.slice(first).reduce((sum, size) => sum + size);
  while (first > 0 && sizes[first - 1] < total * 2) total += sizes[--first];
  return joinPacks(view, checkpoint, first);
}
