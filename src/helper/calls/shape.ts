/** Checks on data from the other end of a connection. The compiler holds each to the type that it stands for. */
import type { Content } from '../../model/content.js';
import {
  type GitPath,
  isForbiddenComponent,
  MAX_PATH_BYTES,
  type ObjectId,
  type RefName,
} from '../../model/git-names.js';
import { CmsError, type CmsMessage } from '../../model/message.js';
import { printable } from '../../model/printable.js';

/** Gives the value as its type, or throws. `strict` refuses the fields that an object should not have; else they are dropped. */
export type Shape<Value> = (value: unknown, at: string, strict: boolean) => Value;
export type Fields<Value> = { readonly [Name in keyof Required<Value>]: Shape<Value[Name]> };

export function malformed(what: string): CmsError {
  return new CmsError('PROTOCOL', `the other end of the connection sent something malformed: ${what}`, {
    severity: 'F',
    hint: 'check that both machines have the same version of git-remote-cms',
  });
}

function where<Value>(fits: (value: unknown) => boolean): Shape<Value> {
  return (value, at) => {
    if (fits(value)) return value as Value;
    throw malformed(at);
  };
}

export function matching<Text extends string = string>(pattern: RegExp): Shape<Text> {
  return where((value) => typeof value === 'string' && pattern.test(value));
}

export function oneOf<const Value>(...values: Value[]): Shape<Value> {
  return where((value) => values.includes(value as Value));
}

export function optional<Value>(shape: Shape<Value>): Shape<Value | undefined> {
  return (value, at, strict) => (value === undefined ? undefined : shape(value, at, strict));
}

export function either<First, Second>(
  isFirst: (value: unknown) => boolean,
  first: Shape<First>,
  second: Shape<Second>,
): Shape<First | Second> {
  return (value, at, strict) => (isFirst(value) ? first : second)(value, at, strict);
}

/** One word, such as `'all'` or `false`, or else a value of the shape. */
export function wordOr<const Word, Value>(word: Word, shape: Shape<Value>): Shape<Word | Value> {
  return either((value) => value === word, oneOf(word), shape);
}

export function having(name: string): (value: unknown) => boolean {
  return (value) => Object.hasOwn(Object(value), name);
}

export function list<Item>(shape: Shape<Item>): Shape<Item[]> {
  return (value, at, strict) => {
    if (!Array.isArray(value)) throw malformed(at);
    return value.map((item) => shape(item, at, strict));
  };
}

export function object<Value>(fields: Fields<Value>): Shape<Value> {
  const shapes = Object.entries(fields as Record<string, Shape<unknown>>);
  return (value, at, strict) => {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) throw malformed(at);
    const extra = strict ? Object.keys(value).find((name) => !Object.hasOwn(fields, name)) : undefined;
    if (extra !== undefined) throw malformed(`${at}.${extra.slice(0, 40)}`);
    const checked: Record<string, unknown> = {};
    for (const [name, shape] of shapes) {
      const field = shape((value as Record<string, unknown>)[name], `${at}.${name}`, strict);
      if (field !== undefined) checked[name] = field;
    }
    return checked as Value;
  };
}

/** The last millisecond that a `Date` can hold, less a margin for time zones. */
const MAX_TIME = 8e15;
const MAX_REASONS = 16;

export const text = where<string>((value) => typeof value === 'string');
export const flag = where<boolean>((value) => typeof value === 'boolean');
export const count = where<number>((value) => Number.isSafeInteger(value) && (value as number) >= 0);
export const time = where<number>((value) => typeof value === 'number' && Math.abs(value) <= MAX_TIME);
/** Text that is printed as it is. */
export const line: Shape<string> = (value, at, strict) => printable(text(value, at, strict));
export const objectId = matching<ObjectId>(/^[0-9a-f]{40}$/);
export const refName = matching<RefName>(/^refs\/[!-~\x80-\xff]+$/);
/** A path or name as typed, one character a byte. Nothing is read or written there. */
export const bytes = matching<GitPath>(/^[\x01-\xff]+$/);
/** A path that stays below its directory, and out of `.git`. */
export const gitPath = where<GitPath>(
  (value) =>
    typeof value === 'string' &&
    value.length <= MAX_PATH_BYTES &&
    !/[^\x01-\xff]/.test(value) &&
    !value.split('/').some(isForbiddenComponent),
);
/** JSON has no functions, so only the reader of frames can have made one. */
export const content = where<Content>((value) => Buffer.isBuffer(value) || typeof Object(value).chunks === 'function');

const args = where<CmsMessage['args']>(
  (value) => Object(value) === value && Object.values(value as object).every((each) => typeof each !== 'object'),
);

function messageWith(reasons: number): Shape<CmsMessage> {
  return object<CmsMessage>({
    severity: oneOf('S', 'I', 'W', 'E', 'F'),
    ident: matching(/^\w{1,40}$/),
    text,
    args: optional(args),
    because: reasons > 0 ? optional(messageWith(reasons - 1)) : oneOf(undefined),
    hint: optional(text),
  });
}

export const cmsMessage = messageWith(MAX_REASONS);
