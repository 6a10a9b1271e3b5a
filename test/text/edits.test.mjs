import fc from 'fast-check';
import t from 'tap';
import { carryOver, editsBetween } from '../../dist/lib/text/edits.js';
import { joinLines, splitLines } from '../../dist/lib/text/lines.js';
import { merge } from '../../dist/lib/text/merge.js';
import { traceLines } from '../../dist/lib/text/origins.js';

const seeded = { seed: 1994, numRuns: 500 };
const text = fc.array(fc.constantFrom('a\n', 'b\n', 'c\n', 'd\n', '\n'), { maxLength: 14 });
const lines = (string) => splitLines(Buffer.from(string));
const apply = (old, changed, edits) => carryOver(old, edits, (edit) => changed.slice(edit.newStart, edit.newEnd));

function merged(ancestor, ours, theirs) {
  const side = (string) => lines(string).map((text) => ({ text }));
  const result = merge(lines(ancestor), side(ours), side(theirs));
  return { ...result, lines: result.lines.map((line) => line.text).join('') };
}

t.test('any bytes survive splitting into lines', async (t) => {
  const survives = (bytes) => joinLines(splitLines(Buffer.from(bytes))).equals(bytes);
  t.doesNotThrow(() => fc.assert(fc.property(fc.uint8Array({ maxLength: 300, size: 'max' }), survives), seeded));
});

t.test('a file past the limits is refused', async (t) => {
  t.throws(() => splitLines({ size: 1 << 30, chunks: () => [] }), { ident: 'TEXTLIMIT' });
  t.throws(() => splitLines(Buffer.alloc(1_000_001, '\n')), { ident: 'TEXTLIMIT' });
});

t.test('the edits turn the old lines into the new', async (t) => {
  const holds = (old, changed) => apply(old, changed, editsBetween(old, changed)).join('') === changed.join('');
  t.doesNotThrow(() => fc.assert(fc.property(text, text, holds), seeded));
});

t.test('large unlike files get a right script', async (t) => {
  let state = 1;
  const random = (bound) => (state = (state * 48271) % 2147483647) % bound;
  for (const kinds of [2, 50, 30_000, 1e9]) {
    const [old, changed] = [0, 1].map(() => Array.from({ length: 40_000 }, () => `${random(kinds)}\n`));
    t.ok(apply(old, changed, editsBetween(old, changed)).join('') === changed.join(''), `${kinds} kinds of line`);
  }
});

t.test('thousands of scattered changes stay apart', async (t) => {
  const old = Array.from({ length: 30_000 }, (_, index) => (index % 3 ? `${index}\n` : '}\n'));
  const changed = old.map((line, index) => (index % 6 === 1 ? '}\n' : line));
  t.equal(editsBetween(old, changed).length, 5000);
});

t.test('a merge takes the changes of both sides', async (t) => {
  t.same(merged('a\nb\nc\nd\ne', 'A\nb\nc\nd\ne', 'a\nb\nd\nE'), { lines: 'A\nb\nd\nE', changes: 3, conflicts: 0 });
  t.same(merged('a\nb\n', 'a\nB\n', 'a\nB\n'), { lines: 'a\nB\n', changes: 1, conflicts: 0 });
});

t.test('a conflict has three markers of 80 columns, and the retrieved lines first', async (t) => {
  const result = merged('a\r\nb', 'a\r\nours', 'a\r\ntheirs');
  t.equal(result.conflicts, 1);
  t.same(result.lines.split('\r\n'), [
    'a',
    `**************** Conflict 1     ${'*'.repeat(48)}`,
    'ours',
    '*'.repeat(80),
    'theirs',
    `************** End of Conflict 1     ${'*'.repeat(43)}`,
    '',
  ]);
});

t.test('a merge with an unchanged side is the other side', async (t) => {
  const holds = (...texts) => {
    const [base, side] = texts.map((lines) => lines.join(''));
    return [merged(base, base, side), merged(base, side, base), merged(base, side, side)].every(
      (result) => result.lines === side && result.conflicts === 0,
    );
  };
  t.doesNotThrow(() => fc.assert(fc.property(text, text, holds), seeded));
});

t.test('each line is traced to the generation that last changed it', async (t) => {
  const versions = ['a\nb\nc\nd\n', 'a\nB\nc\nd\n', 'new\na\nB\nc\n'].map((string, index) => ({
    generation: `${index + 1}`,
    content: Buffer.from(string),
  }));
  const { lines, deletedAtEnd } = traceLines(versions);
  t.same(
    lines.map((line) => [line.generation, line.deleted ?? 0]),
    [
      ['3', 0],
      [undefined, 0],
      ['2', 1],
      [undefined, 0],
    ],
  );
  t.equal(deletedAtEnd, 1);
});
