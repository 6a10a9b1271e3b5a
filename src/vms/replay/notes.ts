/** The findings that come from looking at a library as a whole. */
import { EARLIEST_GIT_TIME, LATEST_GIT_TIME } from '../../engine/core/signature.js';
import { formatVmsTime } from '../../model/time.js';
import { LISTING_COMMANDS } from '../format/listing.js';
import type { LibraryPlan } from '../plan/library-plan.js';
import type { Act } from '../plan/memory.js';
import type { Step } from '../plan/timeline.js';
import type { Conversion } from './conversion.js';
import { openHolds } from './reservations.js';

const GET_LISTINGS =
  `on OpenVMS run ${LISTING_COMMANDS.class} and ${LISTING_COMMANDS.group}, ` +
  'then give the files as --classes CLASSES.LIS --groups GROUPS.LIS';

function when(wall: number): string {
  return formatVmsTime(wall, 'UTC').trim();
}

function byWhom(conversion: Conversion, { user, wall, remark }: Act): string {
  return `by ${user} on ${when(wall)}${remark ? ` ("${conversion.decode(remark)}")` : ''}`;
}

/** Notes each act that is to date a commit or tag, and that Git cannot hold. */
export function noteDate({ clock }: Conversion, library: LibraryPlan, subject: () => string, act: Act): void {
  const time = clock.timeOf(act.wall, act.user);
  const clamped = Math.min(Math.max(time, EARLIEST_GIT_TIME), LATEST_GIT_TIME);
  if (clamped === time) return;
  library.note('clamped-date', subject(), `it is dated ${when(act.wall)}, and has ${when(clamped)} UTC in Git`);
}

export function noteSteps(conversion: Conversion, steps: readonly Step[]): void {
  for (const step of steps) {
    const { library } = step;
    if (step.kind === 'rename') noteDate(conversion, library, () => `the rename to ${step.spelling}`, step.act);
    if (step.kind !== 'generation') continue;
    const { element, source, merge } = step.generation;
    const title = (): string => `${element.source.name}(${source.number})`;
    noteDate(conversion, library, title, source);
    if (merge && merge.step > step.generation.step) {
      library.note('unlinked-merge', title(), `the generation ${merge.source.number} that it merged has been deleted`);
    }
  }
}

export function noteLibrary(conversion: Conversion, library: LibraryPlan): void {
  const { note, chronicle, source } = library;
  for (const { name, act } of chronicle.deletedElements) {
    note('deleted-element', name, `deleted ${byWhom(conversion, act)}; CMS destroyed its generations`);
  }
  for (const { name, act } of chronicle.deletedGenerations) {
    note('deleted-generation', name, `deleted ${byWhom(conversion, act)}; CMS destroyed its text`);
  }
  for (const element of library.elements) {
    const { name } = element.source;
    const fresh = [...element.generations.values()].filter(({ step }) => step >= 0);
    for (const choice of new Set(fresh.map((each) => each.source.format.choice))) {
      if (choice) note('record-format', name, choice);
    }
    for (const hold of openHolds(element)) {
      const reason = `reserved ${byWhom(conversion, hold)}; work on the reserved file is not in the library`;
      note('reservation', `${name}(${hold.generation})`, reason);
    }
  }
  for (const set of chronicle.classes.all) {
    if (set.members.size === 0) note('empty-class', set.name, 'it holds no generation, and Git has no empty tag');
  }
  if (library.gaps) {
    const state = source.history.length === 0 ? 'is missing' : 'lacks some transactions';
    const effect = 'every generation is converted, but earlier names, merges and deletions may be unknown';
    note('history', source.files.label, `the history ${state}: ${effect}`);
  }
  if (source.control.referenceCopy) {
    note('not-read', source.control.referenceCopy, 'the reference copy directory, which only repeats the main line');
  }
  const attributes = 'access lists, reviews, and the history, notes and concurrency attributes of elements';
  note('not-read', source.files.label, `${attributes}: their place in the control file is not known`);
  noteDoubtfulSets(library);
}

function noteDoubtfulSets(library: LibraryPlan): void {
  const { chronicle, source, gaps, listed } = library;
  const counts = source.control.listCounts;
  const reasons: string[] = [];
  for (const [kind, plural, sets] of [
    ['class', 'classes', chronicle.classes.all],
    ['group', 'groups', chronicle.groups.all],
  ] as const) {
    if (gaps && (!listed.has(kind) || sets.some((set) => !set.listed))) {
      reasons.push(`${plural} come from the history, which has gaps`);
    } else if (sets.length > 0 && !counts.includes(sets.length)) {
      reasons.push(`${sets.length} ${plural} are known, and no list in the control file has that length`);
    }
  }
  // The first two lists are taken to be the groups and the classes, in either order.
  const explained = Number(chronicle.classes.all.length > 0) + Number(chronicle.groups.all.length > 0);
  if (reasons.length === 0 && counts.slice(0, 2).filter(Boolean).length > explained) {
    reasons.push('the control file has a list of classes or groups of which none is known');
  }
  const miscounted = miscountedGeneration(library);
  if (miscounted) reasons.push(miscounted);
  if (reasons.length === 0) return;
  library.note(
    'incomplete-sets',
    source.files.label,
    `classes and groups may be incomplete: ${reasons.join('; ')}`,
    GET_LISTINGS,
  );
}

function miscountedGeneration({ chronicle, elements }: LibraryPlan): string | undefined {
  const held = new Map<unknown, Map<string | undefined, number>>();
  for (const { members } of chronicle.classes.all) {
    for (const [member, number] of members) {
      const element = 'element' in member ? member.element : undefined;
      const counts = held.get(element) ?? new Map<string | undefined, number>();
      held.set(element, counts.set(number, (counts.get(number) ?? 0) + 1));
    }
  }
  for (const { source } of elements) {
    for (const { number, classCount } of source.generations) {
      const known = held.get(source)?.get(number) ?? 0;
      if (known !== classCount)
        return `the control file has ${source.name}(${number}) in ${classCount} classes, not ${known}`;
    }
  }
  return undefined;
}
