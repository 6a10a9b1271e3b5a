// Writes the delta file of one element. It shares no code with the reader that it tests.
import { crc32 } from 'node:zlib';

const PIECE = 249;

/** Whether `ancestor` is `number` or comes before it in its descent. */
export function isOnDescent(ancestor, number) {
  const [steps, ancestorSteps] = [number, ancestor].map((name) => name.split(/([A-Z_]+)/));
  const last = ancestorSteps.length - 1;
  return ancestorSteps.every((step, index) => (index < last ? step === steps[index] : +step <= +steps[index]));
}

/** Records in the form `counted`, `lf` or `crlf`. */
export function encodeRecords(records, form) {
  const counted = ({ length }) => String.fromCharCode(length & 0xff, length >> 8);
  const encode = {
    counted: (record) => counted(record) + record + (record.length & 1 ? '\0' : ''),
    lf: (record) => `${record}\n`,
    crlf: (record) => `${record}\r\n`,
  }[form];
  return Buffer.from(records.map(encode).join(''), 'latin1');
}

/** Lines are strings of one character a byte, without line ends. */
export class WeaveWriter {
  /** Strings for lines, `{ number, action }` for marks. */
  #items;

  constructor(lines) {
    this.#items = [...lines];
  }

  /** The places in the weave of a generation's lines. */
  #placesOf(number) {
    const applies = new Map();
    const shown = [true];
    const places = [];
    this.#items.forEach((item, place) => {
      if (typeof item === 'string') return shown.at(-1) && places.push(place);
      if (item.action === 'E') return shown.pop();
      if (!applies.has(item.number)) applies.set(item.number, isOnDescent(item.number, number));
      return shown.push(shown.at(-1) && applies.get(item.number) === (item.action === 'I'));
    });
    return places;
  }

  linesOf(number) {
    return this.#placesOf(number).map((place) => this.#items[place]);
  }

  /** Edits are `{ at, remove = 0, insert = [] }`, in rising order and apart, with `at` counting the parent's lines from 0. */
  add(number, parent, edits) {
    const places = this.#placesOf(parent);
    const block = (action, lines) => [{ number, action }, ...lines, { number, action: 'E' }];
    const put = (place, count, items) => {
      this.#items = this.#items.slice(0, place).concat(items, this.#items.slice(place + count));
    };
    for (const { at, remove = 0, insert = [] } of edits.toReversed()) {
      if (at + remove > places.length) throw new Error(`an edit for ${number} reaches past line ${places.length}`);
      if (insert.length) put(at + remove ? places[at + remove - 1] + 1 : 0, 0, block('I', insert));
      for (let end = at + remove, start = end - 1; end > at; end = start--) {
        while (start > at && places[start - 1] === places[start] - 1) start--;
        put(places[start], end - start, block('D', this.#items.slice(places[start], places[end - 1] + 1)));
      }
    }
  }

  /** Takes out a generation that has no descendants. */
  remove(number) {
    const open = [];
    this.#items = this.#items.filter((item) => {
      if (item.action && item.action !== 'E') open.push(item);
      const inserted = open.some((mark) => mark.number === number && mark.action === 'I');
      if (item.action === 'E') open.pop();
      return !inserted && item.number !== number;
    });
  }

  encode(form = 'counted') {
    const records = this.#items.map((item) => (item.action ? `*${item.number}${item.action}` : ` ${item}`));
    const checksum = records.reduce((sum, record) => (sum + ~crc32(Buffer.from(record, 'latin1'))) >>> 0, 0);
    return { bytes: encodeRecords(records.flatMap(inPieces), form), checksum };
  }
}

function inPieces(record) {
  if (record.length <= PIECE) return record;
  const pieces = record.match(new RegExp(`[^]{1,${PIECE}}`, 'g'));
  return pieces.map((piece, index) => (index < pieces.length - 1 ? '/' : '-') + piece);
}
