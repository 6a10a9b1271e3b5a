// The shapes of history that the benchmark runs on.

const plain = { seed: 1, libraries: 1, classes: 0, variants: 0 };

/** `peer` is whether cvs-fast-export takes part, and `tenTimes` names the size that this one is ten times of. */
export const SIZES = {
  tenth: { ...plain, elements: 200, generations: 5000, peer: true },
  standard: { ...plain, elements: 2000, generations: 50_000, peer: true, tenTimes: 'tenth' },
  tenfold: { ...plain, elements: 20_000, generations: 500_000, libraries: 10, peer: false, tenTimes: 'standard' },
  classes: { ...plain, elements: 2000, generations: 50_000, classes: 200, variants: 100, peer: true },
};

/** Commits in the repositories of the first push: the timed one, and the one that shows how memory grows. */
export const PUSHED_COMMITS = [5000, 20_000];

export const scaled = (count, scale) => Math.ceil(count * scale);

/** A size with its counts multiplied by `scale`. It keeps its libraries. */
export function shapeOf(name, scale = 1) {
  const size = SIZES[name];
  const elements = Math.max(size.libraries, scaled(size.elements, scale));
  const generations = Math.max(2 * elements, scaled(size.generations, scale));
  const [classes, variants] = [size.classes, size.variants].map((count) => scaled(count, Math.sqrt(scale)));
  return { ...size, name, elements, generations, classes, variants };
}
