/** Legal, unique variant and class names for pushed branches and tags, which keep their own names in Git. */
import { classNamed } from '../../engine/core/classes.js';
import { groupNamed } from '../../engine/core/groups.js';
import type { Transaction } from '../../engine/core/transaction.js';
import { HEADS, type RefName, TAGS, textOf } from '../../model/git-names.js';
import { CmsError } from '../../model/message.js';
import {
  CLASSIC_LENGTH,
  type ClassName,
  LONG_VARIANTS_COMMAND,
  upperCase,
  type VariantName,
} from '../../model/names.js';

const LETTERS = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];
const TAG_VARIANT = 'tagVariant';

function plainly(ref: RefName, prefix: string): string {
  const text = textOf(ref).slice(prefix.length).normalize('NFD');
  return upperCase(text.replace(/[\u0300-\u036f]/g, ''));
}

/** A, B, ... Z, AA, AB, ... */
function letters(count: number): string {
  return (count >= 26 ? letters(Math.floor(count / 26) - 1) : '') + LETTERS[count % 26];
}

function freeVariant(tx: Transaction, wanted: string, alphabet: readonly string[], what: string): VariantName {
  const used = new Set<unknown>(tx.branches.all().map(({ variant }) => variant));
  used.add(tx.tables.settings.get(TAG_VARIANT)?.value);
  if (tx.attributes.longVariantNames) {
    let name = wanted;
    for (let count = 1; used.has(name); count++) name = `${wanted}_${letters(count)}`;
    return name as VariantName;
  }
  const letter = [wanted, ...alphabet].find((name) => LETTERS.includes(name) && !used.has(name));
  if (letter) return letter as VariantName;
  throw new CmsError('NOVARNAME', `all 26 variant letters are in use, and ${what} needs one`, {
    hint: `turn on long variant names: ${LONG_VARIANTS_COMMAND}`,
  });
}

/** `fix/login-2` is FIX_LOGIN_C with long names, where digits read as letters from A for 0; else the first free letter. */
export function variantForBranch(tx: Transaction, ref: RefName): VariantName {
  const earlier = tx.branches.all().findLast(({ name, variant }) => name === ref && variant)?.variant;
  if (earlier && !tx.branches.live().some(({ variant }) => variant === earlier)) return earlier;
  const words = plainly(ref, HEADS)
    .replace(/^VARIANT\//, '')
    .replace(/\d/g, (digit) => LETTERS[Number(digit)])
    .match(/[A-Z]+/g);
  return freeVariant(tx, words?.join('_').slice(0, 31) ?? 'BRANCH', LETTERS, 'a new branch');
}

/** The variant, with no branch, for files that only a tag has. */
export function variantForTags(tx: Transaction): VariantName {
  const known = tx.tables.settings.get(TAG_VARIANT)?.value as VariantName | undefined;
  const variant = known ?? freeVariant(tx, 'TAG', LETTERS.toReversed(), 'a file that only this tag has');
  if (!known) tx.tables.settings.put({ key: TAG_VARIANT, value: variant });
  return variant;
}

/** `v1.0` is V1.0, `1.0` is TAG_1.0, and `release/2` is RELEASE_2. */
export function plainClassName(ref: RefName): ClassName {
  const name = plainly(ref, TAGS).replace(/[^A-Z0-9$_.-]/g, '_');
  return (/^[A-Z]/.test(name) ? name : `TAG_${name}`).slice(0, CLASSIC_LENGTH) as ClassName;
}

export function freeClassName(tx: Transaction, ref: RefName): ClassName {
  const plain = plainClassName(ref);
  for (let count = 1; ; count++) {
    const suffix = count > 1 ? `-${count}` : '';
    const name = plain.slice(0, CLASSIC_LENGTH - suffix.length) + suffix;
    if (!classNamed(tx, name) && !groupNamed(tx, name)) return name as ClassName;
  }
}
