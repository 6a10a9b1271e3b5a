import t from 'tap';
import { MODE } from '../../dist/lib/model/git-names.js';
import { file, idents, instant, newLibrary, textOf } from './library.mjs';

t.test('CREATE ELEMENT stores bytes, mode and times, and FETCH gives them back', async (t) => {
  const { cms, directory } = newLibrary(t);
  const content = Buffer.from([0, 255, 13, 10, 26]);
  const input = { name: 'Hello.c', content, mode: MODE.executable, created: 1000, modified: 2000 };
  const result = cms.createElement({ files: [input], remark: 'first' });
  t.match(result.messages, [{ severity: 'S', ident: 'CREATED', text: `element ${directory}/HELLO.C created` }]);
  t.same(result.consumed, [0]);
  const [fetched] = cms.fetch({ elements: ['hello.C'] }).files;
  t.match(fetched, { element: 'HELLO.C', path: 'Hello.c', mode: MODE.executable, created: 1000, modified: 2000 });
  t.equal(textOf(fetched.content), content.toString());
  t.match(cms.showGeneration({}).items, [{ generation: '1', user: 'ALICE', remark: 'first', size: 5 }]);
  t.equal(cms.log().at(-1), 'CREATE ELEMENT HELLO.C(1)');
});

t.test('a command goes on past an element that fails', async (t) => {
  const { cms } = newLibrary(t);
  cms.add('b.c');
  const unreadable = { name: 'd.c', error: { severity: 'E', ident: 'FNF', text: 'no such file' } };
  const result = cms.createElement({ files: [file('a.c', ''), file('B.C', ''), file('a b', ''), unreadable] });
  t.same(idents(result), ['I-CREATED', 'E-NOCREATE-ELEEXISTS', 'E-NOCREATE-ILLNAME', 'E-NOCREATE-FNF', 'E-ERRCREATES']);
  t.same(result.consumed, [0]);
  t.same(idents(cms.fetch({ elements: ['x.c', 'a.c'] })), ['E-NOFETCH-NOTFOUND', 'I-FETCHED', 'E-ERRFETCHES']);
});

t.test('/KEEP, /RESERVE and the library attribute keep the file', async (t) => {
  const { cms } = newLibrary(t);
  t.same(cms.add('a.c', '', { keep: true }).consumed, []);
  t.same(cms.add('b.c', '', { reserve: true }).consumed, []);
  t.match(cms.showReservations({}).items, [{ element: 'B.C' }]);
  cms.modifyLibrary({ keep: true });
  t.same(cms.add('c.c').consumed, []);
  t.same(cms.add('d.c', '', { keep: false }).consumed, [0]);
  t.same(cms.put('b.c', 'x').consumed, []);
});

t.test('an element expression has names, paths, wildcards and groups', async (t) => {
  const { cms } = newLibrary(t);
  for (const name of ['a.c', 'ab.c', 'src/b.h', 'Makefile']) cms.add(name);
  cms.createGroup({ names: ['g'] });
  cms.insertElement({ elements: ['ab.c'], groups: ['g'] });
  t.same(cms.fetched(['*.*']), ['a.c', 'ab.c', 'src/b.h', 'Makefile']);
  t.same(cms.fetched(['%.*']), ['a.c', 'src/b.h']);
  t.same(cms.fetched(['src/*']), ['src/b.h']);
  t.same(cms.fetched(['src/b.h', 'B.H', 'makefile', 'g']), ['src/b.h', 'Makefile', 'ab.c']);
  t.same(cms.fetched(['*.c'], { except: ['A.C'] }), ['ab.c']);
  t.same(idents(cms.fetch({ elements: ['*.x'] })), ['W-NOELE']);
  t.same(cms.resolve({ kind: 'element', expression: ['g', 'z.z'] }), { names: ['AB.C'], unmatched: ['z.z'] });
});

t.test('a file in another directory gets a name of its own, and a clash of paths is refused', async (t) => {
  const { cms } = newLibrary(t);
  cms.add('a.c');
  t.same(idents(cms.add('src/a.c', 'other\n')), ['S-CREATED']);
  t.equal(cms.text('src/a.c'), 'other\n');
  for (const name of ['src', 'a.c/x.c', '../x.c', '/x.c', 'src/a.c'])
    t.equal(cms.add(name).outcomes[0].status, 'failed');
});

