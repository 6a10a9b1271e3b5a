/** A command as words, whether DCL's rules cut it up or a Unix shell did. */
import { CmsError } from '../model/message.js';

export interface Word {
  readonly text: string;
  /** Whether quotation marks in it are DCL's. A shell has already used up its own. */
  readonly dcl: boolean;
  /** It was written against the command's name, so it can only be qualifiers. */
  readonly attached?: boolean;
}

/** Text without DCL's quotation marks, where a doubled one inside stands for itself. */
export function unquote(text: string): string {
  return text.replace(/"((?:[^"]|"")*)(?:"|$)/g, (_, inside: string) => inside.replaceAll('""', '"'));
}

/** The text with each quoted character blanked out, so that a search finds only what is syntax. */
export function maskQuotes(text: string): string {
  return text.replace(/"[^"]*(?:"|$)/g, (quoted) => '"'.repeat(quoted.length));
}

/** Also blanks out what lies in parentheses and brackets. */
export function maskNested(text: string): string {
  let depth = 0;
  return maskQuotes(text).replace(/[^]/g, (character) => {
    if (character === '(' || character === '[') depth++;
    else if (depth > 0 && (character === ')' || character === ']')) depth--;
    else if (depth > 0) return '"';
    return character;
  });
}

/** The items of a comma list, still quoted. */
export function splitList(text: string): string[] {
  let start = 0;
  return maskNested(text)
    .split(',')
    .map(({ length }) => text.slice(start, (start += length + 1) - 1).trim());
}

function withoutComment(line: string): string {
  const comment = maskQuotes(line).indexOf('!');
  return comment < 0 ? line : line.slice(0, comment);
}

/** What a line holds before its closing hyphen, if it goes on in the next line. */
export function continued(line: string): string | undefined {
  const text = withoutComment(line).trimEnd();
  const masked = maskQuotes(text);
  // The hyphen of /OUTPUT=- and of /SINCE=-7- belongs to the value.
  return masked.endsWith('-') && !/=([a-z]*[+-]\d+)?-$/i.test(masked) ? text.slice(0, -1) : undefined;
}

/** Blanks beside a comma or an equals sign, or inside parentheses, do not end a word. */
export function wordsOfLine(line: string): Word[] {
  const text = withoutComment(line);
  const masked = maskNested(text);
  if (/\([^)]*$/.test(masked.replace(/\("*[)\]]/g, ''))) {
    throw new CmsError('NOPAREN', 'a closing parenthesis is missing', { hint: 'put ( in a name between quotes' });
  }
  const words: string[] = [];
  let joined = false;
  for (const { 0: part, index } of masked.matchAll(/\S+/g)) {
    const piece = text.slice(index, index + part.length);
    if (words.length > 0 && (joined || /^[,=]/.test(part))) words[words.length - 1] += piece;
    else words.push(piece);
    joined = /[,=]$/.test(part);
  }
  return words.map((word) => ({ text: word, dcl: true }));
}

/** A line of a command procedure without its `$ CMS`. */
export function withoutPrefix(line: string): string {
  return line.replace(/^\s*(\$\s*)?(cms(?=$|[\s/!]))?/i, '');
}

/** Arguments as words. A whole command in one argument is a DCL line. */
export function wordsOfArguments(args: readonly string[]): Word[] {
  if (args.length === 1 && /^[a-z]\S*\s/i.test(args[0])) return wordsOfLine(args[0]);
  const texts: string[] = [];
  for (let index = 0; index < args.length; index++) {
    const spacedValue = args[index] === '=' && index + 1 < args.length && /\/\w+$/.test(texts.at(-1) ?? '');
    if (spacedValue) texts[texts.length - 1] += `=${args[++index]}`;
    else texts.push(args[index]);
  }
  return texts.map((text) => ({ text, dcl: false }));
}
