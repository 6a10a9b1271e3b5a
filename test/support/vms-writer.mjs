// Plays CMS on OpenVMS: takes transactions, and saves the library in OpenVMS's own format.
//
//   const library = new VmsLibrary();
//   library.as('JONES', '1994-04-04 10:00').create('A.C', 'one\n', 'first');
//   library.change('A.C', [{ at: 1, insert: ['two'] }], 'second', { variant: 'A' });
//   library.save(directory);
//
// A big library is made an element at a time: give the times with `as`, call `flush` after each element's last
// generation to write its delta file and free its text, and save with `sortHistory`.
import fs from 'node:fs';
import path from 'node:path';
import { diffArrays } from 'diff';
import { encodeControlFile } from './vms-control.mjs';
import { encodeRecords, WeaveWriter } from './vms-weave.mjs';

const MONTHS = 'JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC'.split(' ');
const FILES_IN_FOLDER = 256;

/** Text with a line end after each line, or the lines themselves. */
const linesOf = (text) => (Array.isArray(text) ? text : text.split('\n').slice(0, -1));

function editsBetween(before, after) {
  const edits = [];
  let at = 0;
  for (const { added, removed, value } of diffArrays(before, after)) {
    const adjoins = edits.length && edits.at(-1).at + edits.at(-1).remove === at;
    if ((added || removed) && !adjoins) edits.push({ at, remove: 0, insert: [] });
    if (added) edits.at(-1).insert.push(...value);
    if (removed) edits.at(-1).remove += value.length;
    if (!added) at += value.length;
  }
  return edits;
}

function historyLine({ wall, flag, user, command, object, remark }) {
  const date = new Date(wall);
  const day = `${String(date.getUTCDate()).padStart(2)}-${MONTHS[date.getUTCMonth()]}-${date.getUTCFullYear()}`;
  return `${day} ${date.toISOString().slice(-13, -2)}${flag} ${user} ${command}\x7f${object}\x7f${remark}`;
}

export class VmsLibrary {
  elements = new Map();
  /** Name to `{ remark, members }`: for a class a map of element to generation number, for a group a set. */
  classes = new Map();
  groups = new Map();
  history = [];
  user = 'SYSTEM';
  #created = 0;

  /** `step` is how far the clock goes on after each transaction, in milliseconds. */
  constructor({ directory = 'DISK$USER:[PROJECT.CMS]', time = '1990-01-01 09:00', step = 1000, remark = '' } = {}) {
    this.step = step;
    this.as(this.user, time).log('CREATE LIBRARY', directory, remark);
  }

  /** Sets the user and, if given, the wall clock: `1994-04-04 10:00`, or milliseconds since 1970. */
  as(user, time = this.wall) {
    this.user = user;
    this.wall = typeof time === 'string' ? Date.parse(`${time.replace(' ', 'T')}Z`) : time;
    return this;
  }

  log(command, object, remark = '', flag = '') {
    this.history.push({ wall: this.wall, flag, user: this.user, command, object, remark });
    this.wall += this.step;
    return this;
  }

  /** `format` is text, stream, vfc, fortran, fixed or object. */
  create(name, text, remark = '', { format = 'text' } = {}) {
    const element = { name, remark, format, generations: new Map(), reservations: [], serial: this.#created++ };
    this.elements.set(name, Object.assign(element, { weave: new WeaveWriter(linesOf(text)) }));
    this.#addGeneration(element, '1', remark);
    return this.log('CREATE ELEMENT', name, remark);
  }

  #addGeneration({ generations, format }, number, remark) {
    generations.set(number, { number, user: this.user, wall: this.wall, remark, format });
  }

  /** The newest generation on the main line. */
  tip(name) {
    return [...this.elements.get(name).generations.keys()].findLast((number) => /^\d+$/.test(number));
  }

  lines(name, number = this.tip(name)) {
    return this.elements.get(name).weave.linesOf(number);
  }

  reserve(name, remark = '', { from = this.tip(name), merge } = {}) {
    this.elements.get(name).reservations.push({ number: from, user: this.user, wall: this.wall });
    if (merge) return this.log(`RESERVE /MERGE=${merge}`, `${name}(${from}/${merge})`, remark);
    return this.log('RESERVE', `${name}(${from})`, remark);
  }

