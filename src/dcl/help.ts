/** The text of HELP, and the pieces of it that the command reference shares. */
import { candidates, expand } from './abbreviation.js';
import type { Command, Qualifier, Value } from './command.js';
import { takeCommand } from './parse.js';
import { lookUpQualifier } from './qualifiers.js';
import { COMMANDS, SUBSYSTEM, VERBS, verbOf } from './table.js';
import { TOPICS } from './topics.js';

const WIDTH = 79;
const LABELS: Partial<Record<Value['kind'], string>> = { text: '"text"', number: 'n', ace: '(entry,...)' };

function byName<Named extends { name: string }>(items: readonly Named[]): Named[] {
  return items.toSorted((a, b) => (a.name < b.name ? -1 : 1));
}

export const SORTED_COMMANDS = byName(COMMANDS);

export function qualifiersOf(command: Command): Qualifier[] {
  return byName(command.qualifiers);
}

export function formatOf({ name, parameters }: Command): string {
  return [name, ...parameters.map((parameter) => (parameter.optional ? `[${parameter.name}]` : parameter.name))].join(
    ' ',
  );
}

export function syntaxOf({ name, negatable, value }: Qualifier): string {
  const start = `/${negatable ? '[NO]' : ''}${name}`;
  if (!value) return start;
  const label = value.label ?? LABELS[value.kind] ?? value.kind;
  const shown = value.list ? `=(${label},...)` : `=${label}`;
  return value.optional ? `${start}[${shown}]` : start + shown;
}

export function explanationOf({ help, value, byDefault }: Qualifier): string {
  const sentences = [help];
  if (byDefault) sentences.push('On by default.');
  if (value?.keywords) sentences.push(`Keywords: ${value.keywords.join(', ')}.`);
  return sentences.join(' ');
}

function wrap(text: string, indent: number, first = ' '.repeat(indent)): string[] {
  const lines = [first];
  for (const word of text.split(' ')) {
    const line = lines.at(-1)!;
    if (line.length <= indent) lines[lines.length - 1] = line.padEnd(indent) + word;
    else if (line.length + word.length < WIDTH) lines[lines.length - 1] = `${line} ${word}`;
    else lines.push(' '.repeat(indent) + word);
  }
  return lines;
}

function describeQualifier(qualifier: Qualifier): string[] {
  return [`  ${syntaxOf(qualifier)}`, ...wrap(explanationOf(qualifier), 6)];
}

function describeCommand(command: Command): string[] {
  const section = (title: string, lines: string[]): string[] => (lines.length > 0 ? ['', title, ...lines] : []);
  return [
    formatOf(command),
    '',
    ...wrap([command.summary, command.details ?? ''].join(' ').trim(), 2),
    ...section(
      'Parameters',
      command.parameters.flatMap(({ name, help }) => [`  ${name}`, ...wrap(help, 6)]),
    ),
    ...section('Qualifiers', qualifiersOf(command).flatMap(describeQualifier)),
    ...section('Example', [`  CMS> ${command.example}`]),
  ];
}

function summaries(commands: Command[]): string[] {
  return commands.flatMap(({ name, summary }) => wrap(summary, 24, `  ${name}`));
}

function overview(): string[] {
  return [
    'Usage: cms COMMAND [/QUALIFIER | --qualifier]... [PARAMETER]... ["remark"]',
    '       cms                 a CMS> prompt, or a script on standard input',
    '       cms --help | --version | --completion=bash|zsh',
    '',
    'Commands',
    ...summaries(SORTED_COMMANDS),
    '',
    'Topics',
    ...wrap(Object.keys(TOPICS).join(', '), 2),
    '',
    'HELP COMMAND, HELP COMMAND/QUALIFIER and HELP TOPIC say more.',
    'With any command, --yes answers its questions with yes.',
  ];
}

/** The lines that answer `HELP words`. */
export function helpFor(typed: readonly string[]): string[] {
  const texts = typed.flatMap((text) => text.replace(/^new user$/i, 'new_user').split(/\s+|(?=\/)/));
  if (/^cms$/i.test(texts[0] ?? '')) texts.shift();
  if (texts.length === 0) return overview();
  const isQualifier = (text: string): boolean => /^(\/|--)/.test(text);
  if (!isQualifier(texts[0]) && candidates(texts[0], VERBS).length === 0) {
    const name = expand(texts[0], [...VERBS, ...Object.keys(TOPICS)], 'topic', 'HELP lists the commands and topics');
    return [name, ...TOPICS[name].flatMap((paragraph) => ['', ...wrap(paragraph, 2)])];
  }
  const words = texts.map((text) => ({ text, dcl: false }));
  const command = takeCommand(words);
  if (typeof command === 'string') return summaries(SORTED_COMMANDS.filter((known) => verbOf(known) === command));
  const asked = words
    .map(({ text }) => lookUpQualifier(command, text.replace(/^(\/|--(no-)?)|=.*/g, '')).qualifier)
    .filter(({ name }) => name !== 'CLASS');
  if (asked.length === 0) return describeCommand(command);
  return [command === SUBSYSTEM ? 'cms' : command.name, ...asked.flatMap(describeQualifier)];
}
