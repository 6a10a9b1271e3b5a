import t from 'tap';
import { parseArchives, retrieveGeneration } from '../../dist/lib/index.js';
import { bufferOf } from '../../dist/lib/model/content.js';
import { idents, instant, newLibrary, textOf } from './library.mjs';

/** Generations 1 to 5, and 2A1 to 2A3. Each holds its number; V1 has 2A1. */
function withTree(t) {
  const world = newLibrary(t);
  const { cms } = world;
  cms.add('a.c', '1');
  for (const number of ['2', '3', '4', '5']) cms.change('a.c', number);
  cms.change('a.c', '2A1', { generation: '2', variant: 'a' });
  for (const number of ['2A2', '2A3']) cms.change('a.c', number, { generation: '2a1+' });
  cms.createClass({ names: ['v1'] });
  cms.insertGeneration({ elements: ['a.c'], classes: ['v1'], generation: '2a1' });
  return { ...world, remove: (more) => cms.deleteGeneration({ elements: ['a.c'], ...more }) };
}

t.test('generation expressions', async (t) => {
  const { cms } = withTree(t);
  const cases = {
    '': '5',
    3: '3',
    '1+': '5',
    '2a1+': '2A3',
    '-1': '4',
    v1: '2A1',
    'v1+': '2A3',
    'V1;-2': '1',
    '4;-1': '3',
  };
  for (const [generation, text] of Object.entries(cases)) t.equal(cms.text('a.c', { generation }), text, generation);
  for (const generation of ['6', '-5', '3A1+']) {
    t.same(idents(cms.fetch({ elements: ['a.c'], generation })), ['E-NOFETCH-GENNOTFOUND']);
  }
  t.throws(() => cms.text('a.c', { generation: '2A' }), { ident: 'ILLGEN' });
  t.throws(() => cms.text('a.c', { generation: 'v9' }), { ident: 'NOTFOUND' });
});

t.test('a wildcard with a class takes its members alone', async (t) => {
  const { cms } = withTree(t);
  cms.add('b.c');
  t.same(idents(cms.fetch({ elements: ['*.*'], generation: 'v1' })), ['I-FETCHED', 'S-FETCHES']);
  t.match(cms.showGeneration({ generation: 'v1' }), { items: [{ generation: '2A1', classes: ['V1'] }], messages: [] });
});

t.test('SHOW GENERATION lists ancestors and descendants, newest first', async (t) => {
  const { cms } = withTree(t);
  t.same(cms.numbers('a.c', { ancestors: true, generation: '2a2', from: '2' }), ['2A2', '2A1', '2']);
  t.same(cms.numbers('a.c', { descendants: true, generation: '3' }), ['5', '4', '3']);
  t.equal(cms.numbers('a.c', { descendants: true }).length, 8);
  t.same(idents(cms.showGeneration({ elements: ['a.c'], ancestors: true, from: '2a1' })), ['E-GENNOTANC']);
  t.throws(() => cms.numbers('a.c', { ancestors: true, descendants: true }), { ident: 'MUTEXC' });
  t.throws(() => cms.numbers('a.c', { from: '1' }), { ident: 'QUALCONFLICT' });
  const time = await instant();
  cms.change('a.c', '6');
  t.same(cms.numbers('a.c', { ancestors: true, since: time }), ['6']);
  t.same(cms.numbers('a.c', { ancestors: true, before: time, from: '4' }), ['5', '4']);
});

t.test('MODIFY GENERATION changes the remark', async (t) => {
  const { cms } = withTree(t);
  cms.modifyGeneration({ elements: ['a.c'], generation: '3', newRemark: 'new' });
  t.match(cms.showGeneration({ generation: '3' }).items, [{ remark: 'new' }]);
});

t.test('DELETE GENERATION does not renumber, and steps back from a tip', async (t) => {
  const { cms, remove } = withTree(t);
  t.same(idents(remove({ after: '2', before: '5' })), ['S-GENDELETED']);
  t.match(cms.showGeneration({}).items, [{ generation: '5', parent: '2' }]);
  remove({});
  t.equal(cms.text('a.c'), '2');
  cms.change('a.c', 'new');
  t.same(cms.numbers('a.c', { ancestors: true }), ['3', '2', '1']);
  t.same(idents(cms.verify({})).at(-1), 'I-VERIFIED');
});

