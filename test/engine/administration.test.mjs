import fs from 'node:fs';
import path from 'node:path';
import { DatabaseSync } from '@photostructure/sqlite';
import t from 'tap';
import { Library } from '../../dist/lib/index.js';
import { root, sandbox } from '../support/sandbox.mjs';
import { idents, instant, newLibrary } from './library.mjs';

function withReferenceCopies(t) {
  const world = newLibrary(t);
  fs.mkdirSync(world.box.at('ref'));
  world.cms.modifyLibrary({ referenceCopy: world.box.at('ref') });
  return { ...world, copies: () => fs.readdirSync(world.box.at('ref')) };
}

t.test('a library is created in an empty directory, and opened', async (t) => {
  const { box, cms, directory } = newLibrary(t, { remark: 'demo', longVariantNames: true });
  t.match(cms.showHistory({}).items, [
    { command: /^CREATE LIBRARY/, object: directory, remark: 'demo', user: 'ALICE' },
  ]);
  t.match(cms.showLibrary(), { directory, longVariantNames: true, concurrent: true, referenceCopy: false });
  t.throws(() => Library.create(directory), { ident: 'NOTEMPTY' });
  t.throws(() => Library.create(box.at('absent')), { ident: 'NOCREATE' });
  t.throws(() => Library.open(box.dir), { ident: 'NOTCMSLIB' });
  t.throws(() => cms.modifyLibrary({}), { ident: 'NOMODARG' });
});

t.test('SHOW HISTORY filters by object, transaction, user, time and oddity', async (t) => {
  const { cms, as } = newLibrary(t);
  cms.add('a.c');
  cms.createClass({ names: ['v1'] });
  const time = await instant();
  as('bob').insertGeneration({ elements: ['a.c'], classes: ['v1'] });
  cms.remark({ remark: 'odd', unusual: true });
  const [created, inserted] = ['CREATE ELEMENT A.C(1)', 'INSERT GENERATION A.C(1) V1'];
  t.same(cms.log({ objects: ['*.c'] }), [created, inserted]);
  t.same(cms.log({ objects: ['v1'], since: time }), [inserted]);
  t.same(cms.log({ objects: ['a.c'], before: time }), [created]);
  t.same(cms.log({ user: 'Bob' }), [inserted]);
  t.same(cms.log({ transactions: ['ALL'], notTransactions: ['CREATE', 'REMARK'] }), [inserted]);
  t.same([cms.log({ unusual: true }), cms.log({ transactions: ['REMARK'] })], [['*REMARK'], ['*REMARK']]);
  t.same(idents(cms.showHistory({ objects: ['b.c'] })), ['W-NOHIS']);
  t.throws(() => cms.log({ since: time, before: time - 1 }), { ident: 'TIMEORDER' });
});

t.test('DELETE HISTORY keeps the creation, and leaves a remark where it cut', async (t) => {
  const { cms } = newLibrary(t);
  for (const name of ['a.c', 'b.c']) cms.add(name);
  const before = await instant();
  cms.add('c.c');
  t.match(cms.deleteHistory({ before }).records, [{ object: 'A.C(1)' }, { object: 'B.C(1)' }]);
  t.match(cms.log(), [/^CREATE LIBRARY/, '*REMARK', 'CREATE ELEMENT C.C(1)', /^\*DELETE HISTORY/]);
  t.same(idents(cms.deleteHistory({ user: 'bob' })), ['W-NOHIS']);
  t.equal(cms.deleteHistory({ objects: ['c.c'], transactions: ['CREATE'] }).records.length, 1);
});

