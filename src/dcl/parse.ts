/** From words to an invocation of one command of the table. */
import { CmsError } from '../model/message.js';
import { candidates, expand } from './abbreviation.js';
import type { Command, Parameter, ValueKind } from './command.js';
import { type GivenQualifier, Invocation, type Switches } from './invocation.js';
import { ParameterSlots } from './parameters.js';
import { readQualifier } from './qualifiers.js';
import { type Context, Slashes, type Surroundings, type WrittenQualifier } from './slashes.js';
import { HELP, SUBSYSTEM, VERBS, commandNamed, objectsOf } from './table.js';
import { type Word, splitList, unquote } from './words.js';

const NO_SURROUNDINGS: Surroundings = {
  entry: () => undefined,
  mayBeLibrary: () => false,
  isElement: () => false,
};

const UNIX_OPTION = /^--([a-z][\w-]*)(?:=(.*))?$/is;
const SWITCHES = new Map<string, keyof Switches>([
  ['--yes', 'yes'],
  ['-y', 'yes'],
  ['--help', 'help'],
  ['-h', 'help'],
]);
/** Where `--name` may stand alone, the next argument is its value only if it looks like this. */
const NEXT_ARGUMENT: Partial<Record<ValueKind, RegExp>> = {
  generation: /^(?!.*\.[a-z*%]\w*$)(-\d|[\w$])[^\s/*%,]*$/i,
  time: /^([-+]?\d|today$|yesterday$|tomorrow$)/i,
  file: /^(?!--)\S/,
  directory: /^(?!--)\S/,
  name: /^(\d+|all)$/i,
  ace: /^\(/,
};

function takeSwitches(words: readonly Word[]): { switches: Switches; rest: Word[] } {
  const switches = { yes: false, help: false };
  let literal = false;
  const rest = words.filter(({ text }) => {
    literal ||= text === '--';
    const name = literal ? undefined : SWITCHES.get(text);
    if (name) switches[name] = true;
    return !name;
  });
  return { switches, rest };
}

/** Takes the first word that is no qualifier out of the list, and leaves the qualifiers that were stuck to it. */
function takeName(words: Word[]): string | undefined {
  const index = words.findIndex(({ text }) => !/^(\/|--)/.test(text));
  if (index < 0) return undefined;
  const [name] = words[index].text.split('/');
  const attached = words[index].text.slice(name.length);
  words.splice(index, 1, ...(attached ? [{ ...words[index], text: attached, attached: true }] : []));
  return name;
}

/** Takes the command's name out of the words. A verb that still lacks its second word comes back as text. */
export function takeCommand(words: Word[]): Command | string {
  const typed = takeName(words);
  if (typed === undefined) return SUBSYSTEM;
  const verb = expand(typed, VERBS, 'command', 'HELP lists the commands');
  const objects = objectsOf(verb);
  if (objects.length > 0) {
    const object = takeName(words);
    return object === undefined ? verb : commandNamed(`${verb} ${expand(object, objects, 'keyword')}`);
  }
  const ofClasses = ({ text }: Word): boolean => /^(--|(\/\w+)*\/)c(l(a(ss?)?)?)?($|\/)/i.test(text);
  return commandNamed(verb === 'DIFFERENCES' && words.some(ofClasses) ? 'DIFFERENCES/CLASS' : verb);
}

function contextOf({ kind }: Parameter): Context {
  return kind === 'libraries' ? 'library' : 'name';
}

class Parser {
  private readonly slashes: Slashes;
  private readonly slots: ParameterSlots;
  readonly parameters: string[][] = [];
  readonly qualifiers: GivenQualifier[] = [];

  constructor(
    private readonly command: Command,
    private readonly world: Surroundings,
  ) {
    this.slashes = new Slashes(command, world);
    this.slots = new ParameterSlots(command, world);
  }

  read(words: Word[]): void {
    const parts = this.classify(words);
    let following = parts.filter((part) => 'word' in part).length;
    for (const part of parts) {
      if (!('word' in part)) this.addQualifiers([part]);
      else this.addParameter(part.word, this.slots.place(part.word, --following), part.literal);
    }
  }

  /** Sorts the words into qualifiers and the rest. After `--` there are no qualifiers. */
  private classify(words: Word[]): (WrittenQualifier | { word: Word; literal: boolean })[] {
    const parts = [];
    const paths = this.command.parameters.filter(({ kind }) => kind === 'libraries' || kind === 'files');
    let literal = false;
    let placed = 0;
    for (let index = 0; index < words.length; index++) {
      const word = words[index];
      const pathDue = placed < paths.length || (paths.length > 0 && paths.at(-1) === this.command.parameters.at(-1));
      const option = literal ? null : UNIX_OPTION.exec(word.text);
      if (word.text === '--' && !literal) {
        literal = true;
      } else if (option) {
        const name = option[1].replace(/^no-/i, 'no');
        const takesNext = option[2] === undefined && this.takesNext(name, words[index + 1]);
        const value = option[2] === undefined ? undefined : { ...word, text: option[2] };
        parts.push({ name, value: takesNext ? words[++index] : value });
      } else if (!literal && (word.attached || this.slashes.standsAlone(word, paths.length > 0, pathDue))) {
        const { qualifiers, rest } = this.slashes.split(word);
        if (rest !== undefined) throw new CmsError('ONEVAL', `/${qualifiers.at(-1)!.name} does not take a list`);
        parts.push(...qualifiers);
      } else {
        parts.push({ word, literal });
        placed++;
      }
    }
    return parts;
  }

  private takesNext(name: string, next: Word | undefined): boolean {
    const qualifier = this.slashes.qualifier(name);
    if (!next || !qualifier?.value) return false;
    if (candidates(name, [qualifier.name]).length === 0) return qualifier.negatable === 'with value';
    const { optional, kind, keywords } = qualifier.value;
    if (!optional) return true;
    if (keywords) return splitList(next.text).every((item) => candidates(item, keywords).length > 0);
    return NEXT_ARGUMENT[kind]?.test(next.text) ?? false;
  }

  private addQualifiers(written: WrittenQualifier[]): void {
    for (const qualifier of written) this.qualifiers.push(readQualifier(this.command, qualifier, this.slots.index));
  }

  private addParameter(word: Word, parameter: Parameter, literal: boolean): void {
    const items = (this.parameters[this.slots.index] ??= []);
    const isRemark = parameter.kind === 'remark';
    if (!word.dcl && (isRemark || literal || this.world.entry(word.text))) {
      items.push(word.text);
      return;
    }
    const first = this.qualifiers.length;
    for (let text: string | undefined = word.text; text !== undefined;) {
      const { head, qualifiers, rest } = this.slashes.split(
        { ...word, text },
        isRemark ? 'text' : contextOf(parameter),
      );
      const listed = isRemark ? [head] : splitList(head).filter((item) => item !== '' && item !== '""');
      for (const item of listed) items.push(word.dcl ? unquote(item) : item);
      this.addQualifiers(qualifiers);
      text = rest;
    }
    if (parameter.single && items.length > 1) {
      throw new CmsError('NOCOMMALIST', `comma list not allowed in this context: ${word.text}`);
    }
    if (items.length > 1) this.refuseValuesByItem(this.qualifiers.slice(first));
  }

  /** `a.c/GENERATION=1,b.c/GENERATION=2` would quietly take generation 2 of both. */
  private refuseValuesByItem(given: GivenQualifier[]): void {
    const seen = new Map<string, string>();
    for (const { name, values } of given) {
      if ((seen.get(name) ?? values.join()) !== values.join()) {
        throw new CmsError('QUALCONFLICT', `/${name} applies to the whole list, and has two values`, {
          hint: 'give one command for each value',
        });
      }
      seen.set(name, values.join());
    }
  }
}

/** Parameters may still be missing, so that a terminal can ask for them: `checkInvocation` has the last word. */
export function parse(words: readonly Word[], world: Surroundings = NO_SURROUNDINGS): Invocation {
  const { switches, rest } = takeSwitches(words);
  const topic = rest.map(({ text }) => text);
  const command = takeCommand(rest);
  if (switches.help) {
    const about = typeof command === 'string' ? [command] : command === SUBSYSTEM ? [] : [command.name];
    return new Invocation(HELP, [about], [], switches);
  }
  if (typeof command === 'string') {
    throw new CmsError('NOKEYW', `${command} needs a second word`, {
      hint: `give one of ${objectsOf(command).join(', ')}`,
    });
  }
  if (command === HELP) return new Invocation(HELP, [topic.slice(1)], [], switches);
  const parser = new Parser(command, world);
  parser.read(rest);
  return new Invocation(command, parser.parameters, parser.qualifiers, switches);
}
