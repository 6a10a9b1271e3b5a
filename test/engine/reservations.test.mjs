import t from 'tap';
import { idents, instant, newLibrary, textOf } from './library.mjs';

function withElement(t, more) {
  const world = newLibrary(t);
  world.cms.add('a.c', 'a\nb\nc\nd\n', more);
  return { ...world, bob: world.as('bob') };
}

t.test('REPLACE makes the next generation, by default with the remark of the reservation', async (t) => {
  const { cms } = withElement(t);
  t.same(idents(cms.put('a.c', 'x')), ['E-NOREPLACE-NOTRESBYOU']);
  t.same(idents(cms.take('a.c', { remark: 'why' })), ['S-RESERVED']);
  t.match(cms.reservedFiles({ elements: ['*.*'] }), [{ element: 'A.C', generation: '1', path: 'a.c' }]);
  t.same(idents(cms.replace({ elements: ['a.c'], files: [] })), ['E-NOREPLACE-NOFILE']);
  t.match(cms.put('a.c', 'x'), { consumed: [0], messages: [{ ident: 'GENCREATED' }] });
  t.match(cms.showGeneration({}).items, [{ generation: '2', parent: '1', remark: 'why' }]);
  t.same(cms.log().slice(2), ['RESERVE A.C(1)', 'REPLACE A.C(2)']);
  t.same(idents(cms.showReservations({})), ['W-NORES']);
});

t.test('an unchanged file makes a generation, unless /IF_CHANGED', async (t) => {
  const { cms } = withElement(t);
  t.same(idents(cms.change('a.c', 'a\nb\nc\nd\n')), ['S-GENCREATED-NOCHANGES']);
  t.same(idents(cms.change('a.c', 'a\nb\nc\nd\n', { ifChanged: true, variant: 'a' })), ['I-NOCHANGES-UNRESERVED']);
  t.equal(cms.log().at(-1), 'REPLACE/IF_CHANGED A.C(-)');
  t.same(cms.numbers('a.c', { descendants: true }), ['2', '1']);
  t.equal(cms.showLibrary().reservations, 0);
});

t.test('REPLACE/RESERVE and /INSERT_INTO_CLASS', async (t) => {
  const { cms } = withElement(t);
  cms.createClass({ names: ['v1', 'v2'] });
  cms.insertGeneration({ elements: ['a.c'], classes: ['v1'] });
  t.same(cms.change('a.c', 'x', { reserve: true, insertIntoClass: ['v*'] }).consumed, []);
  t.same([cms.members('v1'), cms.members('v2')], [['A.C(2)'], ['A.C(2)']]);
  t.match(cms.showReservations({}).items, [{ reservations: [{ generation: '2' }], replacements: [] }]);
  t.throws(() => cms.put('a.c', 'y', { insertIntoClass: ['none'] }), { ident: 'NOTFOUND' });
});

t.test('a concurrent reservation and replacement are asked about, and are unusual', async (t) => {
  const { cms, bob } = withElement(t);
  cms.take('a.c', { remark: 'mine' });
  const asked = bob.take('a.c');
  t.match(asked, { files: [], outcomes: [{ status: 'needsConfirmation' }], questions: [{ text: 'Proceed?' }] });
  t.match(asked.questions[0].details, ['Element A.C currently reserved by:', /\(1\) +ALICE +1 .*"mine"/]);
  t.match(bob.take('a.c', { declined: 'all' }).outcomes, [{ status: 'skipped' }]);
  bob.take('a.c', { confirmed: [asked.questions[0].id] });
  t.match(bob.put('a.c', 'bob'), { consumed: [], questions: [{ kind: 'unusual' }] });
  bob.put('a.c', 'bob', { confirmed: 'all' });
  t.match(cms.showReservations({ concurrent: true }).items, [{ replacements: [{ generation: '2', user: 'BOB' }] }]);
  t.same(cms.showReservations({ replacements: false }).items[0].replacements, []);
  t.equal(cms.showLibrary().concurrentReplacements, 1);
  t.same(idents(cms.put('a.c', 'alice', { confirmed: 'all' })), ['E-NOREPLACE-GENEXISTS']);
  cms.put('a.c', 'alice', { variant: 'a', confirmed: 'all' });
  t.same(cms.log({ unusual: true }), ['*RESERVE A.C(1)', '*REPLACE A.C(2)', '*REPLACE/VARIANT=A A.C(1A1)']);
});