t.test('reference copies follow the main line', async (t) => {
  const { box, cms, copies } = withReferenceCopies(t);
  cms.add('a.c');
  cms.add('b.c', '', { referenceCopy: false });
  cms.add('c.c', '', { dryRun: true });
  cms.change('a.c', 'two\n');
  cms.change('a.c', 'variant\n', { variant: 'a', generation: '1' });
  t.same([copies(), box.read('ref/a.c')], [['a.c'], 'two\n']);
  cms.deleteGeneration({ elements: ['a.c'] });
  cms.modifyElement({ elements: ['a.c'], newName: 'd.c' });
  t.same([copies(), box.read('ref/d.c')], [['d.c'], 'one\n']);
  cms.modifyElement({ elements: ['d.c'], history: '!#H' });
  t.equal(box.read('ref/d.c'), cms.text('d.c'));
  t.throws(() => cms.modifyLibrary({ referenceCopy: false }), { ident: 'NOTNOREF' });
  t.throws(() => cms.modifyLibrary({ referenceCopy: box.at('lib') }), { ident: 'ILLREFDIR' });
  cms.modifyElement({ elements: ['d.c'], referenceCopy: false });
  cms.modifyLibrary({ referenceCopy: false });
  t.same(copies(), []);
  t.same(idents(cms.add('e.c', '', { referenceCopy: true })), ['E-NOCREATE-NOREFDIR']);
});

t.test('VERIFY finds bad reference copies, and /REPAIR mends them', async (t) => {
  const { box, cms, copies } = withReferenceCopies(t);
  for (const name of ['a.c', 'b.c', 'c.c']) cms.add(name);
  cms.add('d.c', '', { referenceCopy: false });
  for (const name of ['a.c', 'b.c']) fs.rmSync(box.at('ref', name));
  for (const name of ['a.c', 'd.c']) box.write(`ref/${name}`, 'stray');
  fs.chmodSync(box.at('ref/c.c'), 0o755);
  const troubles = (request) => idents(cms.verify(request)).filter((ident) => !ident.startsWith('I-'));
  t.same(troubles({}), ['E-BADREF', 'E-REFMISS', 'E-BADREFHDR', 'E-NOREFELE', 'E-NOVERIFY']);
  t.same(troubles({ elements: ['b.c'] }), ['E-REFMISS', 'E-NOVERIFY']);
  t.equal(cms.verify({ repair: true, confirm: true }).questions.length, 2);
  const attributes = { repair: true, fileAttributes: true, warnOnRepair: true };
  t.same(troubles(attributes), ['E-BADREF', 'E-REFMISS', 'W-REPREF', 'E-NOREFELE', 'E-NOREPAIR']);
  t.same(troubles({ repair: true }), []);
  t.same([copies(), box.read('ref/a.c'), troubles({})], [['a.c', 'b.c', 'c.c'], 'one\n', []]);
  t.equal(cms.log().at(-1), '*VERIFY/REPAIR');
});

t.test('VERIFY finds a changed table, which /REPAIR mends, and a changed content, which it cannot', async (t) => {
  const { box, cms } = newLibrary(t);
  cms.add('a.c');
  const damage = (sql) => {
    const database = new DatabaseSync(box.at('lib/00CMS.DB'));
    database.exec(sql);
    database.close();
  };
  const last = (request) => idents(cms.verify(request)).at(-1);
  t.same([last({}), last({ recover: true })], ['I-VERIFIED', 'E-RECNOTNEC']);
  for (const sql of ['DELETE FROM generations', 'DROP TABLE accessLists']) {
    damage(sql);
    t.same([last({}), last({ repair: true }), cms.text('a.c')], ['E-NOVERIFY', 'I-REPAIRED', 'one\n']);
  }
  damage("UPDATE objects SET data = x'00'");
  t.ok(idents(cms.verify({})).includes('E-VEREDFERR-BADLIB'));
  t.equal(last({ repair: true }), 'E-NOREPAIR');
  t.throws(() => cms.verify({ repair: true, recover: true }), { ident: 'MUTEXC' });
});

t.test('the example in docs/api.md prints what it says', async (t) => {
  const page = fs.readFileSync(path.join(root, 'docs/api.md'), 'utf8');
  const [, code, output] = /```js\n([^]*?)```[^]*?```text\n([^]*?)\n```/.exec(page);
  const box = sandbox(t);
  fs.mkdirSync(box.at('node_modules'));
  fs.symlinkSync(root, box.at('node_modules/git-remote-cms'));
  box.write('example.mjs', code);
  t.equal(box.must('node', ['example.mjs']), output);
});
