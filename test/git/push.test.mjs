import fs from 'node:fs';
import t from 'tap';
import { newShop } from './shop.mjs';

function cloned(t, request) {
  const shop = newShop(t, request);
  shop.cms.add('a.c', 'a\n');
  shop.cms.add('b.c', 'b\n');
  shop.clone();
  return shop;
}

/** The push fails for this reason, twice over, and the library's file is as it was. */
function refused(t, shop, script, reason) {
  const before = shop.bytes();
  for (let round = 0; round < 2; round++) {
    const { status, stderr } = shop.attempt(script);
    t.not(status, 0);
    t.match(stderr, reason);
  }
  t.ok(shop.bytes() === before, 'nothing changed');
}

const names = (shop) => shop.cms.showElement({}).items.map(({ name }) => name);

t.test('new, changed, renamed and deleted files, directories, modes and binary files', async (t) => {
  const shop = cloned(t);
  shop.sh(`
    mkdir -p src/util; printf 'x\\0\\377' > src/util/A.c; echo run > go.sh; chmod +x go.sh; echo more >> a.c
    git add .; git commit -qm "add some" -m "A body."
    git mv b.c src/bee.c; git rm -q a.c; git commit -qm move; git push -q`);
  t.same(shop.cms.log({ user: 'gina' }), [
    'RESERVE A.C(1)', 'REPLACE A.C(2)', 'CREATE ELEMENT GO.SH', 'CREATE ELEMENT UTIL_A.C',
    'MODIFY ELEMENT B.C BEE.C', 'RESERVE BEE.C(1)', 'REPLACE BEE.C(2)', 'RESERVE A.C(2)', 'REPLACE A.C(3)',
  ]); // prettier-ignore
  t.same(shop.cms.fetched(['*.*']), ['src/bee.c', 'go.sh', 'src/util/A.c']);
  t.match(shop.cms.fetch({ elements: ['go.sh'] }).files, [{ mode: 0o100755 }]);
  t.match(shop.cms.showGeneration({ elements: ['go.sh'] }).items, [{ user: 'GINA', remark: /^add some$/ }]);
  t.equal(shop.refs(shop.fresh()), shop.refs('work', 'refs/heads'));
  shop.sh('echo back > a.c; git add .; git commit -qm back; git push -q');
  t.same(shop.cms.numbers('a.c'), ['4'], 'a path that comes back is the same element');
});