t.test('NOCONCURRENT holds for a reservation, an element or a library', async (t) => {
  const { cms, bob } = withElement(t);
  const second = (more) => idents(bob.take('a.c', { confirmed: 'all', ...more }));
  cms.take('a.c', { concurrent: false });
  t.same(second(), ['E-NORESERVATION-NOCONRES']);
  cms.unreserve({ elements: ['a.c'] });
  cms.take('a.c');
  t.same(second({ concurrent: false }), ['E-NORESERVATION-NORESNOCON']);
  cms.modifyLibrary({ concurrent: false });
  t.same(second(), ['E-NORESERVATION-NOCONCUR']);
  const other = withElement(t, { concurrent: false, reserve: true });
  t.same(idents(other.bob.take('a.c')), ['E-NORESERVATION-NOCONCUR']);
});

t.test('one of several reservations is picked by generation or by number', async (t) => {
  const { cms, bob } = withElement(t);
  cms.change('a.c', 'two');
  for (const generation of ['1', '2', '2']) cms.take('a.c', { generation, confirmed: 'all' });
  const unreserve = (more, user = cms) => idents(user.unreserve({ elements: ['a.c'], confirmed: 'all', ...more }));
  t.same(unreserve(), ['E-NOUNRESERVE-ELEMULTRES']);
  t.same(unreserve({ generation: '2' }), ['E-NOUNRESERVE-GENMULTRES']);
  t.same(unreserve({ identification: 2 }, bob), ['E-NOUNRESERVE-IDENTNOTRES']);
  t.same(unreserve({ generation: '1' }), ['S-UNRESERVED']);
  t.same(unreserve({ generation: '1' }), ['E-NOUNRESERVE-GENNOTRES']);
  cms.modifyReservation({ elements: ['a.c'], identification: 3, newRemark: 'new' });
  t.same(unreserve({ identification: 2, generation: '1' }), ['S-UNRESERVED']);
  t.match(cms.showReservations({}).items[0].reservations, [{ identification: 3, remark: 'new' }]);
});

t.test('a wildcard takes only what the user has reserved', async (t) => {
  const { cms, bob } = withElement(t);
  cms.add('b.c', '', { reserve: true });
  const since = await instant();
  bob.take('a.c');
  const shown = (filter) => cms.showReservations(filter).items.map(({ element }) => element);
  t.same([shown({ user: 'bob' }), shown({ since }), shown({ before: since })], [['A.C'], ['A.C'], ['B.C']]);
  t.same(shown({ generation: '2' }), []);
  t.match(cms.fetch({ elements: ['a.c'] }).files[0].notices, [/currently reserved/, /BOB/]);
  t.match(cms.unreserve({ elements: ['*.*'] }).files, [{ path: 'b.c' }]);
  t.same(idents(cms.unreserve({ elements: ['*.*'] })), ['W-NORES']);
});

t.test('variants nest, and long names need the library attribute', async (t) => {
  const { cms } = withElement(t);
  cms.change('a.c', '1a1', { variant: 'a' });
  cms.change('a.c', '1a2', { generation: '1a1' });
  t.throws(() => cms.put('a.c', '', { variant: 'fix_up' }), { ident: 'ILLVARNAM' });
  cms.modifyLibrary({ longVariantNames: true });
  cms.change('a.c', 'long', { generation: '1A1+', variant: 'fix_up' });
  t.same(cms.numbers('a.c', { generation: '1a2fix_up1', ancestors: true }), ['1A2FIX_UP1', '1A2', '1A1', '1']);
  t.throws(() => cms.modifyLibrary({ longVariantNames: false }), { ident: 'LONGVARFOUND' });
  t.throws(() => cms.change('a.c', '', { variant: 'a' }), /GENEXISTS/);
});

