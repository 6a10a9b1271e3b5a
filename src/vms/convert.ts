/** CONVERT LIBRARY. */
import { tmpdir } from 'node:os';
import { resolve } from 'node:path';
import { actorNamed, localActor } from '../engine/core/actor.js';
import { Session, type SessionOptions } from '../engine/core/session.js';
import { LIBRARY_FILE } from '../store/schema.js';
import { holdsLibrary } from '../store/store.js';
import type { Finding } from './findings.js';
import { readInputs, type Inputs } from './inputs.js';
import type { ConversionOptions, Source } from './options.js';
import { replay, type Replayed } from './replay/replay.js';
import { checkIsEmpty, Staging } from './staging.js';

export interface ConversionResult {
  /** `created`, or for a target that was converted before, `caught-up` or `unchanged`. */
  readonly outcome: 'created' | 'caught-up' | 'unchanged';
  readonly libraries: readonly { readonly source: string; readonly directory: string }[];
  /** What the library holds of the sources. */
  readonly totals: Readonly<Record<'elements' | 'generations' | 'classes' | 'groups', number>>;
  /** What this run added. */
  readonly added: Readonly<Record<'generations' | 'commits' | 'historyRecords', number>>;
  readonly findings: readonly Finding[];
}

/**
 * Reads OpenVMS libraries from their files into a library at `target`, which is an empty or new directory. If the
 * target was converted from earlier copies of them, adds what is new. All of it happens or none, and the sources are
 * only read.
 */
export async function convertLibrary(
  sources: Source | readonly Source[],
  target: string,
  options: ConversionOptions = {},
): Promise<ConversionResult> {
  const inputs = await readInputs([sources].flat(), target, options);
  if (holdsLibrary(target)) {
    const replayed = catchUp(target, inputs, options);
    const isNew = replayed.libraries.every(({ carried }) => !carried);
    return resultOf(replayed, isNew ? 'created' : replayed.changed ? 'caught-up' : 'unchanged');
  }
  checkIsEmpty(resolve(target));
  const staging = options.dryRun ? Staging.within(tmpdir()) : Staging.for(target);
  try {
    const replayed = convertInto(staging.result, inputs, options);
    if (!options.dryRun) staging.publish(LIBRARY_FILE);
    return resultOf(replayed, 'created');
  } finally {
    staging.discard();
  }
}

/** Makes a library in an empty directory. */
export function convertInto(directory: string, inputs: Inputs, options: ConversionOptions): Replayed {
  let replayed: Replayed | undefined;
  Session.create(directory, sessionOptions(options), (tx) => (replayed = replay(tx, inputs, options))).close();
  return replayed as Replayed;
}

function sessionOptions({ user, onMessage }: ConversionOptions): SessionOptions {
  return { actor: user === undefined ? localActor() : actorNamed(user), onWait: onMessage };
}

function catchUp(directory: string, inputs: Inputs, options: ConversionOptions): Replayed {
  const session = Session.open(directory, sessionOptions(options));
  let undone: Replayed | undefined;
  try {
    const { replayed, warnings } = session.write((tx) => {
      const done = { replayed: replay(tx, inputs, options), warnings: tx.warnings };
      if (!options.dryRun) return done;
      undone = done.replayed;
      throw new Error('a dry run rolls back');
    });
    for (const warning of warnings) options.onMessage?.(warning);
    return replayed;
  } catch (error) {
    if (undone) return undone;
    throw error;
  } finally {
    session.close();
  }
}

function resultOf(replayed: Replayed, outcome: ConversionResult['outcome']): ConversionResult {
  const { libraries, commits, historyRecords, findings } = replayed;
  const elements = libraries.flatMap((library) => library.elements).filter(({ row }) => row);
  const namesOf = (kind: 'classes' | 'groups'): Set<string> =>
    new Set(libraries.flatMap(({ chronicle }) => chronicle[kind].all.map(({ name }) => name)));
  let [generations, added] = [0, 0];
  for (const element of elements) {
    generations += element.generations.size;
    for (const { step } of element.generations.values()) if (step >= 0) added++;
  }
  return {
    outcome,
    libraries: libraries.map(({ source, directory }) => ({ source: source.files.label, directory })),
    totals: {
      elements: elements.length,
      generations,
      classes: namesOf('classes').size,
      groups: namesOf('groups').size,
    },
    added: { generations: added, commits, historyRecords },
    findings,
  };
}
