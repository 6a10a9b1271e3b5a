// CMS at its simplest, in memory: what each command should do, worked out with none of the engine's code.
// Each method gives whether the command should succeed.

export const lineOf = (number) => number.replace(/\d+$/, '');
const ordinalOf = (number) => Number(/\d+$/.exec(number)[0]);
const nameOf = (typed) => typed.toUpperCase();

export class Model {
  /** Name to generations: a map from number to { text, path, mode, removed, parent }. */
  elements = new Map();
  /** Name to members: a map from element name to generation number. */
  classes = new Map();
  readOnly = new Set();
  /** { name, number, user } */
  reservations = [];

  generation(name, number) {
    return this.elements.get(name).get(number);
  }

  tip(name, line = '') {
    const numbers = [...this.elements.get(name).keys()].filter((number) => lineOf(number) === line);
    return numbers.sort((a, b) => ordinalOf(a) - ordinalOf(b)).at(-1);
  }

  /** The generations that have files: of the main line, or of a class. */
  files(members = [...this.elements.keys()].map((name) => [name, this.tip(name)])) {
    return [...members].map(([name, number]) => this.generation(name, number)).filter(({ removed }) => !removed);
  }

  classesHolding(name, number) {
    return [...this.classes.values()].filter(
      (members) => members.has(name) && (!number || members.get(name) === number),
    );
  }

  create(typed, text) {
    const name = nameOf(typed);
    if (this.elements.has(name)) return false;
    this.elements.set(name, new Map([['1', { text, path: typed, mode: 0o100644, removed: false }]]));
    return true;
  }

  /** Gives the new generation's number. */
  replace(name, number, variant, text) {
    const line = variant ? number + variant : lineOf(number);
    const tip = this.tip(name, line);
    if (variant ? tip : tip !== number) return undefined;
    const next = variant ? `${line}1` : `${line}${ordinalOf(number) + 1}`;
    this.elements.get(name).set(next, { ...this.generation(name, number), text, parent: number });
    return next;
  }

  rename(name, typed) {
    const to = nameOf(typed);
    if (this.elements.has(to) || this.reservations.some((held) => held.name === name)) return false;
    for (const generation of this.elements.get(name).values())
      generation.path = generation.path.replace(/[^/]*$/, typed);
    this.changeName(name, to);
    return true;
  }

  changeName(name, to) {
    for (const map of [this.elements, ...this.classesHolding(name)]) {
      map.set(to, map.get(name));
      map.delete(name);
    }
    for (const held of this.reservations) if (held.name === name) held.name = to;
  }

  deleteElement(name) {
    if (this.classesHolding(name).length > 0 || this.reservations.some((held) => held.name === name)) return false;
    return this.elements.delete(name);
  }

  deleteGeneration(name, number) {
    const generations = this.elements.get(name);
    const children = [...generations].filter(([, { parent }]) => parent === number);
    if (number === '1' || children.some(([child]) => lineOf(child) !== lineOf(number))) return false;
    if (this.classesHolding(name, number).length > 0) return false;
    if (this.reservations.some((held) => held.name === name && held.number === number)) return false;
    for (const [, child] of children) child.parent = generations.get(number).parent;
    return generations.delete(number);
  }

  insert(cmsClass, name, number) {
    if (this.readOnly.has(cmsClass)) return false;
    this.classes.get(cmsClass).set(name, number);
    return true;
  }

  remove(cmsClass, name) {
    return !this.readOnly.has(cmsClass) && this.classes.get(cmsClass).delete(name);
  }
}
