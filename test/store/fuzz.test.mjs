// Seeded fuzzing of the delta codec, the pack reader and the protocol readers.
import fs from 'node:fs';
import fc from 'fast-check';
import t from 'tap';
import { Packs } from '../../dist/lib/bridge/pack/packs.js';
import { updateView } from '../../dist/lib/bridge/view/view.js';
import { readHookRequest } from '../../dist/lib/helper/hook-request.js';
import { encodeSection, readLine, readSection } from '../../dist/lib/helper/wire.js';
import { compress, decompress } from '../../dist/lib/store/compression.js';
import { applyDelta, DeltaWriter } from '../../dist/lib/store/delta.js';
import { findDelta } from '../../dist/lib/store/find-delta.js';
import { newWorld, withStore } from '../faults/world.mjs';

const holds = (t, numRuns, ...property) =>
  t.doesNotThrow(() => fc.assert(fc.property(...property), { seed: 8, numRuns }));

const bytes = (maxLength) => fc.uint8Array({ maxLength, size: 'max' }).map((array) => Buffer.from(array));
/** Pieces repeated, so that there is something to copy, and sometimes more than one instruction holds. */
const repetitive = fc
  .array(fc.tuple(bytes(40), fc.constantFrom(1, 1, 2, 9, 4000)), { maxLength: 8 })
  .map((runs) => Buffer.concat(runs.map(([piece, times]) => Buffer.concat(Array(times).fill(piece)))));
const edits = (most) => fc.array(fc.tuple(fc.nat(), fc.nat(most), bytes(most)), { minLength: 1, maxLength: 4 });

function edited(original, changes) {
  return changes.reduce((whole, [place, cut, added]) => {
    const at = place % (whole.length + 1);
    return Buffer.concat([whole.subarray(0, at), added, whole.subarray(at + cut)]);
  }, original);
}

/** The result, or nothing if `work` throws the error that it promises for bad input. */
function orRefused(isPromised, work) {
  try {
    return work();
  } catch (error) {
    if (!isPromised(error)) throw error;
  }
}
const isRangeError = (error) => error instanceof RangeError;

t.test('a delta gives back what it was made from', async (t) => {
  holds(t, 500, repetitive, edits(300), (base, changes) => {
    const result = edited(base, changes);
    return applyDelta(base, findDelta(base, result)).equals(result);
  });
  holds(t, 200, repetitive, repetitive, (base, result) => applyDelta(base, findDelta(base, result)).equals(result));
  holds(t, 300, repetitive, (data) => decompress(compress(data), data.length).equals(data));
});

t.test('a copy reaches offsets of four bytes', async (t) => {
  const base = Buffer.alloc(0x1020000);
  base.write('far away', 0x1010203);
  const writer = new DeltaWriter(base.length, 8);
  writer.copy(0x1010203, 8);
  t.equal(applyDelta(base, writer.finish()).toString(), 'far away');
});

t.test('a mangled delta is refused, or gives only bytes of itself and its base', async (t) => {
  const base = Buffer.from('abcdefghijklmnopqrstuvwxyz'.repeat(20));
  const delta = findDelta(
    base,
    edited(base, [
      [100, 9, Buffer.from('NEW')],
      [400, 0, Buffer.from('MORE')],
    ]),
  );
  holds(t, 10_000, edits(2), (changes) => {
    const mangled = edited(delta, changes);
    const result = orRefused(isRangeError, () => applyDelta(base, mangled, 1 << 16));
    return !result || result.every((byte) => base.includes(byte) || mangled.includes(byte));
  });
});

t.test('a mangled pack or index is refused without a hang, or gives objects of a sane size', async (t) => {
  const { box, directory } = newWorld(t);
  const { packs } = withStore(directory, (store) => updateView(store, box.at('view')));
  const pack = box.at('view/objects/pack', packs[0]);
  const ids = box.git('view', 'cat-file', '--batch-all-objects', '--batch-check=%(objectname)').split('\n');
  const isPromised = (error) => isRangeError(error) || /^Z_/.test(error.code);
  for (const file of [`${pack}.pack`, `${pack}.idx`]) {
    const original = fs.readFileSync(file);
    holds(t, 300, fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 30 }), (changes) => {
      const mangled = Buffer.from(original);
      for (const [place, byte] of changes) mangled[place % mangled.length] = byte;
      fs.writeFileSync(file, mangled);
      const opened = orRefused(isPromised, () => new Packs([pack]));
      const objects = opened ? ids.map((oid) => orRefused(isPromised, () => opened.read(oid))) : [];
      opened?.close();
      return objects.every((object) => !object || (object.type <= 4 && object.bytes.length < 10_000));
    });
    fs.writeFileSync(file, original);
  }
});

function reader(input) {
  let at = 0;
  return (length) => input.subarray(at, (at += length));
}
const isProtocolError = (error) => error.ident === 'PROTOCOL';

t.test('packets come back as they were sent', async (t) => {
  const line = bytes(300).map((data) => data.toString('latin1'));
  holds(
    t,
    500,
    fc.array(line),
    (sent) => JSON.stringify(readSection(reader(encodeSection(sent)))) === JSON.stringify(sent),
  );
});

t.test('a mangled request to the hook is refused, or has only well-formed updates', async (t) => {
  const [none, some] = ['0', 'a'].map((digit) => digit.repeat(40));
  const sections = [
    ['version=1\0push-options atomic'],
    [`${none} ${some} refs/heads/main`, `${some} ${none} refs/tags/v1`],
    ['concurrent'],
  ];
  const request = Buffer.concat(sections.map(encodeSection));
  const parse = (input) => orRefused(isProtocolError, () => readHookRequest(reader(input), () => {}));
  t.match(parse(request), { atomic: true, options: ['concurrent'], updates: [{ to: some }, { from: some }] });
  for (let length = 0; length < request.length; length++) {
    if (parse(request.subarray(0, length))) t.fail(`${length} bytes of it were taken for the whole`);
  }
  const isId = (id) => id === undefined || /^[0-9a-f]{40}$/.test(id);
  holds(t, 5000, edits(2), (changes) => {
    const updates = parse(edited(request, changes))?.updates ?? [];
    return updates.every(({ name, from, to }) => /^[^\0\n]+$/.test(name) && isId(from) && isId(to));
  });
});

t.test('lines are split where they end, and one without an end is bounded', async (t) => {
  holds(t, 500, bytes(600), (input) => {
    const read = reader(input);
    const expected = input.toString('latin1').split('\n').slice(0, -1);
    return expected.every((line) => readLine(read) === line) && readLine(read) === undefined;
  });
  t.throws(() => readLine(() => Buffer.from('x')), { ident: 'PROTOCOL' });
});
