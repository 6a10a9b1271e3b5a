import fs from 'node:fs';
import t from 'tap';
import { sandbox } from '../support/sandbox.mjs';
import { convert, refusal } from '../support/vms-converted.mjs';
import { VmsLibrary } from '../support/vms-writer.mjs';

/** A sandbox, a library to fill, and a function that saves and converts it. */
function start(t) {
  const box = sandbox(t);
  const library = new VmsLibrary().as('ANALYST', '1994-01-10 10:00');
  let count = 0;
  const run = (options) => {
    library.save(box.at('vms'));
    return convert(box, 'vms', `lib${count++}`, options);
  };
  return { box, library, run };
}

t.test('generations make one commit by user, remark, window, branch and element', async (t) => {
  const { library, run } = start(t);
  library.create('A.C', 'a\n', 'x').as('ANALYST', '1994-01-10 10:05').create('B.C', 'b\n', 'x');
  library.createClass('V1').insertGeneration('V1', 'A.C').as('ANALYST', '1994-01-10 10:10').create('C.C', 'c\n', 'x');
  library.change('A.C', 'a2\n', 'x');
  library.change('B.C', 'b2\n', 'x', { variant: 'V' });
  library.as('ANALYST', '1994-01-10 10:16').create('D.C', 'd\n', 'x').create('E.C', 'e\n', 'y');
  library.as('BUILDER').create('F.C', 'f\n', 'y');
  const trailers = '%(trailers:key=CMS-Generation,valueonly,separator=%x20)';
  const { git } = await run();
  t.same(git.log(trailers), ['A.C(1) B.C(1) C.C(1)', 'A.C(2)', 'D.C(1)', 'E.C(1)', 'F.C(1)']);
  t.equal(git.log(trailers, 'variant/V').at(-1), 'B.C(1V1)');
  t.equal((await run({ window: 0 })).git.log().length, 7);
  t.equal((await run({ window: 3600 })).git.log().length, 5);
});

t.test('renames, swaps and reused names keep each file its own history', async (t) => {
  const { library, run } = start(t);
  library.create('A.C', 'first a\n', 'a').create('B.C', 'first b\n', 'b').create('GONE.C', 'gone\n');
  library.createClass('V1').insertGeneration('V1', 'A.C');
  library.rename('A.C', 'T.C').rename('B.C', 'A.C').rename('T.C', 'B.C', 'swapped');
  library.delete('GONE.C', 'unused').create('GONE.C', 'back\n', 'again');
  const { git, subjects } = await run();
  t.same(git.log(), ['a', 'b', 'Rename A.C to T.C', 'Rename B.C to A.C', 'swapped', 'again']);
  t.same(
    ['main:a.c', 'main:b.c', 'main:gone.c', 'V1:a.c'].map((file) => git('show', file)),
    ['first b', 'first a', 'back', 'first a'],
  );
  t.same(subjects('deleted-element'), ['GONE.C']);
});

t.test('a merge is a Git merge, unless its reservation was cancelled', async (t) => {
  const { library, run } = start(t);
  library.create('A.C', 'a\n').change('A.C', 'a\nvariant\n', 'variant', { variant: 'V' });
  library.reserve('A.C', '', { merge: '1V1' }).unreserve('A.C').change('A.C', 'main\na\n', 'plain');
  library.change('A.C', 'main\na\nvariant\n', 'merged', { merge: '1V1' });
  const { git } = await run();
  t.same(git.lines('log', '--merges', '--format=%s'), ['merged']);
  t.equal(git('rev-parse', 'main^2'), git('rev-parse', 'variant/V'));
});

