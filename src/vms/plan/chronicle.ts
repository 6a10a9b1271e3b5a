/** What the history adds to the control file: order, old names, merges, classes, groups and reservations. */
import { descendsFrom, lineOf, parseGenerationNumber, type GenerationNumber } from '../../model/generation-number.js';
import { foldElementName, upperCase } from '../../model/names.js';
import type { HistoryRecord } from '../format/history-file.js';
import { Lives, type Hold, type Life } from './lives.js';
import type { Act, CarriedLibrary } from './memory.js';
import { Sets, type NamedSet } from './sets.js';

/** `index` is the place in the history. */
export type Event = { readonly index: number; readonly life: Life } & (
  | ({ readonly kind: 'generation'; readonly number: GenerationNumber; readonly merge?: GenerationNumber } & Omit<
      Act,
      'remark'
    >)
  | { readonly kind: 'rename'; readonly spelling: string; readonly act: Act }
  | { readonly kind: 'delete'; readonly act: Act }
  | { readonly kind: 'remark'; readonly number: GenerationNumber; readonly act: Act }
);

interface Reference {
  readonly name: string;
  readonly number: GenerationNumber | undefined;
  readonly merge: GenerationNumber | undefined;
}

const FIRST = '1' as GenerationNumber;
const RESERVES_AGAIN = /\/ *RES/;

/** `NAME`, `NAME(25)`, `NAME(27/26A1)` or `NAME(-)`. */
function parseReference(text: string): Reference {
  const open = text.endsWith(')') ? text.lastIndexOf('(') : -1;
  if (open < 1) return { name: text, number: undefined, merge: undefined };
  const [number, merge] = text
    .slice(open + 1, -1)
    .split('/')
    .map(parseGenerationNumber);
  return { name: text.slice(0, open), number, merge };
}

export function trimsHistory({ command, remark }: HistoryRecord): boolean {
  return /^DELETE +HISTORY/i.test(command) || (command === 'REMARK' && remark.startsWith('PREVIOUS HISTORY DELETED'));
}

export class Chronicle {
  readonly lives = new Lives();
  readonly classes = new Sets();
  readonly groups = new Sets();
  readonly events: Event[] = [];
  readonly deletedElements: { name: string; act: Act }[] = [];
  readonly deletedGenerations: { name: string; act: Act }[] = [];

  /** Goes on from where an earlier conversion stopped. */
  constructor(carried: CarriedLibrary | undefined) {
    const { lives, classes, groups } = this;
    for (const element of carried?.elements ?? []) lives.begin(element.name).carried = element;
    for (const { element, ...hold } of carried?.reservations ?? []) lives.named(element).holds.push(hold);
    for (const { name, remark, readOnly, members } of carried?.classes ?? []) {
      const set = Object.assign(classes.named(name), { remark, readOnly });
      for (const [element, number] of members) set.members.set(lives.named(element), number);
    }
    for (const { name, remark, readOnly, members } of carried?.groups ?? []) {
      const set = Object.assign(groups.named(name), { remark, readOnly });
      for (const member of members) set.members.set(this.groupMember(member), undefined);
    }
  }

  /** A name with a dot is an element's. */
  groupMember(name: string): Life | NamedSet {
    return name.includes('.') ? this.lives.named(name) : this.groups.named(name);
  }

  follow(record: HistoryRecord, index: number): void {
    const command = upperCase(record.command);
    const [, verb, noun] = /^([A-Z]*) *([A-Z]*)/.exec(command) as RegExpExecArray;
    if (record.object === '') return;
    const words = record.object.split(/ +/);
    if (verb === 'RESERVE' || verb === 'UNRESERVE' || verb === 'REPLACE') {
      this.followReservation(verb, command, parseReference(words[0]), record, index);
    } else if (verb === 'INSERT' || verb === 'REMOVE') {
      if (words.length > 1) this.followMembership(verb === 'INSERT', noun, words, record, index);
    } else if (noun === 'ELEMENT') {
      this.followElement(verb, command, words, record, index);
    } else if (noun === 'CLASS' || noun === 'GROUP') {
      const set = (noun === 'CLASS' ? this.classes : this.groups).follow(verb, command, words, record.remark);
      if (set) set.changed = { act: record, index };
    } else if (verb === 'DELETE' && noun === 'GENERATION') {
      this.lives.named(parseReference(record.object).name).pruned = record;
      this.deletedGenerations.push({ name: record.object, act: record });
    } else if (verb === 'MODIFY' && noun === 'GENERATION') {
      const { name, number } = parseReference(words[0]);
      if (number) this.events.push({ kind: 'remark', index, life: this.lives.named(name), number, act: record });
    }
  }