t.test('a reserved file, a stale push and a forced push are refused', async (t) => {
  const shop = cloned(t);
  const bob = shop.as('bob');
  bob.take('b.c', { remark: 'my fix' });
  shop.sh('echo 1 >> a.c; git commit -qam one; echo 2 >> b.c; git commit -qam two');
  refused(t, shop, 'git push', /main -> main \(.*b\.c .* reserved by BOB since \d+-\w{3}-\d{4} [\d:]+ \("my fix"\)/);
  bob.put('b.c', 'new\n');
  refused(t, shop, 'git push', /main -> main \(fetch first\)/);
  refused(t, shop, 'git push --force', /main -> main \(%CMS-E-MAINLINE, .*cannot be rewritten/);
  refused(t, shop, 'git push origin :main', /MAINLINE, .*cannot be deleted/);
  refused(t, shop, 'git push -o nonsense origin main:topic', /"nonsense" is no push option/);
});

t.test('a change in the library after Git has looked is not lost', async (t) => {
  const shop = cloned(t);
  const hook = '#!/bin/sh\ncd ..; export CMS_LIB=$PWD/lib; cms reserve b.c "" && cms replace b.c late\n';
  fs.writeFileSync(shop.box.at('work/.git/hooks/pre-push'), hook, { mode: 0o755 });
  t.match(shop.attempt('echo 1 >> a.c; git commit -qam one; git push').stderr, /main -> main \(%CMS-E-STALE/);
  t.same([shop.cms.numbers('a.c'), shop.cms.numbers('b.c')], [['1'], ['2']]);
});

t.test('a branch is a variant that both sides work on', async (t) => {
  const shop = cloned(t);
  shop.sh(
    'git checkout -qb fix/x; echo v >> a.c; echo n > new.c; git add .; git commit -qm v; git push -qu origin fix/x',
  );
  t.equal(shop.cms.text('a.c', { generation: '1A1' }), 'a\nv\n');
  t.same(shop.cms.fetched(['*.*']), ['a.c', 'b.c']);
  shop.cms.change('new.c', 'n\nn\n', { generation: '1A1+' });
  shop.cms.change('b.c', 'b\nv\n', { variant: 'A' });
  t.equal(shop.sh('git pull -q --ff-only; cat new.c b.c'), 'n\nn\nb\nv');
  shop.sh('git checkout -q main; git merge -q fix/x; git push -q');
  t.same(
    ['a.c', 'b.c', 'new.c'].map((name) => shop.cms.numbers(name)[0]),
    ['2', '2', '3'],
  );
  t.equal(shop.refs(shop.fresh()), shop.refs('work', 'refs/heads'));
});

t.test('a branch that merges or is rebased holds generations, and makes none again', async (t) => {
  const shop = cloned(t);
  shop.sh('git checkout -qb topic; echo v >> a.c; git commit -qam v; git push -qu origin topic');
  shop.cms.change('b.c', 'b2\n');
  shop.sh('git pull -q --no-edit origin main; git push -q');
  shop.cms.change('b.c', 'b3\n');
  shop.sh('git fetch -q; git rebase -q origin/main; git push -q --force-with-lease');
  t.same(shop.cms.log({ user: 'gina' }), ['RESERVE A.C(1)', 'REPLACE A.C(1A1)', '*REMARK']);
  shop.sh('git reset -q --hard origin/main; echo w >> a.c; git commit -qam w; git push -qf');
  t.equal(shop.cms.text('a.c', { generation: '1A2' }), 'a\nw\n', 'a taken number continues the line');
  shop.clone('other');
  shop.sh('git push -q origin :topic');
  t.equal(shop.sh('git fetch -q --prune; git branch -r | grep -c topic || :', 'other'), '0');
  t.equal(shop.cms.text('a.c', { generation: '1A1' }), 'a\nv\n');
});

t.test('when the letters run out, the refusal gives the way on', async (t) => {
  const shop = cloned(t);
  const { stderr } = shop.attempt('for n in $(seq 10 36); do git branch b$n; done; git push --all');
  t.match(stderr, /b36 -> b36 \(.*cms modify library\/long_variant_names/);
  t.equal(stderr.match(/\[new branch\]/g).length, 26);
  shop.box.sh('CMS_LIB=$PWD/lib cms modify library/long_variant_names ""');
  t.match(shop.attempt('git push --all').stderr, /branch b36 is variant BDG/);
});

t.test('tags are read-only classes', async (t) => {
  const shop = cloned(t);
  shop.cms.createClass({ names: ['V2'] });
  shop.sh(`
    git tag light; git tag -am "Release two" v2
    git checkout -q --detach; echo t >> a.c; echo o > only.c; git add .; git commit -qm aside; git tag 3.0/rc
    git tag blob HEAD:a.c; git tag -am nested outer v2 2>/dev/null; git push -q --tags`);
  const classes = shop.cms.showClass({}).items.map(({ name, readOnly }) => `${name} ${readOnly}`);
  t.same(classes, ['LIGHT true', 'OUTER true', 'TAG_3.0_RC true', 'V2 true']);
  t.same(shop.cms.members('TAG_3.0_RC'), ['A.C(1Z1)', 'B.C(1)', 'ONLY.C(1Z1)']);
  t.equal(shop.refs(shop.fresh()), shop.refs('work', 'refs/heads', 'refs/tags'));

  shop.sh('git tag -f light; git push -qf origin light; git push -q origin :v2');
  t.same(shop.cms.members('LIGHT'), shop.cms.members('TAG_3.0_RC'));
  t.same(shop.cms.showClass({ names: ['V2'] }).items, []);
  shop.cms.modifyClass({ names: ['LIGHT'], readOnly: false });
  shop.cms.removeGeneration({ elements: ['b.c'], classes: ['LIGHT'] });
  shop.cms.change('only.c', 'o2\n', { generation: '1Z1' });
  const mirror = shop.fresh();
  t.equal(shop.box.git(mirror, 'ls-tree', '--name-only', 'light'), 'a.c\nonly.c');
  t.equal(shop.box.git(mirror, 'show', 'variant/Z:only.c'), 'o2');
});

t.test('a commit on top of the commit made for a class outlives the class', async (t) => {
  const shop = cloned(t);
  shop.cms.createClass({ names: ['V1'] });
  shop.cms.insertGeneration({ elements: ['b.c'], classes: ['V1'] });
  shop.sh(
    'git fetch -q --tags; git checkout -qb hotfix V1; echo h >> b.c; git commit -qam h; git push -q origin hotfix',
  );
  shop.cms.deleteClass({ names: ['V1'], removeContents: true });
  t.equal(shop.refs(shop.fresh()), shop.refs('work', 'refs/heads'));
});

t.test('--atomic, --dry-run, and a refused ref beside an accepted one', async (t) => {
  const shop = cloned(t);
  shop.sh('echo secret > s.c; git add .; git commit -qm s; git branch good main~; git branch bad');
  refused(
    t,
    shop,
    'git push --atomic origin good bad:main/x',
    /good \(.*ATOMIC[^]*main\/x \(.*cannot exist beside refs\/heads\/main|REFCLASH[^]*ATOMIC/,
  );
  const before = shop.bytes();
  shop.sh('git push -q --dry-run origin main');
  t.ok(shop.bytes() === before);
  t.match(shop.attempt('git push origin good bad:main/x').stderr, /\[new branch\] +good[^]*REFCLASH/);
  t.not(shop.attempt(`git cat-file -e ${shop.sh('git rev-parse bad:s.c')}`, shop.fresh()).status, 0);
  t.same(names(shop), ['A.C', 'B.C']);
});

t.test('a first push names the main branch', async (t) => {
  for (const [branches, head] of [
    ['dev master', 'master'],
    ['zed dev', 'dev'],
  ]) {
    const shop = newShop(t);
    shop.init();
    shop.sh(`echo a > a.c; git add .; git commit -qm a
      for b in ${branches}; do git branch $b; done; git push -q origin ${branches}`);
    shop.cms.change('a.c', 'b\n');
    shop.clone('other');
    t.equal(shop.sh('git branch --show-current; cat a.c', 'other'), `${head}\nb`);
  }
});

t.test('a reference copy never plants a library, and its failure does not undo the push', async (t) => {
  const shop = cloned(t);
  fs.mkdirSync(shop.box.at('copies'));
  fs.chmodSync(shop.box.at('copies'), 0o2775);
  shop.cms.modifyLibrary({ referenceCopy: shop.box.at('copies') });
  const { status, stderr } = shop.attempt(
    'mkdir x; echo 1 > x/00cms.db; echo 2 > x/y.c; git add .; git commit -qm x; git push',
  );
  t.match([status, stderr], [0, /NOREFCOPY[^]*look like a library/]);
  t.same(fs.readdirSync(shop.box.at('copies/x')), ['y.c']);
  t.equal(fs.statSync(shop.box.at('copies/x')).mode & 0o070, 0o070, 'the group can go on writing');
});
