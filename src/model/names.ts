/** The names of elements, classes, groups, variants and users. All are blind to case, and held in upper case. */
import type { Brand } from './git-names.js';
import { CmsError } from './message.js';

/** Always has a dot: `HELLO.C`, `MAKEFILE.`. */
export type ElementName = Brand<'ElementName'>;
export type ClassName = Brand<'ClassName'>;
export type GroupName = Brand<'GroupName'>;
export type VariantName = Brand<'VariantName'>;
export type UserName = Brand<'UserName'>;

/** The longest name, or half of a file name, on a classic OpenVMS disk. */
export const CLASSIC_LENGTH = 39;
const EXTENDED_LENGTH = 236;

const CLASSIC_ELEMENT = /^[A-Z0-9$_-]{0,39}\.[A-Z0-9$_-]{0,39}$/;
const NEVER_IN_ELEMENT = /[\x00-\x1f\x7f-\x9f"*%,/\\:;<>?|]/;

/** Upper case for ASCII and Latin-1 alone, as on OpenVMS, so that no Unicode version changes a name. */
export function upperCase(text: string): string {
  return text.replace(/[a-z\xe0-\xf6\xf8-\xfe]+/g, (run) => run.toUpperCase());
}

export function lowerCase(text: string): string {
  return text.replace(/[A-Z\xc0-\xd6\xd8-\xde]+/g, (run) => run.toLowerCase());
}

/** The spelling under which an element is filed, legal or not. */
export function foldElementName(text: string): ElementName {
  return upperCase(text.includes('.') ? text : `${text}.`) as ElementName;
}

export function isLegalElementName(name: ElementName, extended: boolean): boolean {
  if (/^\.+$|^00CMS\./.test(name)) return false;
  return extended ? name.length <= EXTENDED_LENGTH && !NEVER_IN_ELEMENT.test(name) : CLASSIC_ELEMENT.test(name);
}

export function parseElementName(text: string, extended: boolean): ElementName {
  const name = foldElementName(text);
  if (isLegalElementName(name, extended)) return name;
  const hint = isLegalElementName(name, true)
    ? 'this name needs extended file names: cms modify library/extended_filenames ""'
    : 'a name is NAME.TYPE in letters, digits, $, _ and -, and 00CMS is reserved';
  throw new CmsError('ILLNAME', `${text} is not a legal element name`, { hint, args: { name: text } });
}

/** A class name starts with a letter, which keeps it apart from a generation number. */
export function parseClassName(text: string): ClassName {
  const name = upperCase(text);
  if (/^[A-Z][A-Z0-9$_.-]{0,38}$/.test(name)) return name as ClassName;
  throw new CmsError('ILLCLSNAM', `${text} is not a legal class name`, {
    hint: 'a class name is a letter, then up to 38 letters, digits, dots, $, _ and -',
    args: { name: text },
  });
}

/** A group name has no dot, which keeps it apart from an element name. */
export function parseGroupName(text: string): GroupName {
  const name = upperCase(text);
  if (/^[A-Z0-9$_][A-Z0-9$_-]{0,38}$/.test(name)) return name as GroupName;
  throw new CmsError('ILLGRPNAM', `${text} is not a legal group name`, {
    hint: 'a group name is up to 39 letters, digits, $, _ and -, with no dot',
    args: { name: text },
  });
}

export const LONG_VARIANTS_COMMAND = 'cms modify library/long_variant_names ""';

export function parseVariantName(text: string, long: boolean): VariantName {
  const name = upperCase(text);
  const legal = /^[A-Z_]{1,255}$/.test(name);
  if (long ? legal : /^[A-Z]$/.test(name)) return name as VariantName;
  throw new CmsError('ILLVARNAM', `${text} is not a legal variant name`, {
    hint: legal
      ? `use one letter, or turn long names on: ${LONG_VARIANTS_COMMAND}`
      : 'a variant name has only letters and underscores',
    args: { name: text },
  });
}

export function parseUserName(text: string): UserName {
  if (/^[^\s\x00-\x1f\x7f-\x9f<>"]{1,128}$/.test(text)) return upperCase(text) as UserName;
  throw new CmsError('ILLUSER', `"${text}" is not a legal user name`, {
    hint: 'set CMS_USER to a name without spaces, quotes or angle brackets',
  });
}