  private followElement(verb: string, command: string, words: string[], act: Act, index: number): void {
    const { lives, events } = this;
    const [name, newName] = words.map((word) => parseReference(word).name);
    if (verb === 'COPY') {
      lives.begin(newName ?? name).created = true;
    } else if (verb === 'CREATE') {
      const life = Object.assign(lives.begin(name), { created: true });
      events.push({ kind: 'generation', index, life, number: FIRST, user: act.user, wall: act.wall });
      if (RESERVES_AGAIN.test(command)) life.holds.push(holdOf(act, command, FIRST, undefined));
    } else if (verb === 'DELETE') {
      const life = lives.named(name);
      lives.end(life);
      this.deletedElements.push({ name: life.name, act });
      events.push({ kind: 'delete', index, life, act });
    } else if (verb === 'MODIFY' && newName && foldElementName(newName) !== foldElementName(name)) {
      const life = lives.named(name);
      lives.rename(life, newName);
      events.push({ kind: 'rename', index, life, spelling: newName, act });
    }
  }

  private followReservation(verb: string, command: string, object: Reference, act: Act, index: number): void {
    const { number } = object;
    const life = this.lives.named(object.name);
    if (verb === 'RESERVE') {
      if (number) life.holds.push(holdOf(act, command, number, object.merge));
      return;
    }
    const hold = holdEndedBy(life.holds, act, verb === 'REPLACE', number);
    life.holds = life.holds.filter((other) => other !== hold);
    if (verb === 'UNRESERVE') return;
    if (number) {
      this.events.push({ kind: 'generation', index, life, number, merge: hold?.merge, user: act.user, wall: act.wall });
    }
    const again = RESERVES_AGAIN.test(command) && (number ?? hold?.generation);
    if (again) life.holds.push(holdOf(act, command, again, undefined));
  }

  private followMembership(inserts: boolean, noun: string, words: string[], act: Act, index: number): void {
    const { name, number } = parseReference(words[0]);
    if (noun === 'GENERATION' ? inserts && !number : noun !== 'ELEMENT' && noun !== 'GROUP') return;
    const set = (noun === 'GENERATION' ? this.classes : this.groups).named(words[1]);
    const member = noun === 'GROUP' ? this.groups.named(name) : this.lives.named(name);
    if (inserts) set.members.set(member, noun === 'GENERATION' ? number : undefined);
    else set.members.delete(member);
    if (!inserts) set.removed.add(member);
    set.changed = { act, index };
  }
}

function holdOf(act: Act, command: string, generation: GenerationNumber, merge: GenerationNumber | undefined): Hold {
  const { user, wall, remark } = act;
  return { user, wall, remark, generation, merge, concurrent: !/\/ *NOCONC/.test(command) };
}

/**
 * The history does not say which of several reservations a command ended. The user's own of that very generation is
 * the likeliest; a privileged user can also end another's.
 */
function holdEndedBy(
  holds: Hold[],
  act: Act,
  replaces: boolean,
  number: GenerationNumber | undefined,
): Hold | undefined {
  const leadsTo = (from: GenerationNumber, to: GenerationNumber): boolean =>
    from !== to && descendsFrom(to, from) && (lineOf(from) === lineOf(to) || /^[A-Z_]+1$/.test(to.slice(from.length)));
  const fitting = holds.filter(
    ({ generation }) => !number || (replaces ? leadsTo(generation, number) : generation === number),
  );
  const nearest = fitting.filter((hold) => fitting.every((other) => descendsFrom(hold.generation, other.generation)));
  const own = (hold: Hold): boolean => hold.user === act.user;
  return nearest.findLast(own) ?? fitting.findLast(own) ?? (nearest.length === 1 ? nearest[0] : undefined);
}
