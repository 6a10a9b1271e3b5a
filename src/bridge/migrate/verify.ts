/** Proves that a migrated repository has what its sources have. */
import { lineOf, MAIN_LINE } from '../../model/generation-number.js';
import { escapeRefComponent, textOf, type GitPath } from '../../model/git-names.js';
import type { CmsError } from '../../model/message.js';
import type { ConversionOptions } from '../../vms/options.js';
import type { GenerationPlan } from '../../vms/plan/library-plan.js';
import type { ClassPlan } from '../../vms/replay/classes.js';
import { Pace } from '../../vms/pace.js';
import type { Replayed } from '../../vms/replay/replay.js';
import { git, type GitPlace } from './git-process.js';
import { titleOf, verifyGenerations, type GenerationCheck } from './verify-generations.js';

export interface Verification extends GenerationCheck {
  /** By full name, what each branch and tag points at. */
  readonly refs: ReadonlyMap<string, string>;
  /** The classes whose tags have exactly their files. */
  readonly verifiedClasses: ReadonlySet<ClassPlan>;
}

type Files = Map<GitPath | undefined, GenerationPlan>;

export function tagOf({ name }: ClassPlan): string {
  return `refs/tags/${escapeRefComponent(name)}`;
}

/** Never throws for a difference: each is a line in `failures`. */
export async function verifyRepository(
  directory: string,
  replayed: Replayed,
  options: ConversionOptions,
): Promise<Verification> {
  const stop = new AbortController();
  const place = { directory, signal: stop.signal };
  // It runs beside the comparison, and shows its progress once that is over.
  let compared = false;
  const onProgress = (done: number, total: number): void => {
    if (compared) options.onProgress?.({ stage: 'Checking objects with git fsck', done, total });
  };
  const soundness = failureOf(git({ ...place, onProgress }, ['fsck', '--strict', '--no-dangling', '--progress']));
  try {
    const verification = await compare(place, replayed, options);
    compared = true;
    verification.failures.push(...(await soundness));
    return verification;
  } finally {
    stop.abort();
    await soundness;
  }
}

function failureOf(work: Promise<unknown>): Promise<string[]> {
  return work.then(
    () => [],
    (error: CmsError) => [error.message],
  );
}

async function compare(place: GitPlace, replayed: Replayed, options: ConversionOptions): Promise<Verification> {
  const elements = replayed.libraries.flatMap((library) => library.elements).filter(({ row }) => row);
  const check = await verifyGenerations(place, elements, options);
  const listed = await git(place, ['for-each-ref', '--format=%(refname) %(objectname)']);
  const refs = new Map(listed.map((line) => line.split(' ') as [string, string]));

  async function holds(ref: string, files: Files): Promise<boolean> {
    const faults = refs.has(ref) ? await differences(place, refs.get(ref) as string, files, check) : ['does not exist'];
    for (const fault of faults) check.failures.push(`${ref} ${fault}`);
    return faults.length === 0;
  }

  const tips: Files = new Map();
  for (const { generations, place: at } of elements) {
    const tip = [...generations.values()].findLast(({ source }) => lineOf(source.number) === MAIN_LINE);
    if (tip) tips.set(at?.path, tip);
  }
  if (tips.size > 0) await holds('refs/heads/main', tips);
  const classes = replayed.classes.filter(({ members }) => members.length > 0);
  const verifiedClasses = new Set<ClassPlan>();
  const pace = new Pace('Comparing tags with classes', classes.length, options);
  for (const plan of classes) {
    const files: Files = new Map(plan.members.map((member, index) => [plan.paths[index], member]));
    if (files.size < plan.members.length) check.failures.push(`class ${plan.name} has two files at one path`);
    else if (await holds(tagOf(plan), files)) verifiedClasses.add(plan);
    pace.advance();
  }
  return { ...check, refs, verifiedClasses };
}

/** A blob id stands for its bytes here, since the generations have been compared already. */
async function differences(
  place: GitPlace,
  object: string,
  files: Files,
  { verified }: GenerationCheck,
): Promise<string[]> {
  const faults: string[] = [];
  const unseen = new Map(files);
  for (const entry of await git(place, ['ls-tree', '-r', '-z', object], '\0')) {
    const path = entry.slice(entry.indexOf('\t') + 1) as GitPath;
    const generation = files.get(path);
    unseen.delete(path);
    if (!generation) faults.push(`has ${textOf(path)}, which it should not`);
    else if (!entry.startsWith(`100644 blob ${verified.get(generation)?.blob}\t`)) {
      faults.push(`does not have ${titleOf(generation)} at ${textOf(path)}`);
    }
  }
  return [...faults, ...[...unseen.values()].map((generation) => `lacks ${titleOf(generation)}`)];
}
