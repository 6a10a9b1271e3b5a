/**
 * A failing disk or a power loss can damage a pack and leave its times alone. Git then refuses what we send, and does
 * not tell us. So the packs' checksums are read now and then: always for a small view, and daily for the largest.
 */
import { statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { isIntact } from '../pack/packs.js';
import { type Checkpoint, LOCK, packPaths, readCheckpoint } from './checkpoint.js';

const ALWAYS_BELOW = 256 << 10;
/** The rest between two readings grows with the packs: a quarter of an hour for 45 MB. */
const BYTES_PER_MS_OF_REST = 50;
const LONGEST_REST_MS = 86_400_000;

/** The lock file's time is that of the last reading. */
function passesScrub(view: string, packs: readonly string[]): boolean {
  const bytes = packs.reduce((sum, path) => sum + statSync(`${path}.pack`).size, 0);
  if (bytes < ALWAYS_BELOW) return packs.every(isIntact);
  const lock = join(view, LOCK);
  const now = new Date();
  const rested = Math.abs(now.getTime() - statSync(lock).mtimeMs);
  if (rested < Math.min(bytes / BYTES_PER_MS_OF_REST, LONGEST_REST_MS)) return true;
  if (!packs.every(isIntact)) return false;
  utimesSync(lock, now, now);
  return true;
}

/** Like `readCheckpoint`, but also nothing if the packs were due to be read and are damaged. */
export function soundCheckpoint(view: string): Checkpoint | undefined {
  const checkpoint = readCheckpoint(view);
  try {
    return checkpoint && passesScrub(view, packPaths(view, checkpoint)) ? checkpoint : undefined;
  } catch {
    return undefined;
  }
}
