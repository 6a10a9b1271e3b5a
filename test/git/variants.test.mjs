import t from 'tap';
import { idents } from '../engine/library.mjs';
import { newShop } from './shop.mjs';

/** Twenty lines, with the named ones changed, so that changes merge without conflict. */
const text = (...changed) =>
  Array.from({ length: 20 }, (_, n) => `${n}${changed.includes(n) ? ' changed' : ''}\n`).join('');

function twoFiles(t, request) {
  const shop = newShop(t, request);
  shop.cms.createElement({ files: ['a.c', 'b.c'].map((name) => ({ name, content: Buffer.from(text()) })) });
  shop.clone();
  shop.branches = () =>
    shop.sh('git fetch -qp; git for-each-ref --format="%(refname:lstrip=3)" refs/remotes/origin/variant').split('\n');
  shop.subjects = (branch) => shop.sh(`git fetch -q; git log --format=%s origin/main..origin/${branch}`).split('\n');
  shop.parents = (branch) => shop.sh(`git fetch -q; git log -1 --format=%p origin/${branch}`).split(' ').length;
  /** What a real merge of a branch into main makes of a file. */
  shop.merged = (branch, file) =>
    `${shop.sh(`git fetch -q; git reset -q --hard origin/main; git merge -q --no-edit origin/${branch} >&2; cat ${file}`)}\n`;
  return shop;
}

t.test('a variant forks where its parent was last held, and base commits bring other parents', async (t) => {
  const { cms, ...shop } = twoFiles(t, { longVariantNames: true });
  cms.change('b.c', text(0), { remark: 'b2' });
  cms.change('a.c', text(0), { remark: 'a2' });
  cms.change('b.c', text(0, 5), { remark: 'b3' });
  cms.change('a.c', text(10), { generation: '1', variant: 'FIX', remark: 'fix a' });
  cms.change('b.c', text(0, 5, 10), { variant: 'FIX', remark: 'fix b' });
  cms.change('a.c', text(10, 15), { generation: '1FIX1', variant: 'N', remark: 'nested' });
  t.same(shop.subjects('variant/N'), ['nested', 'fix b', 'Take B.C(3) as the base for variant FIX', 'fix a']);
  t.equal(shop.sh('git log -1 --format=%s $(git merge-base origin/main origin/variant/FIX)'), 'b2');
  t.equal(shop.sh('git show --format= --numstat origin/variant/FIX'), '1\t1\tb.c');
  t.equal(shop.merged('variant/FIX', 'a.c b.c'), text(0, 10) + text(0, 5, 10));
});

t.test('a line from behind the fork starts another branch, so a merge undoes nothing', async (t) => {
  const { cms, ...shop } = twoFiles(t);
  cms.change('b.c', text(0));
  cms.change('a.c', text(10), { variant: 'A' });
  cms.change('b.c', text(10), { generation: '1', variant: 'A' });
  cms.change('b.c', text(10, 15), { generation: '1A1' });
  t.same(shop.branches(), ['variant/A', 'variant/A-2']);
  t.equal(shop.merged('variant/A', 'b.c'), text(0));
  t.equal(shop.merged('variant/A-2', 'b.c'), text(0, 10, 15));
});

t.test('one letter on several lines of an element shares a branch until that is merged', async (t) => {
  const { cms, ...shop } = twoFiles(t);
  cms.change('a.c', text(10), { variant: 'A' });
  cms.change('a.c', text(0), { generation: '1' });
  cms.change('a.c', text(0, 15), { variant: 'A' });
  t.same(shop.branches(), ['variant/A']);
  t.equal(shop.merged('variant/A', 'a.c'), text(0, 15));
  shop.sh('git push -q');
  cms.change('a.c', text(5, 10), { generation: '1A1' });
  t.same(shop.branches(), ['variant/A', 'variant/A-2']);
  t.equal(shop.merged('variant/A', 'a.c'), text(0, 15));
});

t.test('a CMS merge is a Git merge only once every changed file is merged', async (t) => {
  const { cms, ...shop } = twoFiles(t);
  for (const name of ['a.c', 'b.c']) cms.change(name, text(10), { variant: 'A' });
  cms.change('a.c', text(10), { merge: '1A1' });
  t.equal(shop.parents('main'), 1);
  t.match(shop.sh('git log -1 origin/main'), 'CMS-Merge: A.C(1A1)');
  t.equal(shop.merged('variant/A', 'b.c'), text(10), 'Git still has the rest to merge');
  cms.change('b.c', text(10), { merge: '1A1' });
  t.equal(shop.parents('main'), 2);
});