t.test('groups, class attributes, open reservations and the history are carried', async (t) => {
  const { library, run } = start(t);
  library.create('A.C', 'a\n').createGroup('IN').createGroup('OUT', 'outer').createClass('OLD');
  library.insertIntoGroup('IN', 'A.C').insertIntoGroup('OUT', 'IN').insertGeneration('OLD', 'A.C');
  library.log('MODIFY CLASS/READ_ONLY', 'OLD NEW').reserve('A.C', 'mine').as('BUILDER').reserve('A.C').unreserve('A.C');
  const { rows, subjects, git } = await run();
  t.match(rows('groups'), [{ name: 'IN' }, { name: 'OUT', remark: 'outer' }]);
  t.same(
    rows('groupMembers').map(({ group, kind, member }) => [group, kind, member]),
    [
      [1, 'element', 1],
      [2, 'group', 1],
    ],
  );
  t.match(rows('classes'), [{ name: 'NEW', readOnly: true }]);
  t.equal(git('tag'), 'NEW');
  t.same(
    rows('reservations').map(({ user, remark }) => [user, remark]),
    [['ANALYST', 'mine']],
  );
  t.same(subjects('reservation'), ['A.C(1)']);
  t.same(
    rows('history').map(({ command }) => command),
    [...library.history.map(({ command }) => command), 'CONVERT LIBRARY'],
  );
  t.same(subjects('incomplete-sets'), []);
});

t.test('without the history every generation still comes, and listings bring the classes and groups', async (t) => {
  const { box, library } = start(t);
  library.create('A.C', 'a\n', 'first').createClass('V1').insertGeneration('V1', 'A.C').createGroup('G');
  library.rename('A.C', 'B.C').as('ANALYST', '1980-01-01 00:00').change('B.C', 'b\n', 'second');
  library.reserve('B.C').save(box.at('vms'));
  fs.rmSync(box.at('vms/01CMS.HIS'));
  const bare = await convert(box, 'vms');
  t.same(bare.git.log('%s %as'), ['first 1994-01-10', 'second 1980-01-01'], 'generation order outranks the clock');
  t.equal(bare.rows('reservations').length, 1);
  const { remedy } = bare.findings.find(({ kind }) => kind === 'incomplete-sets');
  t.match(remedy, /SHOW CLASS\/CONTENTS.*SHOW GROUP\/CONTENTS/);
  box.write('c.lis', 'V1 "café"\n    B.C 1\n    LOST.C 1\n');
  box.write('g.lis', 'G ""\n    B.C\n');
  const listed = await convert(box, 'vms', 'lib', { classes: [box.at('c.lis')], groups: [box.at('g.lis')] });
  t.equal(listed.git('show', 'V1:b.c'), 'a');
  t.match(listed.rows('classes'), [{ remark: 'café' }]);
  t.equal(listed.rows('groupMembers').length, 1);
  t.same([listed.subjects('incomplete-sets'), listed.subjects('lost-member')], [[], ['V1']]);
});

t.test('counts in the control file that disagree with the history are reported', async (t) => {
  const { library, run } = start(t);
  library.create('A.C', 'a\n').createClass('V1').insertGeneration('V1', 'A.C').history.pop();
  t.match((await run()).findings.find(({ kind }) => kind === 'incomplete-sets').reason, /A.C\(1\) in 1 classes, not 0/);
});

t.test('dates that Git cannot hold are clamped in Git alone, and reported', async (t) => {
  const { library, run } = start(t);
  library.as('ANALYST', '1858-11-17 00:00').create('A.C', 'a\n').as('ANALYST', '2300-01-01 00:00').change('A.C', 'b\n');
  const { git, subjects, rows } = await run();
  t.same(git.log('%as'), ['1970-01-02', '2099-12-30']);
  t.same(subjects('clamped-date'), ['A.C(1)', 'A.C(2)']);
  t.equal(rows('generations')[0].time, Date.UTC(1858, 10, 17));
});