t.test('DELETE GENERATION keeps to its restrictions', async (t) => {
  const { cms, remove } = withTree(t);
  cms.take('a.c', { generation: '3' });
  cms.markGeneration({ elements: ['a.c'], generation: '4' });
  const refusals = [
    [{ generation: '1' }, 'NODELGEN1'],
    [{ generation: '2' }, 'VARINRANGE'],
    [{ generation: '3' }, 'GENRESREV'],
    [{ generation: '4' }, 'GENRESREV'],
    [{ generation: 'v1' }, 'ISMEMBER'],
    [{ from: '5', to: '2a2' }, 'NOTDIRDES'],
    [{ after: '4', before: '5' }, 'NOGENS'],
  ];
  for (const [request, ident] of refusals) t.same(idents(remove(request)), [`E-NOGENDELETED-${ident}`]);
  t.throws(() => remove({ from: '3' }), { ident: 'INCRANGSPEC' });
  t.throws(() => remove({ generation: '3', from: '3', to: '4' }), { ident: 'MUTEXC' });
});

t.test('an archive gives back the deleted generations, and damage is found', async (t) => {
  const { remove } = withTree(t);
  const { archives } = remove({ from: '2a2', to: '2a1+', archive: true, remark: 'old' });
  const bytes = bufferOf(archives[0].content);
  const [archive, again] = parseArchives({ size: bytes.length * 2, chunks: () => [bytes, bytes] }, 'a.cms_archive');
  t.match(archive, { element: 'A.C', user: 'ALICE', remark: 'old', generations: [{ generation: '2A2' }, {}] });
  t.equal(textOf(retrieveGeneration(again).content), '2A3');
  t.equal(textOf(retrieveGeneration(archive, '2a2').content), '2A2');
  t.throws(() => retrieveGeneration(archive, '3'), { ident: 'GENNOTFOUND' });
  const retrieveAll = (file) => ['2A2', '2A3'].map((number) => retrieveGeneration(parseArchives(file, 'x')[0], number));
  for (let at = 0; at < bytes.length; at += 53) {
    t.throws(() => retrieveAll(bytes.subarray(0, at)), { ident: 'ILLARCREC' });
    t.throws(() => retrieveAll(Buffer.from(bytes).fill(0, at, at + 1)), { ident: 'ILLARCREC' });
  }
  t.throws(() => retrieveAll(Buffer.from(bytes).fill(0, bytes.length - 1)), { ident: 'ILLARCREC' });
});

t.test('a review is marked, commented on, and accepted, rejected or canceled', async (t) => {
  const { cms, as } = newLibrary(t);
  const a = { elements: ['a.c'] };
  const status = () => cms.showGeneration({}).items[0].review;
  cms.add('a.c');
  t.same(idents(cms.acceptGeneration(a)), ['E-NOACCEPT-NOREVSPEND']);
  t.same(idents(cms.reviewGeneration({ ...a, generation: '1' })), ['E-NOREVIEW-NOREVPEND']);
  const since = await instant();
  cms.markGeneration(a);
  t.same(idents(cms.markGeneration(a)), ['E-NOMARK-ALRDYMARKED']);
  as('bob').reviewGeneration({ ...a, remark: 'fine' });
  t.match(cms.showReviewsPending({ since, user: 'alice', generation: '1' }).items, [
    { comments: [{ remark: 'fine' }] },
  ]);
  for (const filter of [{ before: since }, { user: 'bob' }, { generation: '2' }]) {
    t.same(idents(cms.showReviewsPending(filter)), ['W-NOREV']);
  }
  for (const [command, after] of [
    ['acceptGeneration', 'accepted'],
    ['cancelReview', 'none'],
    ['rejectGeneration', 'rejected'],
  ]) {
    cms.markGeneration(a);
    cms[command](a);
    t.equal(status(), after);
  }
  t.match(cms.take('a.c').questions, [{ details: [/rejected/] }]);
  cms.change('a.c', 'mended');
  t.match(cms.showReviewsPending({}).items, [{ generation: '2', comments: [] }]);
});

t.test('the review attribute marks every new generation', async (t) => {
  const { cms } = newLibrary(t);
  cms.add('a.c', '1', { review: true });
  cms.add('b.c');
  t.same(idents(cms.acceptGeneration({ elements: ['*.*'] })), ['I-ACCEPTED', 'S-ACCEPTANCES']);
  cms.change('a.c', '2');
  t.equal(cms.showLibrary().reviewsPending, 1);
});
