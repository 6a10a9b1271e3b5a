/**
 * What changed between two lists of lines. The shortest edit script comes from the `diff` package, whose time grows
 * with the square of the script's length. Past a bound, the lists are first cut at rare lines that both have in the same
 * order, as patience diff does. The script is then still right, and may be longer than the shortest.
 */
import type * as Diff from 'diff';

/** Lines `start` up to `end` of the old list became lines `newStart` up to `newEnd` of the new. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly newStart: number;
  readonly newEnd: number;
}

/** A line that both lists have: the same text has the same `id`. */
interface Token {
  readonly id: number;
  readonly index: number;
}

type Pair = readonly [old: number, changed: number];

const LONGEST_SCRIPT = 1000;
const LONGEST_SCRIPT_OF_A_PIECE = 100;
/** Bounds a script's length times the number of lines, which is what files of few distinct lines cost. */
const WORK = 20_000_000;

function shortestPairs(old: Token[], changed: Token[], maxEditLength: number): Pair[] | undefined {
  if (old.length === 0 || changed.length === 0) return [];
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- on demand, from synchronous code
  const { diffArrays } = require('diff/lib/diff/array.js') as typeof Diff;
  const ids = (tokens: Token[]): number[] => tokens.map((token) => token.id);
  const parts = diffArrays(ids(old), ids(changed), { maxEditLength });
  if (!parts) return undefined;
  const pairs: Pair[] = [];
  let [left, right] = [0, 0];
  for (const { added, removed, count } of parts) {
    if (added) right += count;
    else if (removed) left += count;
    else for (let step = 0; step < count; step++) pairs.push([old[left++].index, changed[right++].index]);
  }
  return pairs;
}

function placesById(tokens: Token[]): Map<number, number[]> {
  const places = new Map<number, number[]>();
  tokens.forEach(({ id }, place) => places.get(id)?.push(place) ?? places.set(id, [place]));
  return places;
}

/** The longest run of pairs whose second halves rise, from pairs whose first halves do. */
function longestRising(pairs: Pair[]): Pair[] {
  const tails: number[] = [];
  const previous = pairs.map(([, place], index) => {
    let [low, high] = [0, tails.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (pairs[tails[middle]][1] < place) low = middle + 1;
      else high = middle;
    }
    tails[low] = index;
    return low > 0 ? tails[low - 1] : -1;
  });
  const run: Pair[] = [];
  for (let index = tails.at(-1) ?? -1; index >= 0; index = previous[index]) run.push(pairs[index]);
  return run.reverse();
}

/** Places to cut at: lines that each side has once, or failing those, the nth of a line on each side. */
function anchors(old: Token[], changed: Token[]): Pair[] {
  const theirs = placesById(changed);
  const unique: Pair[] = [];
  const repeated: Pair[] = [];
  for (const [id, places] of placesById(old)) {
    const others = theirs.get(id) ?? [];
    const into = places.length === 1 && others.length === 1 ? unique : repeated;
    places.slice(0, others.length).forEach((place, nth) => into.push([place, others[nth]]));
  }
  const isEnough = unique.length * LONGEST_SCRIPT > old.length;
  return longestRising((isEnough ? unique : unique.concat(repeated)).sort((a, b) => a[0] - b[0]));
}

function commonPairs(old: Token[], changed: Token[]): Pair[] {
  const affordable = Math.ceil(WORK / (old.length + changed.length));
  const shortest = shortestPairs(old, changed, Math.min(LONGEST_SCRIPT, affordable));
  if (shortest) return shortest;
  const limit = Math.min(LONGEST_SCRIPT_OF_A_PIECE, affordable);
  const pairs: Pair[] = [];
  let [left, right] = [0, 0];
  for (const [oldCut, newCut] of [...anchors(old, changed), [old.length, changed.length]]) {
    const piece = shortestPairs(old.slice(left, oldCut), changed.slice(right, newCut), limit);
    for (const pair of piece ?? []) pairs.push(pair);
    if (oldCut < old.length) pairs.push([old[oldCut].index, changed[newCut].index]);
    [left, right] = [oldCut + 1, newCut + 1];
  }
  return pairs;
}

function tokensOf(lines: readonly string[], start: number, end: number, ids: Map<string, number>): Token[] {
  const tokens: Token[] = [];
  for (let index = start; index < end; index++) {
    const id = ids.get(lines[index]);
    if (id !== undefined) tokens.push({ id, index });
  }
  return tokens;
}

/** In order, with at least one unchanged line between any two. */
export function editsBetween(old: readonly string[], changed: readonly string[]): Edit[] {
  let [first, oldEnd, newEnd] = [0, old.length, changed.length];
  while (first < oldEnd && first < newEnd && old[first] === changed[first]) first++;
  while (first < oldEnd && first < newEnd && old[oldEnd - 1] === changed[newEnd - 1]) {
    oldEnd--;
    newEnd--;
  }
  const inOld = new Set(old.slice(first, oldEnd));
  const ids = new Map<string, number>();
  for (const line of changed.slice(first, newEnd)) {
    if (inOld.has(line) && !ids.has(line)) ids.set(line, ids.size);
  }
  const pairs = commonPairs(tokensOf(old, first, oldEnd, ids), tokensOf(changed, first, newEnd, ids));
  pairs.push([oldEnd, newEnd]);
  const edits: Edit[] = [];
  let [start, newStart] = [first, first];
  for (const [left, right] of pairs) {
    if (left > start || right > newStart) edits.push({ start, end: left, newStart, newEnd: right });
    [start, newStart] = [left + 1, right + 1];
  }
  return edits;
}

/** A value for each line of the new list: an unchanged line keeps its old one, and `replace` gives an edit's. */
export function carryOver<Value>(old: readonly Value[], edits: Edit[], replace: (edit: Edit) => Value[]): Value[] {
  const values: Value[] = [];
  let next = 0;
  for (const edit of edits) {
    while (next < edit.start) values.push(old[next++]);
    for (const value of replace(edit)) values.push(value);
    next = edit.end;
  }
  while (next < old.length) values.push(old[next++]);
  return values;
}
