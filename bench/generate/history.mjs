// The seeded history, apart from any format. It is a row of numbered steps, each of which makes one generation: first
// every element is created, then they change. Text is made for one element at a time, which bounds memory.
import { Random } from './random.mjs';
import { applyEdits, newEdits, newFile, noun, phrase, USERS } from './source-text.mjs';

const START = Date.UTC(1990, 0, 2);
const STEP_MILLISECONDS = 20 * 60_000;
const AVERAGE_LINES = 360;
const VARIANT_SHARE = 0.1;
const ELEMENTS_IN_VARIANT = 15;
const TYPES = ['C', 'C', 'C', 'H', 'FOR', 'COM'];

export const timeOf = (step) => START + step * STEP_MILLISECONDS;

/** A to Z, then AA, AB and so on. */
function letters(index) {
  const last = String.fromCharCode(65 + (index % 26));
  return index < 26 ? last : letters(Math.floor(index / 26) - 1) + last;
}

/** `count` steps, evenly spread over the changes. */
export function spread({ elements, generations }, count) {
  const gap = (generations - elements) / (count + 1);
  return Array.from({ length: count }, (_, index) => elements + Math.floor((index + 1) * gap));
}

/** Elements, variants and classes, without text. A variant forks, and a class is filled, just after its step. */
export function planHistory(shape) {
  const random = new Random(shape.seed);
  const elements = Array.from({ length: shape.elements }, (_, index) => {
    const name = `${noun(random)}${index}.${random.pick(TYPES)}`.toUpperCase();
    const library = index % shape.libraries;
    const directory = shape.libraries > 1 ? `${facility(library)}/` : '';
    return { index, name, library, path: (directory + name).toLowerCase(), changes: [] };
  });
  const variants = spread(shape, shape.variants).map((step, index) => {
    const changed = Array.from({ length: ELEMENTS_IN_VARIANT }, () => random.pick(elements));
    return { name: letters(index), step, changed };
  });
  for (let step = shape.elements; step < shape.generations; step++) {
    const open = variants.filter((variant) => variant.step < step).slice(-3);
    const variant = open.length && random.chance(VARIANT_SHARE) ? random.pick(open) : undefined;
    const element = variant ? random.pick(variant.changed) : elements[random.skewed(elements.length)];
    element.changes.push({ step, variant });
  }
  const classes = spread(shape, shape.classes).map((step, index) => {
    const patch = index % 4 === 3 ? variants.findLast((variant) => variant.step < step) : undefined;
    return { name: `V${1 + Math.floor(index / 10)}_${index % 10}`, step, patch };
  });
  return { shape, elements, variants, classes };
}

export const facility = (library) => `FAC${letters(library)}`;

/** The newest generation, up to a step, on a variant or else on the main line. */
export function newestAt(generations, step, variant) {
  return generations.findLast((generation) => generation.step <= step && generation.variant === variant);
}

/** A class holds the main line of its time. One with a `patch` prefers that variant's generations. */
export function memberOf(generations, { step, patch }) {
  return newestAt(generations, step, patch) ?? newestAt(generations, step);
}

/** An element's generations in order of time. Each remark is unique, so that each generation is a commit of its own. */
export function generationsOf({ shape }, element) {
  const random = new Random(shape.seed, element.index);
  const made = (step) => ({ step, user: random.pick(USERS), remark: `${phrase(random)} (SPR ${step})` });
  const generations = [{ ...made(element.index), number: '1', lines: newFile(random, AVERAGE_LINES) }];
  for (const { step, variant } of element.changes) {
    const onLine = newestAt(generations, step, variant);
    const parent = onLine ?? newestAt(generations, variant.step);
    const number = onLine ? parent.number.replace(/\d+$/, (last) => +last + 1) : `${parent.number}${variant.name}1`;
    const edits = newEdits(random, parent.lines);
    generations.push({ ...made(step), number, variant, parent, edits, lines: applyEdits(parent.lines, edits) });
  }
  return generations;
}
