import fs from 'node:fs';
import t from 'tap';
import { sandbox } from '../support/sandbox.mjs';
import { convert, refusal } from '../support/vms-converted.mjs';
import { VmsLibrary } from '../support/vms-writer.mjs';

/** A converted library of two elements and a class, and `again`, which converts the source as it is now. */
async function start(t, options) {
  const box = sandbox(t);
  const library = new VmsLibrary()
    .as('ANALYST', '1994-01-10 10:00')
    .create('A.C', 'a\n', 'a')
    .create('B.C', 'b\n', 'b');
  library.createClass('V1').insertGeneration('V1', 'A.C');
  const again = (more) => {
    library.save(box.at('vms'));
    return convert(box, 'vms', 'lib', more);
  };
  await again(options);
  library.as('BUILDER', '1995-01-01 10:00');
  const cms = (script) => box.sh(script, { env: { CMS_LIB: box.at('lib') } });
  return { box, library, again, cms, bytes: () => fs.readFileSync(box.at('lib/00CMS.DB')) };
}

t.test('a newer copy adds what is new, and the same copy nothing', async (t) => {
  const { library, again, bytes } = await start(t, { timezone: 'Europe/Zurich' });
  const before = bytes();
  t.equal((await again()).outcome, 'unchanged');
  library.change('A.C', 'a2\n', 'second');
  library.rename('A.C', 'C.C').delete('B.C').create('B.C', 'new b\n', 'new').insertGeneration('V1', 'B.C');
  t.has((await again({ dryRun: true })).added, { generations: 2, commits: 4 });
  t.ok(bytes().equals(before), 'neither wrote anything');
  const { git, outcome, added } = await again();
  t.same([outcome, added], ['caught-up', { generations: 2, commits: 4, historyRecords: 6 }]);
  t.same(git.log(), ['a', 'b', 'second', 'Rename A.C to C.C', 'Delete B.C', 'new']);
  t.equal(git.log('%ai').at(-1), '1995-01-01 10:00:03 +0100', 'the zone is remembered');
  t.same([git('show', 'V1:c.c'), git('show', 'V1:b.c')], ['a', 'new b']);
  t.match(await refusal(again({ timezone: 'UTC' })), { ident: 'OPTCHANGED' });
});

t.test('a number that was deleted and made again is a new generation', async (t) => {
  const { library, again } = await start(t);
  library.change('A.C', 'wrong\n', 'wrong');
  await again();
  library.deleteGeneration('A.C', '2', 'oops').as('BUILDER', '1995-01-01 10:00').change('A.C', 'right\n', 'right');
  const { git } = await again();
  t.same(git.log().slice(2), ['wrong', 'oops', 'right'], 'even with the same user and time');
  t.equal(git('show', 'main:a.c'), 'right');
});

t.test('when the history was trimmed in between, renames are inferred and classes are kept', async (t) => {
  const { library, again } = await start(t);
  library.rename('A.C', 'T.C').rename('B.C', 'A.C').rename('T.C', 'B.C').trimHistory();
  const { git, rows, subjects } = await again();
  t.same([git('show', 'main:b.c'), git('show', 'main:a.c'), git('show', 'V1:a.c')], ['a', 'b', 'a']);
  t.equal(rows('generations').length, 2);
  t.equal(subjects('incomplete-sets').length, 1);
});

t.test('a delta file that goes missing deletes nothing, and one that turns up is added', async (t) => {
  const { box, library, again } = await start(t);
  library.create('C.C', 'c\n').insertGeneration('V1', 'C.C').change('A.C', 'a2\n');
  library.save(box.at('vms'));
  for (const name of ['A.C', 'C.C']) fs.rmSync(box.at('vms/CMS$000', name));
  const partial = await convert(box, 'vms');
  t.same(
    [partial.subjects('missing-file'), partial.git.files()],
    [
      ['A.C', 'C.C'],
      ['a.c', 'b.c'],
    ],
  );
  const { git } = await again();
  t.same([git('show', 'main:a.c'), git.files('V1')], ['a2', ['a.c', 'c.c']]);
});