t.test('authors, time zones, encoding and case', async (t) => {
  const { box, library, run } = start(t);
  library.create('Mixed^_Case.c', 'a\n', '\xd7uvre').as('ANALYST', '1994-07-10 10:00').create('B.C', 'b\n', '\xc1\xc2');
  library.as('BUILDER').create('C.C', 'c\n').as('WRITER').create('D.C', 'd\n');
  box.write('authors', 'analyst = The Analyst <a@example.com>\nBUILDER = B <b@example.com> Asia/Tokyo\n');
  const { git, subjects } = await run({ authors: box.at('authors'), timezone: 'America/New_York' });
  t.same(git.log('%an %ai').slice(0, 3), [
    'The Analyst 1994-01-10 10:00:00 -0500',
    'The Analyst 1994-07-10 10:00:00 -0400',
    'B 1994-07-10 10:00:01 +0900',
  ]);
  t.same(subjects('unmapped-user'), ['WRITER']);
  t.same([git.log()[0], git.files().at(-1)], ['Œuvre', 'mixed case.c']);
  const other = (await run({ encoding: 'koi8-r', case: 'preserve' })).git;
  t.same([other.log()[1], other.files().at(-1)], ['аб', 'Mixed Case.c']);
  t.equal((await run({ case: 'upper' })).git.files().at(-1), 'MIXED CASE.C');
  for (const bad of [{ timezone: 'Nowhere' }, { encoding: 'none' }, { case: 'title' }, { window: -1 }]) {
    t.match(await refusal(run(bad)), { ident: /^BAD/, hint: /^give / });
  }
});

t.test('each record format has its bytes, and a doubtful one a line in the report', async (t) => {
  const { library, run } = start(t);
  for (const format of ['text', 'stream', 'fixed', 'object', 'vfc', 'fortran']) {
    library.create(`${format.toUpperCase()}.`, ['1a', 'b'], '', { format });
  }
  const { git, subjects } = await run();
  const expected = ['1ab', '1a\nb', '\x02\x001a\x01\0b\0', '1a\nb', '1a\nb', '1a\nb'];
  t.same(
    git.files().map((file) => git('show', `main:${file}`)),
    expected,
  );
  t.same(subjects('record-format'), ['FORTRAN.', 'OBJECT.', 'VFC.']);
});

t.test('a damaged file leaves no library, unless it may be skipped; a missing one is a warning', async (t) => {
  const { box, library } = start(t);
  library.create('A.C', 'a\n').create('B.C', 'b\n').create('C.C', 'c\n').save(box.at('vms'));
  fs.rmSync(box.at('vms/CMS$000/A.C'));
  box.write('vms/CMS$000/C.C', '\x02\0 x');
  const before = fs.readdirSync(box.dir);
  t.match(await refusal(convert(box, 'vms', 'new/lib')), { ident: 'BADCRC', text: /C\.C/, hint: /--skip-damaged/ });
  await convert(box, 'vms', 'lib', { skipDamaged: true, dryRun: true });
  t.same(fs.readdirSync(box.dir), before, 'and a dry run writes nothing');
  fs.appendFileSync(box.at('vms/01CMS.HIS'), 'rubbish\x7f\n');
  t.match(await refusal(convert(box, 'vms')), { text: /01CMS.HIS is damaged at offset/ });
  const messages = [];
  fs.mkdirSync(box.at('lib'));
  const { git, subjects } = await convert(box, 'vms', 'lib', {
    skipDamaged: true,
    onMessage: (each) => messages.push(each),
  });
  t.same([git.files(), subjects('damaged')], [['b.c'], ['the history', 'C.C']]);
  t.match(
    messages.find(({ ident }) => ident === 'EDFMISS'),
    { severity: 'W', text: /^A\.C/ },
  );
  t.same(fs.readdirSync(box.at('lib')), ['00CMS.DB']);
});

t.test('a name can be reused while a variant forked from the past still has its old file', async (t) => {
  const { library, run } = start(t);
  library.create('A.C', 'a\n').create('B.C', 'b\n').change('A.C', 'a2\n');
  library.rename('B.C', 'C.C').change('A.C', 'variant\n', '', { from: '1', variant: 'V' });
  library.rename('A.C', 'B.C');
  const { git } = await run();
  t.same(
    [git.files(), git.files('variant/V'), git('show', 'variant/V:b.c')],
    [['b.c', 'c.c'], ['b.c', 'c.c'], 'variant'],
  );
});
