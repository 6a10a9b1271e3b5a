/**
 * Reads every generation back through Git and compares it with bytes decoded afresh from the source's delta file.
 * The converted library has no part in this: a generation's commit is found by its trailer.
 */
import { createHash } from 'node:crypto';
import { pathFromText, textOf } from '../../model/git-names.js';
import { printable } from '../../model/printable.js';
import type { ConversionOptions } from '../../vms/options.js';
import type { ElementPlan, GenerationPlan } from '../../vms/plan/library-plan.js';
import { Pace } from '../../vms/pace.js';
import { ElementReader } from '../../vms/source/element-reader.js';
import { gitObjects, gitRecords, type GitPlace } from './git-process.js';

/** Where Git has a generation. */
export interface Sighting {
  readonly commit: string;
  readonly blob: string;
}

export interface GenerationCheck {
  /** Those that Git gave back byte for byte. */
  readonly verified: Map<GenerationPlan, Sighting>;
  /** The SHA-256 of each delta file that was compared. */
  readonly digests: Map<ElementPlan, string>;
  readonly bytes: number;
  readonly commits: number;
  readonly failures: string[];
}

const TRAILER = 'CMS-Generation: ';

export function titleOf({ element, source }: GenerationPlan): string {
  const { directory } = element.library;
  return `${directory ? `[${directory}] ` : ''}${element.source.name}(${source.number})`;
}

export async function verifyGenerations(
  place: GitPlace,
  elements: readonly ElementPlan[],
  options: ConversionOptions,
): Promise<GenerationCheck> {
  const generations = elements.flatMap((element) => [...element.generations.values()]);
  const { sightings, commits } = await findInCommits(place, generations, options);
  const blobs = gitObjects(
    place,
    generations.flatMap((each) => sightings.get(each)?.map(({ blob }) => blob) ?? []),
  );
  const check = { verified: new Map(), digests: new Map(), bytes: 0, commits, failures: [] as string[] };
  const pace = new Pace('Comparing Git with the source', generations.length, options);
  try {
    for (const element of elements) {
      const reader = ElementReader.open(element.library.source.files, element.source) as ElementReader;
      check.digests.set(element, createHash('sha256').update(reader.bytes).digest('hex'));
      for (const generation of element.generations.values()) {
        const expected = reader.bytesOf(generation.source);
        const candidates = sightings.get(generation) ?? [];
        for (const sighting of candidates) {
          if ((await blobs.next()).value?.equals(expected)) check.verified.set(generation, sighting);
        }
        const fault = candidates.length ? 'differs from the source' : 'is in no commit of any branch';
        if (check.verified.has(generation)) check.bytes += expected.length;
        else
          check.failures.push(
            `${titleOf(generation)} ${fault} at ${generation.placed && textOf(generation.placed.path)}`,
          );
        pace.advance();
      }
    }
  } finally {
    await blobs.return(undefined);
  }
  return check;
}

/** A name can be used again after a rename, so a trailer may fit several generations, and they several commits. */
async function findInCommits(
  place: GitPlace,
  generations: readonly GenerationPlan[],
  options: ConversionOptions,
): Promise<{ sightings: Map<GenerationPlan, Sighting[]>; commits: number }> {
  const byTrailer = new Map<string, GenerationPlan[]>();
  for (const generation of generations) {
    const trailer = pathFromText(printable(`${TRAILER}${generation.placed?.name}(${generation.source.number})`));
    if (!byTrailer.get(trailer)?.push(generation)) byTrailer.set(trailer, [generation]);
  }
  const claims: [GenerationPlan, commit: string][] = [];
  let commits = 0;
  for await (const records of gitRecords(place, ['log', '--branches', '--reverse', '-z', '--format=%H%n%B'], '\0')) {
    commits += records.length;
    for (const record of records) {
      // A copy, since a slice would keep the whole batch in memory.
      const commit = Buffer.from(record.slice(0, 40), 'hex').toString('hex');
      for (const line of record.slice(record.lastIndexOf('\n\n') + 2).split('\n')) {
        for (const generation of byTrailer.get(line) ?? []) claims.push([generation, commit]);
      }
    }
  }
  const sightings = new Map<GenerationPlan, Sighting[]>();
  const questions = claims.map(([{ placed }, commit]) => `${commit}:${placed?.path}\n`).join('');
  const pace = new Pace('Finding generations in Git', claims.length, options);
  let index = 0;
  for await (const answers of gitRecords(
    place,
    ['cat-file', '--batch-check=%(objectname)', '--buffer'],
    '\n',
    questions,
  )) {
    for (const blob of answers) {
      const [generation, commit] = claims[index++];
      if (/^[0-9a-f]{40}$/.test(blob))
        sightings.set(generation, [...(sightings.get(generation) ?? []), { commit, blob }]);
    }
    pace.advance(answers.length);
  }
  return { sightings, commits };
}