t.test('work on both sides goes together, unless it is on one element or class', async (t) => {
  const { library, again, cms, bytes } = await start(t);
  cms('cms reserve a.c "" && echo here > a.c && cms replace a.c "here"');
  library.change('B.C', 'b2\n', 'there');
  t.same((await again()).git.log().slice(2), ['here', 'there']);
  cms('echo n > new.c && cms create element new.c "" && cms insert generation new.c v1 ""');
  const before = bytes();
  const stops = async (subject) =>
    t.match(await refusal(again()), { ident: 'DIVERGED', text: new RegExp(`^${subject} changed both`) });
  library.insertGeneration('V1', 'B.C');
  await stops('class V1');
  library.removeGeneration('V1', 'B.C').create('NEW.C', 'there\n');
  await stops('element NEW.C');
  library.change('A.C', 'a2\n');
  await stops('element A.C');
  t.ok(bytes().equals(before));
});

t.test('an older copy, another library, and a library of its own are refused', async (t) => {
  const { box, library, again, cms } = await start(t);
  library.save(box.at('old'));
  library.create('C.C', 'c\n');
  await again();
  t.match(await refusal(convert(box, 'old')), { ident: 'OLDERCOPY' });
  new VmsLibrary({ time: '1999-01-01 00:00' })
    .create('A.C', 'x\n')
    .createClass('V1')
    .insertGeneration('V1', 'A.C')
    .save(box.at('other'));
  t.match(await refusal(convert(box, 'other')), { ident: 'OTHERLIB' });
  const added = await convert(box, { path: 'other', directory: 'sub' });
  t.same(added.git.files('V1'), ['a.c', 'sub/a.c'], 'but it can be added under a directory');
  t.same((await again()).git.files('V1'), ['a.c', 'sub/a.c']);
  cms('mkdir own && cms create library "$PWD/own" "" && echo x > x.c && CMS_LIB="$PWD/own" cms create element x.c ""');
  t.match(await refusal(convert(box, 'vms', 'own')), { ident: 'NOTEMPTY' });
});

t.test('reservations and changed remarks follow the source', async (t) => {
  const { library, again } = await start(t);
  library.reserve('A.C').reserve('B.C');
  await again();
  library.unreserve('A.C').rename('B.C', 'C.C').log('MODIFY GENERATION', 'A.C(1)');
  library.elements.get('A.C').generations.get('1').remark = 'better';
  const { rows } = await again();
  t.same(
    rows('reservations').map(({ element }) => element),
    [2],
  );
  t.equal(rows('generations')[0].remark, 'better');
});

t.test('an element copied in under the name of a deleted one takes its place', async (t) => {
  const { library, again } = await start(t);
  library.delete('B.C').as('WRITER', '1992-01-01 10:00').create('B.C', 'copied\n').history.pop();
  library.as('BUILDER', '1995-01-02 10:00').log('COPY ELEMENT/LIBRARY=DISK:[OTHER]', 'B.C B.C');
  const { git, subjects } = await again();
  t.same([git.files(), git('show', 'main:b.c'), subjects('history')], [['a.c', 'b.c'], 'copied', []]);
});

t.test('after a gap in the history, a name means the element that has it by then', async (t) => {
  const { library, again } = await start(t);
  library.createClass('V2').insertGeneration('V2', 'A.C').insertGeneration('V2', 'B.C');
  await again();
  library.rename('A.C', 'T.C').rename('B.C', 'A.C').rename('T.C', 'B.C').change('B.C', 'a2\n');
  library.insertGeneration('V1', 'B.C').removeGeneration('V2', 'A.C').trimHistory(2);
  const { git } = await again();
  t.same(
    [git.files('V1'), git('show', 'V1:b.c'), git.files('V2').map((file) => git('show', `V2:${file}`))],
    [['b.c'], 'a2', ['a']],
  );
  t.equal((await again()).outcome, 'unchanged');
});

t.test('a history that turns up later brings its classes, and no commits', async (t) => {
  const box = sandbox(t);
  const library = new VmsLibrary().create('A.C', 'a\n').rename('A.C', 'T.C').rename('T.C', 'B.C');
  library.createClass('V1').insertGeneration('V1', 'B.C').save(box.at('vms'));
  fs.rmSync(box.at('vms/01CMS.HIS'));
  await convert(box, 'vms');
  t.equal((await convert(box, 'vms')).outcome, 'unchanged');
  library.save(box.at('vms'));
  const { added, git } = await convert(box, 'vms');
  t.same([added.commits, git.files('V1')], [0, ['b.c']]);
});
