/** Access control entries as text: `(IDENTIFIER=JONES+[DEV,*],OPTIONS=DEFAULT,ACCESS=FETCH+RESERVE)`. */
import { CmsError } from '../../model/message.js';
import { upperCase } from '../../model/names.js';
import type { AccessEntry } from '../../store/records.js';

// prettier-ignore
const ACCESS_TYPES = [
  'ACCEPT', 'ANNOTATE', 'BYPASS', 'CANCEL', 'CONTROL', 'COPY', 'CREATE', 'DELETE', 'EXECUTE', 'FETCH', 'INSERT', 'MARK',
  'MODIFY', 'REJECT', 'REMARK', 'REMOVE', 'REPAIR', 'REPLACE', 'RESERVE', 'REVIEW', 'UNRESERVE', 'VERIFY',
];
const FIELDS = ['IDENTIFIER', 'ACCESS', 'OPTIONS', 'ACTION', 'PARAMETER'];
const IDENTIFIER = /^(?:[^[\]()=,\x00-\x1f]+|\[[^[\]()=,\x00-\x1f]+(?:,[^[\]()=,\x00-\x1f]+)?\])$/;

function illegal(problem: string): CmsError {
  return new CmsError('ILLACE', `illegal access control entry: ${problem}`, {
    hint: 'an entry reads (IDENTIFIER=name,ACCESS=FETCH+RESERVE), with OPTIONS=DEFAULT for new objects to inherit',
  });
}

/** The keyword that a word is, or uniquely begins. */
export function keywordFor(word: string, keywords: readonly string[]): string | undefined {
  const candidates = keywords.filter((keyword) => word !== '' && keyword.startsWith(word));
  return candidates.length === 1 ? candidates[0] : candidates.find((keyword) => keyword === word);
}

function keywordsOf(value: string, keywords: readonly string[]): string[] {
  const words = value.split('+').map((word) => {
    const keyword = keywordFor(word, [...keywords, 'NONE']);
    if (keyword) return keyword;
    throw illegal(`"${word}" is not one of ${keywords.join(', ')}, NONE`);
  });
  return [...new Set(words)].filter((word) => word !== 'NONE');
}

function parseEntry(text: string): AccessEntry {
  const fields = new Map<string, string>();
  for (const part of text.split(/,(?=\w*=)/)) {
    const [word, value = '', extra] = part.split('=');
    const field = keywordFor(word, FIELDS);
    if (!field || fields.has(field) || extra !== undefined) throw illegal(`"${part}" does not belong in (${text})`);
    fields.set(field, value);
  }
  if (fields.has('ACTION') || fields.has('PARAMETER')) {
    throw new CmsError('VMSONLY', 'an action entry calls a shareable image, which only OpenVMS can do');
  }
  const identifiers = fields.get('IDENTIFIER')?.split('+');
  const access = fields.get('ACCESS');
  if (!identifiers?.every((name) => IDENTIFIER.test(name)))
    throw illegal(`(${text}) needs a user or group as IDENTIFIER`);
  if (access === undefined) throw illegal(`(${text}) needs ACCESS`);
  const options = keywordsOf(fields.get('OPTIONS') ?? 'NONE', ['DEFAULT']);
  return { identifiers, access: keywordsOf(access, ACCESS_TYPES), default: options.length > 0 };
}

/** One entry in parentheses, or several with commas between them, in one more pair or not. */
export function parseEntries(text: string): AccessEntry[] {
  const plain = upperCase(text).replace(/\s+/g, '');
  const list = plain.startsWith('((') && plain.endsWith('))') ? plain.slice(1, -1) : plain;
  if (!list.startsWith('(') || !list.endsWith(')')) throw illegal(`"${text}" is not in parentheses`);
  return list.slice(1, -1).split('),(').map(parseEntry);
}

export function formatEntry({ identifiers, access, default: isDefault }: AccessEntry): string {
  const options = isDefault ? ',OPTIONS=DEFAULT' : '';
  return `(IDENTIFIER=${identifiers.join('+')}${options},ACCESS=${access.join('+') || 'NONE'})`;
}

export function isSameEntry(a: AccessEntry, b: AccessEntry): boolean {
  const key = (entry: AccessEntry): string => formatEntry({ ...entry, access: entry.access.toSorted() });
  return key(a) === key(b);
}
