/** Checking qualifiers, one by one and together, against the table. */
import { CmsError } from '../model/message.js';
import { expand } from './abbreviation.js';
import { type Command, type Qualifier, type Value, spellingsOf } from './command.js';
import type { GivenQualifier, Invocation } from './invocation.js';
import type { WrittenQualifier } from './slashes.js';
import { type Word, splitList, unquote } from './words.js';

function helpFor(command: Command, name = ''): string {
  return `see HELP ${command.name}${name && `/${name}`}`;
}

function itemsOf({ text, dcl }: Word, { kind, list }: Value): string[] {
  if (kind === 'ace') return [text];
  const literal = !dcl && !list && (kind === 'text' || kind === 'file' || kind === 'directory');
  const inside = literal ? text : text.replace(/^\((.*)\)$/s, '$1');
  return (literal ? [inside] : splitList(inside)).map((item) => {
    if (!dcl) return /^"([^"]|"")*"$/.test(item) ? unquote(item) : item;
    return kind === 'text' && !item.includes('"') ? item.toUpperCase() : unquote(item);
  });
}

function valuesOf(word: Word, name: string, value: Value): string[] {
  const items = itemsOf(word, value);
  if (items.length > 1 && !value.list) throw new CmsError('ONEVAL', `/${name} takes one value, not a list`);
  return items.map((item) => {
    if (item === '' && value.kind !== 'text') throw new CmsError('VALREQ', `a value is missing after /${name}=`);
    if (value.kind === 'number' && !/^\d{1,15}$/.test(item)) {
      throw new CmsError('NUMBER', `/${name} takes a whole number, not ${item}`);
    }
    return value.keywords ? expand(item, value.keywords, 'keyword') : item;
  });
}

export function lookUpQualifier(command: Command, typed: string): { qualifier: Qualifier; negated: boolean } {
  const spelling = expand(typed, command.qualifiers.flatMap(spellingsOf), 'qualifier', helpFor(command));
  const qualifier = command.qualifiers.find((known) => spellingsOf(known).includes(spelling))!;
  return { qualifier, negated: spelling !== qualifier.name };
}

export function readQualifier(command: Command, written: WrittenQualifier, after: number): GivenQualifier {
  const { qualifier, negated } = lookUpQualifier(command, written.name);
  const { name } = qualifier;
  const hint = helpFor(command, name);
  const value = negated && qualifier.negatable !== 'with value' ? undefined : qualifier.value;
  if (written.value && !value) throw new CmsError('NOVALU', `/${negated ? 'NO' : ''}${name} takes no value`, { hint });
  if (!written.value && value && (negated || !value.optional)) {
    throw new CmsError('VALREQ', `/${name} needs a value`, { hint });
  }
  return { name, negated, after, values: written.value && value ? valuesOf(written.value, name, value) : [] };
}

function either(names: readonly string[]): string {
  return names.map((name) => `/${name}`).join(' or ');
}

/** Throws unless the command is whole: its parameters are there, and its qualifiers go together. */
export function checkInvocation(invocation: Invocation): void {
  const { command } = invocation;
  const hint = helpFor(command);
  const missing = command.parameters.find(({ optional }, index) => !optional && invocation.items(index).length === 0);
  if (missing) throw new CmsError('INSFPRM', `${command.name} needs its ${missing.name}`, { hint });
  for (const set of command.exclusive ?? []) {
    const [first, second] = set.filter((name) => invocation.flag(name));
    if (second) throw new CmsError('MUTEXC', `/${first} and /${second} are mutually exclusive qualifiers`, { hint });
  }
  for (const [name, others] of Object.entries(command.needs ?? {})) {
    if (invocation.flag(name) && !others.some((other) => invocation.flag(other))) {
      throw new CmsError('QUALREQ', `/${name} needs ${either(others)}`, { hint });
    }
  }
  if (command.oneOf && !command.oneOf.some((name) => invocation.given(name))) {
    throw new CmsError('QUALREQ', `${command.name} needs ${either(command.oneOf)}`, { hint });
  }
}
