/** Wildcards in file names, which on OpenVMS work on the name and on the type apart. */
import { upperCase } from '../../../model/names.js';
import { hasWildcard, matchesWildcard } from '../../../model/wildcard.js';

function halves(name: string): [stem: string, type: string | undefined] {
  const dot = name.lastIndexOf('.');
  return dot < 0 ? [name, undefined] : [name.slice(0, dot), name.slice(dot + 1)];
}

/** Blind to case. `*.*` takes a name with no type too. */
export function matchesFileName(pattern: string, name: string): boolean {
  const [wanted, upper] = [upperCase(pattern), upperCase(name)];
  return matchesWildcard(wanted, upper) || (!upper.includes('.') && matchesWildcard(wanted, `${upper}.`));
}

function combine(pattern: string, name: string, fill: (half: string, from: string) => string): string {
  const [[stem, type], [nameStem, nameType = '']] = [halves(pattern), halves(name)];
  const filledType = fill(type ?? '*', nameType);
  return fill(stem, nameStem) + (filledType && `.${filledType}`);
}

/** `*.old` with `a.c` gives `a.old`, and `new_*.*` gives `new_a.c`. A name with no `*` stays as it is. */
export function fillStars(pattern: string, name: string): string {
  return pattern.includes('*') ? combine(pattern, name, (half, from) => half.replaceAll('*', () => from)) : pattern;
}

/** Takes each half that has wildcards from the name, if the name fits them. */
export function fillMatching(pattern: string, name: string): string | undefined {
  const filled = combine(pattern, name, (half, from) => (hasWildcard(half) ? from : half));
  return matchesFileName(pattern, filled) ? filled : undefined;
}

/** The name with another type, which is in upper case if the name is. */
export function withType(name: string, type: string): string {
  const stem = halves(name)[0] || name;
  return `${stem}.${/[A-Z]/.test(name) && !/[a-z]/.test(name) ? type.toUpperCase() : type}`;
}
