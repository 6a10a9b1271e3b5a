import t from 'tap';
import { idents, instant, newLibrary } from './library.mjs';

function withCollections(t) {
  const { cms } = newLibrary(t);
  for (const name of ['a.c', 'b.c']) cms.add(name);
  cms.createClass({ names: ['v1', 'v2'], remark: 'release' });
  cms.createGroup({ names: ['g', 'h', 'i'] });
  return cms;
}

t.test('classes and groups share their names', async (t) => {
  const cms = withCollections(t);
  t.same(idents(cms.createClass({ names: ['g', '1x'] })), [
    'E-NOCREATE-ALRDYEXISTS',
    'E-NOCREATE-ILLCLSNAM',
    'E-ERRCREATES',
  ]);
  t.same(idents(cms.createGroup({ names: ['V1'] })), ['E-NOCREATE-ALRDYEXISTS']);
  t.same(idents(cms.modifyGroup({ names: ['g'], newName: 'v1' })), ['E-NOMODIFY-ALRDYEXISTS']);
  t.same(cms.resolve({ kind: 'class', expression: ['v%', 'g'] }), { names: ['V1', 'V2'], unmatched: ['g'] });
});

t.test('INSERT GENERATION and its modes', async (t) => {
  const cms = withCollections(t);
  const insert = (more) => idents(cms.insertGeneration({ elements: ['a.c'], classes: ['v1'], ...more }));
  t.same(insert({ supersede: true }), ['E-GENNOINSERT-NOSUPERSEDE']);
  t.same(insert(), ['S-GENINSERTED']);
  t.equal(cms.log().at(-1), 'INSERT GENERATION A.C(1) V1');
  const before = await instant();
  cms.change('a.c', 'two');
  t.same(insert(), ['E-GENNOINSERT-ALRDYINCLS']);
  t.same(insert({ ifAbsent: true }), []);
  insert({ supersede: true });
  t.same(cms.members('v1'), ['A.C(2)']);
  insert({ always: true, before, classes: ['v*'] });
  t.same([cms.members('v1'), cms.members('v2')], [['A.C(1)'], ['A.C(1)']]);
  t.same(insert({ always: true, before: 5 }), ['E-GENNOINSERT-NOGENBEFORE']);
  t.throws(() => insert({ always: true, ifAbsent: true }), { ident: 'MUTEXC' });
});

t.test('REMOVE GENERATION', async (t) => {
  const cms = withCollections(t);
  cms.insertGeneration({ elements: ['a.c'], classes: ['v1'] });
  cms.change('a.c', 'two');
  const remove = (name, more) => idents(cms.removeGeneration({ elements: [name], classes: ['v1'], ...more }));
  t.same(remove('b.c'), ['E-GENNOREMOVE-NOTTHERE']);
  t.same(remove('b.c', { ifPresent: true }), []);
  t.same(remove('a.c', { generation: '2' }), ['E-GENNOREMOVE-NOTTHERE']);
  t.same(remove('*.c'), ['I-GENREMOVED', 'S-REMOVALS']);
  t.same(cms.members('v1'), []);
});

t.test('a read-only class or group cannot change', async (t) => {
  const cms = withCollections(t);
  cms.modifyClass({ names: ['v1'], readOnly: true });
  cms.modifyGroup({ names: ['g'], readOnly: true });
  const results = [
    cms.insertGeneration({ elements: ['a.c'], classes: ['v1'] }),
    cms.modifyClass({ names: ['v1'], newRemark: 'x' }),
    cms.deleteClass({ names: ['v1'] }),
    cms.insertElement({ elements: ['a.c'], groups: ['g'] }),
    cms.insertGroup({ subgroups: ['h'], groups: ['g'] }),
    cms.deleteGroup({ names: ['g'] }),
  ];
  for (const result of results) t.match(idents(result), [/-READONLY$/]);
  cms.modifyClass({ names: ['v1'], readOnly: false, newName: 'v0', newRemark: 'x' });
  t.match(cms.showClass({ names: ['v0'] }).items, [{ name: 'V0', remark: 'x', readOnly: false }]);
});

