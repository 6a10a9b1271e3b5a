/** A legal, unique and readable CMS name for any Git path. */
import { createHash } from 'node:crypto';
import { type GitPath, textOf } from '../../model/git-names.js';
import { CLASSIC_LENGTH, type ElementName, isLegalElementName, upperCase } from '../../model/names.js';
import { elementNamed } from './elements.js';
import type { Transaction } from './transaction.js';

const EXTENDED_PART = 110;

/** Only characters that need no quoting on a command line. */
function legalPart(text: string, extended: boolean): string {
  if (extended) return upperCase(text).replace(/[^A-Z0-9$_.\xc0-\ud7ff-]/g, '_');
  const unaccented = text.normalize('NFD').replace(/[\u0300-\u036f]/g, '');
  return upperCase(unaccented).replace(/[^A-Z0-9$_-]/g, '_');
}

function* candidates(path: GitPath, extended: boolean): Generator<string> {
  const limit = extended ? EXTENDED_PART : CLASSIC_LENGTH;
  const directories = textOf(path).split('/');
  const file = directories.pop() as string;
  const dot = file.includes('.') ? file.lastIndexOf('.') : file.length;
  const type = legalPart(file.slice(dot + 1), extended).slice(0, limit);
  const stem = legalPart(file.slice(0, dot), extended).replace(/^-/, '_');
  yield `${stem.slice(0, limit)}.${type}`;
  let qualified = stem;
  for (const directory of directories.reverse()) {
    qualified = `${legalPart(directory, extended).replace(/^[-.]/, '_')}_${qualified}`;
    if (qualified.length > limit) break;
    yield `${qualified}.${type}`;
  }
  const numbered = (suffix: string | number): string => `${stem.slice(0, limit - 9)}_${suffix}.${type}`;
  for (let count = 2; count < 10; count++) yield numbered(count);
  for (let count = 0; ; count++) {
    yield numbered(createHash('sha1').update(`${count}${path}`).digest('hex').slice(0, 8).toUpperCase());
  }
}

/**
 * `src/util/Hello.c` is HELLO.C if that is free, else UTIL_HELLO.C, SRC_UTIL_HELLO.C, HELLO_2.C and so on.
 * The name of element `owner` counts as free.
 */
export function nameForPath(tx: Transaction, path: GitPath, owner?: number): ElementName {
  const extended = tx.attributes.extendedFilenames;
  const names = candidates(path, extended);
  for (;;) {
    const name = names.next().value as ElementName;
    if (isLegalElementName(name, extended) && (elementNamed(tx, name)?.id ?? owner) === owner) return name;
  }
}