t.test('FETCH writes to the library only with a remark', async (t) => {
  const { cms, bytes } = newLibrary(t);
  cms.add('a.c');
  const before = bytes();
  cms.fetch({ elements: ['a.c'], remark: '' });
  t.ok(bytes() === before);
  cms.fetch({ elements: ['a.c'], remark: 'why' });
  t.equal(cms.log().at(-1), 'FETCH A.C(1)');
});

t.test('/CONFIRM asks about every item before anything is done', async (t) => {
  const { cms, bytes } = newLibrary(t);
  for (const name of ['a.c', 'b.c']) cms.add(name);
  const before = bytes();
  const request = { elements: ['*.c'], confirm: true };
  const [first, second] = cms.deleteElement(request).questions;
  t.equal(first.text, 'Delete element A.C?');
  t.match(cms.deleteElement({ ...request, confirmed: [first.id] }).questions, [second]);
  t.same(idents(cms.deleteElement({ elements: ['a.c'], dryRun: true })), ['S-DELETED']);
  t.ok(bytes() === before);
  const result = cms.deleteElement({ ...request, confirmed: [second.id], declined: [first.id] });
  t.same(
    result.outcomes.map(({ status }) => status),
    ['skipped', 'done'],
  );
  t.same(cms.fetched(['*.*']), ['a.c']);
});

t.test('DELETE ELEMENT refuses one that is in use, and frees the name', async (t) => {
  const { cms } = newLibrary(t);
  for (const name of ['a.c', 'b.c', 'c.c', 'd.c', 'e.c']) cms.add(name);
  cms.createClass({ names: ['v1'] });
  cms.createGroup({ names: ['g'] });
  cms.take('a.c');
  cms.insertGeneration({ elements: ['b.c'], classes: ['v1'] });
  cms.insertElement({ elements: ['c.c'], groups: ['g'] });
  cms.markGeneration({ elements: ['d.c'] });
  t.same(idents(cms.deleteElement({ elements: ['*.c'] })), [
    'E-NODELETE-ISRESERVED',
    'E-NODELETE-ISMEMBER',
    'E-NODELETE-ISMEMBER',
    'E-NODELETE-REVPENDING',
    'I-DELETED',
    'E-ERRDELETIONS',
  ]);
  cms.add('e.c', 'again\n');
  t.same(cms.numbers('e.c'), ['1']);
});

t.test('MODIFY ELEMENT changes the name and the attributes', async (t) => {
  const { cms } = newLibrary(t);
  for (const name of ['a.c', 'b.c']) cms.add(name);
  cms.change('a.c', 'two\n');
  const changes = { concurrent: false, review: true, history: '! #H', notes: '#G', position: 40 };
  cms.modifyElement({ elements: ['a.c'], newName: 'New.c', newRemark: 'new', ...changes });
  t.match(cms.showElement({ elements: ['new.c'] }).items, [{ name: 'NEW.C', remark: 'new', ...changes }]);
  t.same(cms.fetched(['new.c'], { generation: '1' }), ['New.c']);
  cms.modifyElement({ elements: ['new.c'], history: false, notes: false });
  t.equal(cms.text('new.c'), 'two\n');
  const modify = (more) => cms.modifyElement({ elements: ['b.c'], ...more });
  t.same(idents(modify({ newName: 'new.c' })), ['E-NOMODIFY-ELEEXISTS']);
  t.same(idents(modify({ position: 4 })), ['E-NOMODIFY-NOTESVALREQ']);
  t.same(idents(modify({ notes: '#G' })), ['E-NOMODIFY-POSVALREQ']);
  t.throws(() => modify({}), { ident: 'NOMODARG' });
  t.throws(() => modify({ notes: '#G', position: 512 }), { ident: 'ILLPOSVAL' });
  t.throws(() => modify({ elements: ['*.c'], newName: 'x.c' }), { ident: 'NOWLDCARD' });
  cms.take('b.c');
  t.same(idents(modify({ newName: 'c.c' })), ['E-NOMODIFY-ISRESERVED']);
  t.same(idents(modify({ newRemark: 'fine' })), ['S-MODIFIED']);
});

