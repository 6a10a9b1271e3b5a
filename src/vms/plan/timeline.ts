/**
 * The order of the replay. Within a library the history decides, and the clock only for what the history lacks.
 * Whatever either says, a generation comes after its parent. Libraries are interleaved by the clock.
 */
import type { Clock } from '../clock.js';
import type { Event } from './chronicle.js';
import type { ElementPlan, GenerationPlan, LibraryPlan } from './library-plan.js';
import type { Act, CarriedElement } from './memory.js';

export type Step = { readonly time: number; readonly library: LibraryPlan; readonly index: number } & (
  | { readonly kind: 'generation'; readonly generation: GenerationPlan }
  | { readonly kind: 'rename'; readonly element: ElementPlan; readonly spelling: string; readonly act: Act }
  | { readonly kind: 'remark'; readonly generation: GenerationPlan }
  | { readonly kind: 'delete'; readonly carried: CarriedElement; readonly act: Act }
);

/** The index of a step that has no history record. */
const UNRECORDED = -1;
/** A command logs its record when it ends, and the generation has the time when it began. */
const SAME_TRANSACTION = 3_600_000;

/** Takes from sequences that each keep their own order: always the earliest head, and of equals the first. */
export function* interleave<Item>(sequences: Iterable<Item>[], timeOf: (item: Item) => number): Generator<Item> {
  const heads = sequences
    .map((sequence) => sequence[Symbol.iterator]())
    .map((rest) => ({ rest, next: rest.next() }))
    .filter(({ next }) => !next.done);
  while (heads.length > 0) {
    const first = heads.reduce((a, b) => (timeOf(b.next.value) < timeOf(a.next.value) ? b : a));
    yield first.next.value;
    first.next = first.rest.next();
    if (first.next.done) heads.splice(heads.indexOf(first), 1);
  }
}

export function timelineOf(libraries: readonly LibraryPlan[], clock: Clock): Step[] {
  const sequences = libraries.flatMap((library) => {
    const recorded = new Set<GenerationPlan>();
    const logged = loggedSteps(library, clock, recorded);
    return [unloggedSteps(library, clock, recorded), logged];
  });
  const steps: Step[] = [];
  for (const step of interleave(sequences, ({ time }) => time)) {
    if (step.kind !== 'generation') steps.push(step);
    else for (const generation of withWaitingAncestors(step.generation)) place(generation, step);
  }
  return steps;

  function place(generation: GenerationPlan, step: Step & { kind: 'generation' }): void {
    generation.step = steps.push(generation === step.generation ? step : { ...step, generation }) - 1;
  }
}

export function parentOf({ element, source }: GenerationPlan): GenerationPlan | undefined {
  return source.parent && element.generations.get(source.parent.number);
}

function withWaitingAncestors(generation: GenerationPlan): GenerationPlan[] {
  const waiting: GenerationPlan[] = [];
  let next: GenerationPlan | undefined = generation;
  for (; next && next.id === undefined && next.step < 0; next = parentOf(next)) waiting.push(next);
  return waiting.reverse();
}

/** Goes backward, since a number that was deleted and made again belongs to its last record. */
function loggedSteps(library: LibraryPlan, clock: Clock, recorded: Set<GenerationPlan>): Step[] {
  const steps: Step[] = [];
  for (const event of library.chronicle.events.splice(0).reverse()) {
    const step = stepOf(event, library, clock);
    if (!step || (step.kind === 'generation' && recorded.has(step.generation))) continue;
    steps.push(step);
    if (step.kind !== 'generation' || event.kind !== 'generation') continue;
    const { generation } = step;
    recorded.add(generation);
    generation.merge = event.merge && generation.element.generations.get(event.merge);
    if (!event.merge || generation.merge) continue;
    const title = `${generation.element.source.name}(${event.number})`;
    library.note('unlinked-merge', title, `it merged generation ${event.merge}, which has been deleted`);
  }
  return steps.reverse();
}

function stepOf(event: Event, library: LibraryPlan, clock: Clock): Step | undefined {
  const { index, life } = event;
  const { user, wall } = event.kind === 'generation' ? event : event.act;
  const time = clock.timeOf(wall, user);
  const element = library.elementOf(life);
  if (event.kind === 'delete') {
    return life.carried?.target
      ? { kind: 'delete', time, library, index, carried: life.carried, act: event.act }
      : undefined;
  }
  if (event.kind === 'rename') {
    // A history that turns up after a conversion without one has renames that the library needs no longer.
    if (life.carried?.target && library.carried && !library.carried.history && wall <= library.carried.lastTransaction)
      return undefined;
    return element && { kind: 'rename', time, library, index, element, spelling: event.spelling, act: event.act };
  }
  const generation = element?.generations.get(event.number);
  if (!generation) return undefined;
  if (event.kind === 'remark') return { kind: 'remark', time, library, index, generation };
  const fits = generation.source.user === user && Math.abs(generation.source.wall - wall) <= SAME_TRANSACTION;
  return fits && generation.id === undefined ? { kind: 'generation', time, library, index, generation } : undefined;
}

/** By the clock, but a generation dated before its parent waits for it. */
function unloggedSteps(library: LibraryPlan, clock: Clock, recorded: ReadonlySet<GenerationPlan>): Step[] {
  const steps: Step[] = [];
  for (const { generations, life } of library.elements) {
    const times = new Map<GenerationPlan | undefined, number>();
    for (const generation of generations.values()) {
      if (generation.id !== undefined) continue;
      const own = clock.timeOf(generation.source.wall, generation.source.user);
      const time = Math.max(own, times.get(parentOf(generation)) ?? own);
      times.set(generation, time);
      if (recorded.has(generation)) continue;
      steps.push({ kind: 'generation', time, library, index: UNRECORDED, generation });
      // COPY ELEMENT brings generations without records, and so does a delta file that an earlier copy lacked.
      library.gaps ||= !life.created && life.carried?.target !== null;
    }
  }
  return steps.sort((a, b) => a.time - b.time);
}