t.test('a CMS merge that leaves out a change of mode is no Git merge', async (t) => {
  const { cms, ...shop } = twoFiles(t);
  shop.sh('chmod +x a.c; git commit -qam mode; git push -q origin main:topic');
  cms.change('a.c', text(0), { merge: '1A1' });
  t.equal(shop.parents('main'), 1);
});

t.test('a merge into a variant, and the deletion of that merge, undo no main-line work', async (t) => {
  const { cms, ...shop } = twoFiles(t);
  cms.change('a.c', text(10), { variant: 'A' });
  cms.change('a.c', text(0), { generation: '1' });
  cms.change('a.c', text(0, 10), { generation: '1A1', merge: '2' });
  t.equal(shop.parents('variant/A'), 2);
  t.match(idents(cms.deleteGeneration({ elements: ['a.c'], generation: '1A2' })), [/GENDELETED/]);
  t.equal(shop.merged('variant/A', 'a.c'), text(0));
});

t.test('a fork from the past makes way for a name that has been used again', async (t) => {
  const { cms, ...shop } = twoFiles(t);
  cms.change('a.c', text(0));
  cms.deleteElement({ elements: ['b.c'] });
  cms.modifyElement({ elements: ['a.c'], newName: 'b.c' });
  cms.change('b.c', text(10), { generation: '1', variant: 'A' });
  t.equal(shop.sh('git fetch -q; git ls-tree --name-only origin/variant/A'), 'b.c');
  t.equal(`${shop.sh('git show origin/variant/A:b.c')}\n`, text(10));
});

t.test('a class is a tag on a commit with its tree, or on one made for it', async (t) => {
  const { cms, ...shop } = twoFiles(t);
  const tags = () => shop.sh('git fetch -q --tags --force --prune --prune-tags; git tag').split('\n');
  cms.change('a.c', text(0), { remark: 'a2' });
  cms.change('b.c', text(0), { remark: 'b2' });
  cms.createClass({ names: ['v1.', 'A..B', 'EMPTY'], remark: 'release' });
  cms.insertGeneration({ elements: ['*.*'], generation: '1', classes: ['V1.', 'A..B'] });
  cms.insertGeneration({ elements: ['b.c'], classes: ['A..B'], supersede: true });
  cms.modifyElement({ elements: ['a.c'], newName: 'z.c' });
  t.same(tags(), ['A%2E.B', 'V1%2E']);
  t.equal(shop.sh('git rev-parse V1%2E^{}'), shop.sh('git rev-list --max-parents=0 origin/main'));
  t.equal(shop.sh('git log -2 --format=%s A%2E.B'), 'Contents of class A..B\nb2');
  t.equal(shop.sh('git ls-tree --name-only A%2E.B'), 'a.c\nb.c', 'a tag keeps the names of its time');
  t.equal(shop.refs(shop.fresh(), 'refs/tags'), shop.refs('work', 'refs/tags'));
  cms.modifyClass({ names: ['A..B'], newName: 'V2' });
  cms.removeGeneration({ elements: ['*.*'], classes: ['V1.'] });
  t.same(tags(), ['V2']);
  t.equal(shop.sh('git ls-tree --name-only V2'), 'b.c\nz.c');
});

t.test('CMS names step aside for pushed refs, and paths may not clash', async (t) => {
  const { cms, ...shop } = twoFiles(t);
  shop.sh(
    'mkdir dir.x; echo x > dir.x/x; git add .; git commit -qm x; git tag V1/x HEAD:a.c; git push -q origin main main:variant V1/x',
  );
  cms.change('a.c', text(1), { variant: 'Q' });
  cms.createClass({ names: ['V1'] });
  cms.insertGeneration({ elements: ['a.c'], classes: ['V1'] });
  t.match(shop.refs(shop.fresh()), /heads\/variant\+\/Q [^]*tags\/V1\+2 /);
  t.match(idents(cms.add('dir.x')), [/PATHCLASH/]);
  t.match(idents(cms.modifyElement({ elements: ['b.c'], newName: 'dir.x' })), [/PATHCLASH/]);
  cms.add('.git', 'x');
  t.match(shop.tree(shop.fresh(), 'main').join(), / _\.git/);
});
