/** What could come next on a command line, for the prompt and for shells. */
import { CmsError } from '../model/message.js';
import { type Command, type ParameterKind, spellingsOf } from './command.js';
import { takeCommand } from './parse.js';
import { lookUpQualifier } from './qualifiers.js';
import { HELP, SUBSYSTEM, VERBS, objectsOf } from './table.js';
import { TOPICS } from './topics.js';

export interface Completion {
  /** Whole words that the language itself offers. */
  readonly words: string[];
  /** What else fits, which the caller must look up, and the part of the word that stays in front of it. */
  readonly names?: { kind: ParameterKind; prefix: string };
}

const UNIX_SWITCHES = ['--help', '--yes'];

function offer(prefix: string, typed: string, words: readonly string[]): string[] {
  const lower = !/[A-Z]/.test(typed || prefix);
  const fitting = words.filter((word) => word.toUpperCase().startsWith(typed.toUpperCase()));
  return fitting.map((word) => prefix + typed + (lower ? word.toLowerCase() : word).slice(typed.length));
}

function completeValue(command: Command, name: string, current: string): Completion {
  const { value } = lookUpQualifier(command, name).qualifier;
  const [typed] = /[^=,(]*$/.exec(current)!;
  const prefix = current.slice(0, current.length - typed.length);
  if (value?.kind === 'file' || value?.kind === 'directory') return { words: [], names: { kind: 'files', prefix } };
  if (value?.kind === 'generation' || value?.label === 'class')
    return { words: [], names: { kind: 'classes', prefix } };
  const words = value?.kind === 'time' ? ['TODAY', 'TOMORROW', 'YESTERDAY'] : (value?.keywords ?? []);
  return { words: offer(prefix, typed, words) };
}

function completeArgument(command: Command, placed: number, current: string): Completion {
  const spellings = command.qualifiers.flatMap(spellingsOf);
  const valued = /(?:^--|\/)([\w-]+)=(?:[^/]*|\.{0,2}\/[^=]*)$/.exec(current);
  if (valued) return completeValue(command, valued[1], current);
  if (current.startsWith('-')) {
    const options = spellings.map((name) => `--${name.replaceAll('_', '-')}`);
    return { words: offer('', current, [...options, ...UNIX_SWITCHES]) };
  }
  const slash = current.lastIndexOf('/') + 1;
  const words = slash > 0 ? offer(current.slice(0, slash), current.slice(slash), spellings) : [];
  const kind = command.parameters[placed]?.kind;
  if (!kind || kind === 'remark') return { words };
  return { words, names: { kind, prefix: current.slice(0, current.lastIndexOf(',') + 1) } };
}

function completeWords(before: readonly string[], current: string): Completion {
  const [name] = current.split('/');
  const words = before.map((text) => ({ text, dcl: false }));
  const command = takeCommand(words);
  if (command === HELP) {
    const topics = words.length === 0 ? offer('', current, Object.keys(TOPICS)) : [];
    return { words: [...completeWords(before.slice(1), current).words, ...topics] };
  }
  if (command !== SUBSYSTEM && typeof command !== 'string') {
    return completeArgument(command, words.filter(({ text }) => !/^(\/\w+($|=)|-)/.test(text)).length, current);
  }
  if (name && name !== current) {
    const named = takeCommand([...before, name].map((text) => ({ text, dcl: false })));
    return typeof named === 'string' ? { words: [] } : { words: completeArgument(named, -1, current).words };
  }
  if (current.startsWith('-')) return { words: offer('', current, [...UNIX_SWITCHES, '--version']) };
  return { words: offer('', current, typeof command === 'string' ? objectsOf(command) : VERBS) };
}

/** `before` holds the finished words after `cms`, and `current` the one at the cursor. */
export function complete(before: readonly string[], current: string): Completion {
  try {
    return completeWords(before, current);
  } catch (error) {
    if (error instanceof CmsError) return { words: [] };
    throw error;
  }
}