t.test('a class or group with members is deleted only with /REMOVE_CONTENTS', async (t) => {
  const cms = withCollections(t);
  cms.insertGeneration({ elements: ['a.c'], classes: ['v1'] });
  cms.insertElement({ elements: ['a.c'], groups: ['g'] });
  cms.insertGroup({ subgroups: ['h'], groups: ['g'] });
  t.same(idents(cms.deleteClass({ names: ['v1'] })), ['E-NODELETE-HASMEMBERS']);
  t.same(idents(cms.deleteGroup({ names: ['g', 'h'] })), [
    'E-NODELETE-HASMEMBERS',
    'E-NODELETE-ISMEMBER',
    'E-ERRDELETIONS',
  ]);
  t.same(idents(cms.deleteClass({ names: ['v1'], removeContents: true })), ['I-GENREMOVED', 'S-DELETED']);
  t.same(idents(cms.deleteGroup({ names: ['g'], removeContents: true })), ['I-REMOVED', 'I-REMOVED', 'S-DELETED']);
  t.same(idents(cms.deleteElement({ elements: ['a.c'] })), ['S-DELETED']);
});

t.test('groups nest, and never in a circle', async (t) => {
  const cms = withCollections(t);
  cms.insertElement({ elements: ['a.c'], groups: ['i'] });
  cms.insertGroup({ subgroups: ['i'], groups: ['h'] });
  cms.insertGroup({ subgroups: ['h'], groups: ['g'] });
  t.same(cms.fetched(['g']), ['a.c']);
  for (const group of ['g', 'i'])
    t.same(idents(cms.insertGroup({ subgroups: ['g'], groups: [group] })), ['E-NOINSERT-RECGRP']);
  t.same(idents(cms.insertGroup({ subgroups: ['h'], groups: ['g'] })), ['E-NOINSERT-ALRDYINGRP']);
  t.same(idents(cms.insertElement({ elements: ['g'], groups: ['i'], ifAbsent: true })), ['S-INSERTIONS']);
  const contents = (depth) =>
    cms.showGroup({ names: ['g'], contents: true, depth }).items[0].contents.map((m) => `${m.level}${m.name}`);
  t.same([contents(), contents(2), contents('all')], [['1H'], ['1H', '2I'], ['1H', '2I', '3A.C']]);
  t.same(cms.showElement({ elements: ['a.c'] }).items[0].groups, ['I']);
  t.same(idents(cms.removeGroup({ subgroups: ['i'], groups: ['g'] })), ['E-NOREMOVAL-NOTTHERE']);
  t.same(idents(cms.removeGroup({ subgroups: ['i', 'h'], groups: ['g'] })), ['I-REMOVED', 'S-REMOVALS']);
  t.same(idents(cms.removeElement({ elements: ['b.c'], groups: ['i'] })), ['E-NOREMOVAL-NOTTHERE']);
  t.same(idents(cms.removeElement({ elements: ['*.c'], groups: ['i'] })), ['I-REMOVED', 'S-REMOVALS']);
});

t.test('nesting has a limit, and shared subgroups are expanded once', async (t) => {
  const cms = withCollections(t);
  const pair = (level) => [`l${level}`, `r${level}`];
  cms.createGroup({ names: Array.from({ length: 64 }, (_, level) => pair(level)).flat() });
  for (let level = 0; level < 63; level++) cms.insertGroup({ subgroups: pair(level + 1), groups: pair(level) });
  cms.insertElement({ elements: ['a.c'], groups: pair(63) });
  t.same(cms.fetched(['l0']), ['a.c']);
  t.ok(cms.showGroup({ names: ['l0'], contents: true, depth: 'all' }).items[0].contents.length < 300);
  t.same(idents(cms.insertGroup({ subgroups: ['l0'], groups: ['g'] })), ['E-NOINSERT-GRPTOODEEP']);
  t.same(idents(cms.insertGroup({ subgroups: ['g'], groups: ['r63'] })), ['E-NOINSERT-GRPTOODEEP']);
});

t.test('COPY CLASS and COPY GROUP within a library', async (t) => {
  const cms = withCollections(t);
  cms.insertGeneration({ elements: ['*.*'], classes: ['v1'] });
  cms.insertElement({ elements: ['b.c'], groups: ['g'] });
  cms.copyClass({ source: ['v1'], newName: 'v3' });
  cms.copyGroup({ source: ['g'], newName: 'j', remark: 'copy' });
  t.same(cms.members('v3'), ['A.C(1)', 'B.C(1)']);
  t.match(cms.showClass({ names: ['v3'] }).items, [{ remark: 'release' }]);
  t.match(cms.showGroup({ names: ['j'], contents: true }).items, [{ remark: 'copy', contents: [{ name: 'B.C' }] }]);
});
