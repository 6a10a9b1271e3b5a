// Elements whose files a Git push has deleted, moved or made submodules.
import t from 'tap';
import { tipOf } from '../../dist/lib/engine/core/descent.js';
import { findElement } from '../../dist/lib/engine/core/elements.js';
import { addGeneration, nextNumberOn } from '../../dist/lib/engine/core/generations.js';
import { Session } from '../../dist/lib/engine/core/session.js';
import { MODE } from '../../dist/lib/index.js';
import { EMPTY_BLOB } from '../../dist/lib/store/object-id.js';
import { idents, newLibrary } from './library.mjs';

function addLikeAPush(directory, name, facts) {
  const session = Session.open(directory);
  session.write((tx) => {
    const element = findElement(tx, name);
    const parent = tipOf(tx, element.id);
    const number = nextNumberOn(tx, element.id, '');
    addGeneration(tx, element, { number, parent, stamp: tx.stamp(''), content: parent.content, ...facts });
  });
  session.close();
}

function withRemoved(t) {
  const world = newLibrary(t);
  const { cms, directory } = world;
  for (const name of ['a.c', 'src/b.c']) cms.add(name);
  cms.createClass({ names: ['old', 'new'] });
  cms.insertGeneration({ elements: ['*.*'], classes: ['old'] });
  addLikeAPush(directory, 'b.c', { removed: true, content: EMPTY_BLOB });
  return world;
}

t.test('wildcards pass by a removed file, and its older generations stay', async (t) => {
  const { cms } = withRemoved(t);
  t.same(cms.fetched(['*.*']), ['a.c']);
  t.same(cms.fetched(['*.*'], { generation: 'old' }), ['a.c', 'src/b.c']);
  t.same([cms.showElement({}).items.length, cms.showGeneration({}).items.length], [1, 1]);
  cms.insertGeneration({ elements: ['*.*'], classes: ['new'] });
  t.same(cms.members('new'), ['A.C(1)']);
  t.same(idents(cms.take('b.c')), ['E-NORESERVATION-FILEREMOVED']);
  t.equal(cms.text('b.c', { generation: '-1' }), 'one\n');
});

t.test('CREATE ELEMENT of a removed name or path reuses the element', async (t) => {
  for (const name of ['b.c', 'src/b.c']) {
    const { cms } = withRemoved(t);
    cms.add(name, 'back\n');
    t.match(cms.showGeneration({ elements: ['B.C'] }).items, [{ generation: '3', path: name, removed: false }]);
  }
});

t.test('COPY ELEMENT carries removals, moves and submodules', async (t) => {
  const { cms, directory } = withRemoved(t);
  addLikeAPush(directory, 'a.c', { path: 'lib/a.c' });
  cms.modifyElement({ elements: ['b.c'], newName: 'x.c' });
  cms.add('sub');
  addLikeAPush(directory, 'sub', { mode: MODE.submodule, content: 'a'.repeat(40) });
  const target = newLibrary(t).cms;
  t.equal(idents(target.copyElement({ source: cms.exportElements({ elements: ['*.*'] }) })).at(-1), 'S-COPIES');
  const facts = (library) => library.showGeneration({ descendants: true }).items.map((g) => ({ ...g, classes: [] }));
  t.same(facts(target), facts(cms));
  t.same(target.fetched(['*.*']), ['lib/a.c', 'sub']);
  t.equal(idents(target.verify({})).at(-1), 'I-VERIFIED');
});