  #release(name, from) {
    const { reservations } = this.elements.get(name);
    const index = reservations.findLastIndex(({ user, number }) => user === this.user && number === (from ?? number));
    if (index < 0) throw new Error(`${this.user} has not reserved ${name}`);
    return reservations.splice(index, 1)[0].number;
  }

  unreserve(name, remark = '', { from } = {}) {
    return this.log('UNRESERVE', `${name}(${this.#release(name, from)})`, remark);
  }

  /** `change` is the new text, or edits as `WeaveWriter.add` takes them. Gives the new generation's number. */
  replace(name, change, remark = '', { from, variant } = {}) {
    const element = this.elements.get(name);
    const parent = this.#release(name, from);
    const number = variant ? `${parent}${variant}1` : parent.replace(/\d+$/, (ordinal) => +ordinal + 1);
    if (element.generations.has(number)) throw new Error(`${name}(${number}) exists`);
    const edits = typeof change[0] === 'object' ? change : editsBetween(this.lines(name, parent), linesOf(change));
    element.weave.add(number, parent, edits);
    this.#addGeneration(element, number, remark);
    this.log('REPLACE', `${name}(${number})`, remark);
    return number;
  }

  /** RESERVE and REPLACE at one time. Options: from, merge, variant. */
  change(name, change, remark = '', options = {}) {
    const { wall } = this;
    return this.reserve(name, remark, options).as(this.user, wall).replace(name, change, remark, options);
  }

  rename(name, newName, remark = '') {
    this.elements.set(newName, Object.assign(this.elements.get(name), { name: newName }));
    this.elements.delete(name);
    return this.log('MODIFY ELEMENT', `${name} ${newName}`, remark);
  }

  delete(name, remark = '') {
    this.elements.delete(name);
    return this.log('DELETE ELEMENT', name, remark);
  }

  /** Only for a generation without descendants. */
  deleteGeneration(name, number, remark = '') {
    this.elements.get(name).weave.remove(number);
    this.elements.get(name).generations.delete(number);
    return this.log('DELETE GENERATION', `${name}(${number})`, remark);
  }

  createClass(name, remark = '') {
    this.classes.set(name, { remark, members: new Map() });
    return this.log('CREATE CLASS', name, remark);
  }

  insertGeneration(className, name, number = this.tip(name)) {
    this.classes.get(className).members.set(this.elements.get(name), number);
    return this.log('INSERT GENERATION', `${name}(${number}) ${className}`);
  }

  removeGeneration(className, name) {
    const [{ members }, element] = [this.classes.get(className), this.elements.get(name)];
    this.log('REMOVE GENERATION', `${name}(${members.get(element)}) ${className}`);
    members.delete(element);
    return this;
  }

  createGroup(name, remark = '') {
    this.groups.set(name, { remark, members: new Set() });
    return this.log('CREATE GROUP', name, remark);
  }

  /** A member is an element or, without a dot, a group. */
  insertIntoGroup(group, member) {
    this.groups.get(group).members.add(this.elements.get(member) ?? member);
    return this.log(member.includes('.') ? 'INSERT ELEMENT' : 'INSERT GROUP', `${member} ${group}`);
  }

  /** DELETE HISTORY of all but the creation and the last `keep` records. */
  trimHistory(keep = 0) {
    const [last] = this.history.splice(1, Math.max(0, this.history.length - 1 - keep)).slice(-1);
    const mark = { command: 'REMARK', object: '', remark: 'PREVIOUS HISTORY DELETED', flag: 'U', user: this.user };
    this.history.splice(1, 0, { ...mark, wall: last?.wall ?? this.wall });
    return this.log('DELETE HISTORY', '', '', 'U');
  }

  #writeDelta(element, directory, { form, spell = (name) => name }) {
    const { bytes, checksum } = element.weave.encode(form);
    const folder = `CMS$${String(Math.floor(element.serial / FILES_IN_FOLDER)).padStart(3, '0')}`;
    const place = path.join(directory, spell(folder, true));
    fs.mkdirSync(place, { recursive: true });
    fs.writeFileSync(path.join(place, spell(element.name)), bytes);
    element.checksum = checksum;
  }

  flush(name, directory, options = {}) {
    this.#writeDelta(this.elements.get(name), directory, options);
    this.elements.get(name).weave = undefined;
  }

  /**
   * Writes the library, in place of an earlier copy unless elements were flushed. Options: `form` and `historyForm`
   * (counted, lf, crlf), `prefix` (01CMS, 00CMS), `spell(name, isFolder)` for file names, and `sortHistory` by time.
   */
  save(directory, options = {}) {
    const { historyForm = 'lf', prefix = '01CMS', spell = (name) => name, sortHistory } = options;
    const elements = [...this.elements.values()];
    if (elements.every(({ weave }) => weave)) fs.rmSync(directory, { recursive: true, force: true });
    fs.mkdirSync(directory, { recursive: true });
    for (const element of elements) {
      if (element.weave) this.#writeDelta(element, directory, options);
      for (const generation of element.generations.values()) generation.classCount = 0;
    }
    for (const { members } of this.classes.values()) {
      for (const [element, number] of members) element.generations.get(number).classCount++;
    }
    if (sortHistory) this.history.sort((a, b) => a.wall - b.wall);
    const control = encodeControlFile({
      elements,
      wall: this.history.at(-1)?.wall ?? this.wall,
      groupCount: this.groups.size,
      classCount: this.classes.size,
      longVariantNames: elements.some(({ generations }) => [...generations.keys()].some((each) => /\D\D/.test(each))),
    });
    const write = (name, bytes) => fs.writeFileSync(path.join(directory, spell(name)), bytes);
    write('00CMS.CMS', '');
    write(`${prefix}.CMS`, control);
    write(`${prefix}.HIS`, encodeRecords(this.history.map(historyLine), historyForm));
    return directory;
  }
}
