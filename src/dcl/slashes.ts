/** Telling the slash that starts a qualifier from the slash in a path, a remark or a Git name. */
import { candidates, nearest } from './abbreviation.js';
import { type Command, type Qualifier, spellingsOf } from './command.js';
import { type Word, maskNested, maskQuotes } from './words.js';

/** What the parser may ask about the world, where the text alone has two readings. */
export interface Surroundings {
  /** What lies at this path. */
  entry(path: string): 'file' | 'directory' | undefined;
  /** Whether this directory holds a library, or nothing. */
  mayBeLibrary(path: string): boolean;
  /** Whether the library has an element of this name or path. */
  isElement(name: string): boolean;
}

export interface WrittenQualifier {
  readonly name: string;
  readonly value?: Word;
}

export interface Split {
  readonly head: string;
  readonly qualifiers: WrittenQualifier[];
  /** List items that came after a qualifier: the `b.c` of `a.c/LOG,b.c`. */
  readonly rest?: string;
}

/** What a slash may be part of: a name in the library, a path, a library's directory, or free text. */
export type Context = 'name' | 'path' | 'library' | 'text';

const QUALIFIER = /\/([a-z_]\w*)(?=$|[/=:,])/iy;
/** Past this many slashes in a row, a word is a path. It bounds the work on any input. */
const MOST_QUALIFIERS = 40;

export class Slashes {
  private readonly spellings: string[];

  constructor(
    private readonly command: Command,
    private readonly world: Surroundings,
  ) {
    this.spellings = command.qualifiers.flatMap(spellingsOf);
  }

  /** The qualifier that an abbreviation stands for, if it is just one. */
  qualifier(name: string): Qualifier | undefined {
    const found = candidates(name, this.spellings);
    if (found.length !== 1) return undefined;
    return this.command.qualifiers.find((qualifier) => spellingsOf(qualifier).includes(found[0]));
  }

  /** Whether a word that starts with a slash is qualifiers, and not an absolute path or a remark. */
  standsAlone({ text, dcl }: Word, pathsAllowed: boolean, pathDue: boolean): boolean {
    if (!text.startsWith('/')) return false;
    if (pathDue && this.world.entry(text)) return false;
    if (dcl && !pathsAllowed) return true;
    if (!dcl && /\s/.test(text)) return this.mayHoldBlanks(text);
    const reading = this.reading(text, 0);
    if (reading === 'valued' || reading === 'bare') return true;
    return !this.world.entry(text) && (reading === 'slip' || (!pathDue && /^\/[a-z_]+$/i.test(text)));
  }

  /** Cuts the qualifiers off a parameter, or with no context off a word that can hold nothing else. */
  split(word: Word, context?: Context): Split {
    const masked = word.dcl ? maskQuotes(word.text) : word.text;
    const end = context ? this.endOf(word.text, masked, context) : (masked + '/').indexOf('/');
    const qualifiers: WrittenQualifier[] = [];
    let left = word.text.slice(end);
    while (left.startsWith('/')) {
      const [start, name, equals] = /^\/([^/=:,]*)([=:])?/.exec(left)!;
      left = left.slice(start.length);
      const length = equals ? this.valueLength(name, { ...word, text: left }) : 0;
      qualifiers.push({ name, value: equals ? { ...word, text: left.slice(0, length) } : undefined });
      left = left.slice(length);
    }
    return { head: word.text.slice(0, end), qualifiers, rest: left ? left.replace(/^,/, '') : undefined };
  }

  private mayHoldBlanks(text: string): boolean {
    const name = /^\S*\/(\w+)[=:]/.exec(text)?.[1];
    const value = name && this.qualifier(name)?.value;
    if (!value || this.reading(text, 0) === 'other') return false;
    return value.list === true || !['generation', 'number', 'keyword'].includes(value.kind);
  }

  /** How the text reads from a slash on: as qualifiers up to one with a value, as bare ones, as a slip, or not at all. */
  private reading(text: string, from: number): 'valued' | 'bare' | 'slip' | 'other' {
    let slip = false;
    QUALIFIER.lastIndex = from;
    for (let count = 0; count < MOST_QUALIFIERS; count++) {
      const name = QUALIFIER.exec(text)?.[1];
      if (!name) break;
      const next = text[QUALIFIER.lastIndex];
      const known = candidates(name, this.spellings).length > 0;
      if (next === '=' || next === ':') return known ? 'valued' : next === '=' ? 'slip' : 'other';
      if (!known && !nearest(name, this.spellings)) break;
      slip ||= !known;
      if (next !== '/') return slip ? 'slip' : 'bare';
    }
    return 'other';
  }

  /** Where a name, path or text ends and qualifiers begin. */
  private endOf(text: string, masked: string, context: Context): number {
    for (let at = masked.indexOf('/', 1); at > 0; at = masked.indexOf('/', at + 1)) {
      const item = text.slice(masked.lastIndexOf(',', at) + 1, at);
      if (item !== '' && this.endsAt(item, masked.slice(at), context)) return at;
    }
    return text.length;
  }

  /** Whether the slash between `item` and `tail` starts qualifiers. */
  private endsAt(item: string, tail: string, context: Context): boolean {
    if (/["\]:]$/.test(item) && !tail.startsWith('//')) return context !== 'text' || item.endsWith('"');
    const reading = this.reading(tail, 0);
    if (context === 'text')
      return (reading === 'valued' || (reading === 'bare' && tail.length > 3)) && !tail.includes('#');
    // A directory seldom has a file type, so a word after one is more likely a mistaken qualifier than a file.
    const afterFile = /[^./]\.[a-z*%]+$/i.test(item) && /^(\/[a-z_]+)+$/i.test(tail);
    if ((reading === 'other' && !afterFile) || /^\.\.?$/.test(item)) return false;
    const [step, equals] = /^\/\w+(?=([=:])?)/.exec(tail)!;
    const longer = [item + step, item + tail.split(',')[0]];
    if (equals) return !this.world.entry(longer[1]);
    if (longer.some((path) => this.world.entry(path))) return false;
    if (context === 'name' && !tail.includes('=') && this.world.isElement(longer[1])) return false;
    if (context === 'name' && this.world.isElement(longer[0])) return false;
    const inDirectory = this.world.entry(item) === 'directory';
    if (reading === 'slip' || reading === 'other') {
      return context !== 'library' && !inDirectory && (afterFile || !item.includes('/'));
    }
    if (context === 'library' && inDirectory) return /^\/no|_/i.test(step) || this.world.mayBeLibrary(item);
    return context === 'name' || !inDirectory;
  }

  private valueLength(name: string, { text, dcl }: Word): number {
    const { kind = 'name', list = false } = this.qualifier(name)?.value ?? {};
    const quoting = dcl || /^\(?"/.test(text);
    if (kind === 'text' && !quoting && /\s/.test(text) && !(list && text.startsWith('('))) return text.length;
    const masked = quoting || /^[([]/.test(text) ? maskNested(text) : text;
    const contexts: Partial<Record<string, Context>> = { file: 'path', directory: 'library', text: 'text' };
    const closed = text.startsWith('(') && masked.includes(')') && (list || kind !== 'text');
    const plain = closed || ['number', 'keyword', 'time'].includes(kind);
    const end = plain ? (masked + '/').indexOf('/') : this.endOf(text, masked, contexts[kind] ?? 'name');
    const comma = masked.indexOf(',');
    const takesCommas = list || kind === 'ace' || (!dcl && (kind === 'text' || kind === 'file'));
    return comma >= 0 && comma < end && !takesCommas ? comma : end;
  }
}