t.test('RESERVE/MERGE merges from the common ancestor, and REPLACE records it', async (t) => {
  const { cms } = withElement(t);
  cms.change('a.c', 'A\nb\nc\nd\n');
  cms.change('a.c', 'a\nb\nc\nD\n', { generation: '1', variant: 'v' });
  cms.change('a.c', 'other\nb\nc\nd\n', { generation: '1', variant: 'w' });
  t.same(idents(cms.fetch({ elements: ['a.c'], merge: '1' })), ['E-NOFETCH-SAMELINE']);
  t.same(idents(cms.fetch({ elements: ['a.c'], merge: '1w1' })), ['W-MERGECONFLICT', 'S-FETCHED']);
  t.match(cms.text('a.c', { merge: '1w1' }), /^\*+ Conflict 1 .*\nA\n\*+\nother\n/);
  const result = cms.take('a.c', { merge: '1v1' });
  t.same(idents(result), ['I-MERGECOUNT', 'S-RESERVED']);
  t.equal(textOf(result.files[0].content), 'A\nb\nc\nD\n');
  cms.put('a.c', 'A\nb\nc\nD\n');
  t.match(cms.showGeneration({}).items, [{ generation: '3', merged: '1V1' }]);
});

t.test('history and notes go into the file and come out again', async (t) => {
  const { cms } = withElement(t, { history: '! #B', notes: '!#G', position: 6 });
  cms.change('a.c', 'a\nB\n', { remark: 'second' });
  cms.change('a.c', 'v\n', { generation: '1', variant: 'v' });
  const given = textOf(cms.take('a.c').files[0].content);
  t.match(
    given,
    /^! {2}CMS REPLACEMENT HISTORY, Element A.C\n! {3}1V1 .*\n! {2}\*2 .* ALICE "second"\n! {2}\*1 .*\n.*\na\nB {4}!2\n$/,
  );
  t.same(idents(cms.put('a.c', `above\n${given}`)), ['E-NOREPLACE-ERRHISLINE']);
  t.same(idents(cms.put('a.c', Buffer.from(`\ufeff${given}`, 'utf16le'))), ['E-NOREPLACE-UNSUPFRMT']);
  cms.put('a.c', `${given}c\n`);
  t.equal(cms.text('a.c', { history: false, notes: false }), 'a\nB\nc\n');
  t.equal(cms.text('a.c', { history: false, position: 3 }), 'a\nB !2\nc !3\n');
});

t.test('REPLACE takes out what RESERVE put in, whatever the attributes', async (t) => {
  const { cms } = withElement(t);
  cms.change('a.c', 'a\nB');
  const given = textOf(cms.take('a.c', { history: '// #H', notes: '// #G', position: 9 }).files[0].content);
  t.match(given, /^a\nB {7}\/\/ 2\n\/\/ {2}CMS/);
  t.same(idents(cms.put('a.c', given, { ifChanged: true })), ['I-NOCHANGES-UNRESERVED']);
});

t.test('a binary element gets no history and no merge', async (t) => {
  const { cms } = withElement(t, { binary: true, history: '#H' });
  t.same(idents(cms.fetch({ elements: ['a.c'] })), ['I-NOHISNOTES', 'S-FETCHED']);
  t.equal(cms.text('a.c'), 'a\nb\nc\nd\n');
  cms.change('a.c', 'x');
  cms.change('a.c', 'y', { generation: '1', variant: 'v' });
  t.same(idents(cms.fetch({ elements: ['a.c'], merge: '1v1' })), ['E-NOFETCH-NOTTEXT']);
});

t.test('notes stay out of the library when a kept file is replaced again', async (t) => {
  const { cms } = withElement(t, { notes: '! #G', position: 20, history: '!#H' });
  cms.change('a.c', 'a\nb = 1\n');
  const edited = textOf(cms.take('a.c').files[0].content).replace('b = 1', 'b = 100');
  cms.put('a.c', edited, { reserve: true });
  cms.put('a.c', `first\n${edited}`);
  t.equal(cms.text('a.c', { history: false, notes: false }), 'first\na\nb = 100\n');
});

t.test('a text too large to take notes is fetched without', async (t) => {
  const { cms } = newLibrary(t);
  cms.add('a.txt', '\n'.repeat(100_000), { notes: '#G', position: 500 });
  t.same(idents(cms.take('a.txt')), ['I-NOHISNOTES', 'S-RESERVED']);
});
