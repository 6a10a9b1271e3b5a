// Random but legal CMS transactions on a VmsLibrary, for property tests.
import fc from 'fast-check';

const NAMES = ['A.C', 'B.C', 'C.H', 'MAKEFILE.', '.GIT', 'D$1.COM'];
const USERS = ['ANALYST', 'BUILDER'];
const REMARKS = ['', 'fix', 'caf\xe9 "quoted"'];
const GAPS = [0, 1000, 1000, 200_000, 400_000, 86_400_000, -7_200_000];

const pick = (list, number) => list[number % list.length];
const isInClass = ({ classes }, element, number) =>
  [...classes.values()].some(
    ({ members }) => members.has(element) && (number ?? members.get(element)) === members.get(element),
  );
const next = (number) => number.replace(/\d+$/, (ordinal) => +ordinal + 1);
const descends = (number, from) => number === next(from) || new RegExp(`^${from}[A-Z]`).test(number);

function change(library, element, [, b, c, d, e], { variant, merges }) {
  const numbers = [...element.generations.keys()];
  const from = variant || b % 3 === 0 ? pick(numbers, b >> 2) : library.tip(element.name);
  const letter = variant || numbers.includes(next(from)) ? pick(['A', 'B'], c) : undefined;
  if (letter && numbers.includes(`${from}${letter}1`)) return;
  const { length } = library.lines(element.name, from);
  const at = d % (length + 1);
  const edit = {
    at,
    remove: Math.min(e % 3, length - at),
    insert: e % 4 ? [`${element.serial} ${numbers.length} ${e}`] : [],
  };
  const others = numbers.filter((number) => number !== from);
  const merge = merges ? pick(others, c >> 1) : undefined;
  library.change(element.name, [edit], pick(REMARKS, d >> 3), { from, variant: letter, merge });
}

const TRANSACTIONS = {
  change: (library, element, dice) => change(library, element, dice, {}),
  variant: (library, element, dice) => change(library, element, dice, { variant: true }),
  merge: (library, element, dice) => change(library, element, dice, { merges: true }),
  rename(library, { name }, [, b]) {
    if (!library.elements.has(pick(NAMES, b))) library.rename(name, pick(NAMES, b));
  },
  swap(library, { name }, [, b]) {
    const other = pick([...library.elements.keys()], b);
    if (other !== name) library.rename(name, 'SWAP.TMP').rename(other, name).rename('SWAP.TMP', other);
  },
  delete(library, element) {
    if (!isInClass(library, element) && element.reservations.length === 0) library.delete(element.name);
  },
  prune(library, element, [, b]) {
    const numbers = [...element.generations.keys()];
    const number = pick(numbers, b);
    const isNeeded = numbers.some((other) => descends(other, number)) || isInClass(library, element, number);
    if (number !== '1' && !isNeeded && element.reservations.length === 0)
      library.deleteGeneration(element.name, number);
  },
  insert(library, element, [, b, c]) {
    const name = pick(['V1', 'V2.0', 'BETA.'], b);
    if (!library.classes.has(name)) library.createClass(name, 'a release');
    library.insertGeneration(name, element.name, pick([...element.generations.keys()], c));
  },
  remove(library, element) {
    const [name] = [...library.classes].find(([, { members }]) => members.has(element)) ?? [];
    if (name) library.removeGeneration(name, element.name);
  },
  reserve: (library, { name }) => library.reserve(name, 'held'),
};

const KINDS = ['create', 'create', 'change', 'change', 'variant', 'merge', 'insert', ...Object.keys(TRANSACTIONS)];

export const transactions = fc.array(
  fc.tuple(fc.constantFrom(...KINDS), fc.array(fc.noBias(fc.nat(999)), { minLength: 7, maxLength: 7 })),
  { maxLength: 60, size: 'max' },
);

export function play(library, list) {
  for (const [kind, dice] of list) {
    library.as(pick(USERS, dice[5] >> 2), library.wall + pick(GAPS, dice[6]));
    const element = pick([...library.elements.values()], dice[0]);
    const name = pick(NAMES, dice[0]);
    if (element && kind !== 'create') TRANSACTIONS[kind](library, element, dice);
    else if (!library.elements.has(name)) library.create(name, `${name}\n${dice[1]}\n\nend\n`, pick(REMARKS, dice[2]));
  }
  return library;
}
