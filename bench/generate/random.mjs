// Seeded random numbers, the same on every platform.

export class Random {
  #state = 0;

  /** Different lists of integers give unrelated streams. */
  constructor(...seeds) {
    for (const seed of seeds) this.#state = (this.fraction() * 2 ** 32) ^ seed;
  }

  /** From 0 up to 1: a counter, put through an integer hash. */
  fraction() {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.#state ^ (this.#state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  }

  below(limit) {
    return Math.floor(this.fraction() * limit);
  }

  /** Like `below`, with low numbers likelier: a few files get many of the changes. */
  skewed(limit) {
    const fraction = this.fraction();
    return Math.floor(fraction * Math.sqrt(fraction) * limit);
  }

  chance(probability) {
    return this.fraction() < probability;
  }

  pick(list) {
    return list[this.below(list.length)];
  }
}