t.test('/REVISION_TIME=STORAGE_TIME gives the time of storing', async (t) => {
  const { cms } = newLibrary(t, { revisionTime: 'storage' });
  const before = await instant();
  cms.createElement({ files: [{ ...file('a.c', ''), modified: 5 }] });
  t.ok(cms.fetch({ elements: ['a.c'] }).files[0].modified > before - 1000);
});

t.test('extended file names can be turned on, and not off while one is in use', async (t) => {
  const { cms } = newLibrary(t);
  cms.modifyLibrary({ extendedFilenames: true });
  t.same(idents(cms.add('a b.tar.gz')), ['S-CREATED']);
  t.throws(() => cms.modifyLibrary({ extendedFilenames: false }), { ident: 'EXTFOUND' });
  t.match(cms.showLibrary(), { extendedFilenames: true, elements: 1 });
});

t.test('a large file passes through in chunks', async (t) => {
  const { cms } = newLibrary(t);
  const large = (fill) => ({ size: 20 << 20, chunks: () => Array(20).fill(Buffer.alloc(1 << 20, fill)) });
  cms.createElement({ files: [{ name: 'a.dat', content: large(0) }], reserve: true, history: '#H' });
  cms.replace({ elements: ['a.dat'], files: [{ element: 'A.DAT', content: large('\0b') }] });
  const chunks = [...cms.fetch({ elements: ['a.dat'] }).files[0].content.chunks()];
  t.ok(chunks.length > 1);
  t.ok(Buffer.concat(chunks).equals(Buffer.alloc(20 << 20, '\0b')));
});

t.test('COPY ELEMENT keeps generations, variants and attributes', async (t) => {
  const { cms, as } = newLibrary(t);
  cms.add('a.c', 'one\n', { remark: 'old', concurrent: false });
  as('bob').change('a.c', 'two\n', { remark: 'second' });
  cms.change('a.c', 'variant\n', { generation: '1', variant: 'v' });
  t.same(idents(cms.copyElement({ source: ['a.c'], newName: '*.h' })), ['S-COPIED']);
  const facts = (name) =>
    cms
      .showGeneration({ elements: [name], descendants: true })
      .items.map((g) => [g.generation, g.user, g.time, g.blob]);
  t.same(facts('a.h'), facts('a.c'));
  t.match(cms.showElement({ elements: ['a.h'] }).items, [{ path: 'a.h', remark: 'old', concurrent: false }]);
  t.same(idents(cms.copyElement({ source: ['a.c'], newName: 'a.h' })), ['E-NOCOPY-ELEEXISTS']);
  t.throws(() => cms.copyElement({ source: ['a.*'], newName: 'b.c' }), { ident: 'WILDNEEDED' });
  cms.markGeneration({ elements: ['a.c'] });
  t.equal(cms.copyElement({ source: ['a.c'], newName: 'b.c' }).questions.length, 1);
});

t.test('elements, classes and groups are copied from another library', async (t) => {
  const [from, to] = [newLibrary(t).cms, newLibrary(t).cms];
  from.add('src/a.c');
  from.change('a.c', 'two\n');
  from.createClass({ names: ['v1'] });
  from.insertGeneration({ elements: ['a.c'], classes: ['v1'], generation: '1' });
  from.modifyClass({ names: ['v1'], readOnly: true });
  from.createGroup({ names: ['all', 'inner'] });
  from.insertElement({ elements: ['a.c'], groups: ['inner'] });
  from.insertGroup({ subgroups: ['inner'], groups: ['all'] });
  t.same(idents(to.copyClass({ source: from.exportClasses({ names: ['v1'] }) })), ['E-NOCOPY-NOTFOUND']);
  to.copyElement({ source: from.exportElements({ elements: ['*.*'] }) });
  to.copyClass({ source: from.exportClasses({ names: ['v1'] }) });
  to.copyGroup({ source: from.exportGroups({ names: ['*'] }) });
  t.same(to.fetched(['all']), ['src/a.c']);
  t.equal(to.text('a.c', { generation: 'v1' }), 'one\n');
  t.match(to.showClass({}).items, [{ name: 'V1', readOnly: true }]);
});
