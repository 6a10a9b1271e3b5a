// What a right conversion must hold, taken from the generated text and so independent of both converters.
import { createHash } from 'node:crypto';
import { memberOf, newestAt, spread } from './history.mjs';
import { textOf } from './source-text.mjs';

const SAMPLED_COMMITS = 10;
const SAMPLED_TAGS = 20;

function blobId({ lines }) {
  const text = textOf(lines);
  return createHash('sha1').update(`blob ${text.length}\0`).update(text).digest('hex');
}

/** Is shown every element in turn. In its samples, `files` maps paths to blob ids. */
export class Expectation {
  #commits;
  #tags;
  #variants;
  #tip = {};
  #mainCommits = 0;
  #textBytes = 0;

  constructor({ shape, classes, variants }) {
    const steps = [shape.elements >> 1, ...spread(shape, SAMPLED_COMMITS - 1)];
    const stride = Math.ceil(classes.length / SAMPLED_TAGS) | 1;
    this.#commits = steps.map((step) => ({ step, newest: { step: -1 }, files: {} }));
    this.#tags = classes.filter((_, index) => index % stride === 0).map((each) => ({ ...each, files: {} }));
    this.#variants = new Map(variants.map((variant) => [variant, undefined]));
  }

  add({ path }, generations) {
    this.#tip[path] = blobId(newestAt(generations, Infinity));
    for (const commit of this.#commits) {
      const generation = newestAt(generations, commit.step);
      if (!generation) continue;
      commit.files[path] = blobId(generation);
      if (generation.step > commit.newest.step) commit.newest = generation;
    }
    for (const tag of this.#tags) tag.files[path] = blobId(memberOf(generations, tag));
    for (const generation of generations) {
      const { variant, remark, lines } = generation;
      this.#textBytes += lines.reduce((sum, line) => sum + line.length + 1, 0);
      if (variant) this.#variants.set(variant, { remark, files: { [path]: blobId(generation) } });
      else this.#mainCommits++;
    }
  }

  toJSON() {
    return {
      textBytes: this.#textBytes,
      mainCommits: this.#mainCommits,
      tip: this.#tip,
      commits: this.#commits.map(({ newest, files }) => ({ remark: newest.remark, files })),
      tags: this.#tags.map(({ name, patch, files }) => ({ name, patched: Boolean(patch), files })),
      variants: [...this.#variants.values()].filter(Boolean),
    };
  }
}
