import fs from 'node:fs';
import t from 'tap';
import { sandbox } from '../support/sandbox.mjs';
import { newShop } from './shop.mjs';

function threeCommits(t) {
  const shop = newShop(t);
  shop.cms.add('a.c', 'one\n', { remark: 'first' });
  shop.cms.change('a.c', 'two\n', { remark: 'second' });
  shop.cms.change('a.c', 'three\n', { remark: 'third' });
  return shop;
}

t.test('the main job, as it is typed', async (t) => {
  const box = sandbox(t);
  const output = box.sh(`
    echo hello > hello.c
    mkdir lib && export CMS_LIB="$PWD/lib" && cms create library "$CMS_LIB" "demo"
    cms create element hello.c "first"
    git clone "cms::$CMS_LIB" work && cd work
    echo more >> hello.c && git commit -am "from Git" && git push
    cms show generation hello.c
    cms reserve hello.c "" && echo again >> hello.c && cms replace hello.c "from CMS"
    git pull
    git log -1 --format='%an: %s'`);
  t.match(output, /HELLO\.C +2 .* ALICE "from Git"[^]*Fast-forward[^]*ALICE: from CMS$/);
  t.equal(box.read('work/hello.c'), 'hello\nmore\nagain\n');
  t.same(fs.readdirSync(box.at('lib')), ['00CMS.DB']);
});

t.test('one command is one commit, with its remark and trailers, and bytes are kept', async (t) => {
  const shop = newShop(t);
  const bytes = Buffer.from('a\r\nb\0\xff', 'latin1');
  const files = ['Hello.c', 'data.bin'].map((name) => ({ name, content: bytes }));
  shop.cms.createElement({ files, remark: 'both\n\nSigned-off-by: X' });
  shop.clone();
  t.equal(
    shop.sh('git log --format=%B'),
    'both\\x0a\\x0aSigned-off-by: X\n\nCMS-Generation: HELLO.C(1)\nCMS-Generation: DATA.BIN(1)\n',
  );
  t.same(fs.readFileSync(shop.box.at('work/Hello.c')), bytes);
});

t.test('an empty library clones, on branch main', async (t) => {
  const shop = newShop(t);
  shop.clone('work', '-c', 'init.defaultBranch=trunk');
  t.equal(shop.sh('git symbolic-ref HEAD'), 'refs/heads/main');
});

t.test('shallow and partial clones get what they ask for, and can get the rest', async (t) => {
  const shop = threeCommits(t);
  shop.clone('shallow', '--depth=1');
  t.equal(shop.sh('git rev-list --count HEAD', 'shallow'), '1');
  shop.sh('echo four > a.c; git commit -qam fourth; git push -q; git fetch -q --unshallow', 'shallow');
  t.equal(shop.sh('git rev-list --count HEAD', 'shallow'), '4');
  shop.clone('partial', '--filter=blob:none');
  t.equal(shop.sh('git rev-list --objects --missing=print HEAD | grep -c "^?"', 'partial'), '3');
  t.equal(shop.sh('git show HEAD~3:a.c', 'partial'), 'one');
});

t.test('ls-remote lists the same inside an empty repository and outside any', async (t) => {
  const shop = threeCommits(t);
  shop.cms.createClass({ names: ['V1'] });
  shop.cms.insertGeneration({ elements: ['a.c'], classes: ['V1'] });
  shop.init();
  const listing = shop.sh(`git ls-remote ${shop.url}`, '.');
  t.same(
    listing.split('\n').map((line) => line.slice(41)),
    ['HEAD', 'refs/heads/main', 'refs/tags/V1', 'refs/tags/V1^{}'],
  );
  t.equal(shop.sh('git ls-remote origin'), listing);
  t.match(shop.sh('git fetch -q origin; git fsck; git for-each-ref'), /origin\/main\n.*tags\/V1$/);
});

t.test('a relative URL, and remote.NAME.vcs, go on working', async (t) => {
  const shop = threeCommits(t);
  shop.sh('git clone -q cms::lib work', '.');
  shop.cms.change('a.c', 'four\n');
  t.equal(shop.sh('git pull -q; cat a.c'), 'four');
  shop.sh(`git config remote.lib.vcs cms; git config remote.lib.url ${shop.directory}; git push -q lib main:topic`);
  t.match(shop.sh('git ls-remote lib'), /refs\/heads\/topic/);
});

t.test('progress is shown when asked for, and -q is silent', async (t) => {
  const shop = threeCommits(t);
  t.match(shop.attempt(`git clone --progress ${shop.url} work`, '.').stderr, /Making commits: 100% \(3\/3\), done/);
  t.match(shop.attempt('echo 4 > a.c; git commit -qam 4; git push --progress').stderr, /Making generations: 100%/);
  t.same(shop.attempt('echo 5 > a.c; git commit -qam 5; git push -q; git fetch -q').output, '');
  t.same(shop.attempt(`XDG_CACHE_HOME=$PWD/other git clone -q ${shop.url} quiet`, '.').output, '');
});

t.test('a URL that is no library gets one message', async (t) => {
  const shop = newShop(t);
  shop.box.write('plain/file', '');
  for (const path of ['plain', 'missing', 'plain/file']) {
    const { status, stderr } = shop.attempt(`git clone -q cms::$PWD/${path} work`, '.');
    t.not(status, 0);
    t.match(stderr, new RegExp(`^%CMS-E-NOTCMSLIB, \\S+/${path} is not a CMS library.*\n-CMS-I-HINT, .*\n$`));
    t.notOk(shop.box.exists('work'));
  }
});

t.test('a fetch after one that found nothing sees each change, and each new access list', async (t) => {
  const shop = threeCommits(t);
  shop.clone();
  for (const text of ['4\n', '5\n']) {
    shop.sh('git fetch; git fetch');
    shop.cms.change('a.c', text);
    t.equal(`${shop.sh('git pull -q; cat a.c')}\n`, text);
  }
  shop.box.sh('CMS_LIB=$PWD/lib cms set acl a.c /object=element "/acl=(id=alice,access=fetch+control)" ""');
  shop.box.sh('git fetch; git fetch', { cwd: 'work' });
  t.match(shop.attempt('git fetch').stderr, /NOCLONE/);
});

t.test('clones that are behind an unchanged library fetch as from any server', async (t) => {
  const shop = threeCommits(t);
  const clones = { full: [], shallow: ['--depth=1'], partial: ['--filter=blob:none'], first: [] };
  for (const [name, options] of Object.entries(clones)) shop.clone(name, ...options);
  shop.cms.change('a.c', 'four\n');
  shop.cms.createClass({ names: ['V1'] });
  shop.cms.insertGeneration({ elements: ['a.c'], classes: ['V1'] });
  const listing = shop.sh('git fetch -q; git ls-remote --symref origin', 'first');
  // Commits that the library lacks make the negotiation take several rounds.
  shop.sh(
    'git checkout -qb own; for n in $(seq 40); do git commit -q --allow-empty -m $n; done; git checkout -q main',
    'full',
  );
  for (const name of ['full', 'shallow', 'partial'])
    t.equal(shop.sh('git pull -q; cat a.c; git tag', name), 'four\nV1');
  t.equal(shop.sh('git fetch -q --unshallow; git rev-list --count HEAD', 'shallow'), '4');
  t.equal(listing, shop.sh(`git ls-remote --symref ${shop.fresh()}`, '.'));
  t.equal(shop.sh('git ls-remote --tags origin | cut -f2', 'full'), 'refs/tags/V1\nrefs/tags/V1^{}');
});

t.test('a SHA-256 repository is told no, and left sound', async (t) => {
  const shop = threeCommits(t);
  shop.sh('git init -q --object-format=sha256 work', '.');
  t.match(shop.attempt(`git fetch ${shop.url}`).stderr, /mismatched algorithms/);
  t.equal(shop.attempt('git count-objects').output, '0 objects, 0 kilobytes\n');
});

t.test('many small updates give what one large update gives, and clones stay whole', async (t) => {
  const shop = threeCommits(t);
  const names = Array.from({ length: 600 }, (_, n) => `element_number_${n}.c`);
  shop.cms.createElement({ files: names.map((name) => ({ name, content: Buffer.from(`${name}\n`.repeat(40)) })) });
  shop.clone();
  for (let round = 0; round < 14; round++) {
    shop.cms.change(names[(round * 97) % 600], `${round}\n`.repeat(300));
    shop.sh('git fetch -q');
  }
  shop.clone('later');
  t.equal(shop.sh('git fsck --strict 2>&1; ls .git/objects/pack | wc -l', 'later'), '2');
  t.equal(shop.sh('git rev-parse origin/main'), shop.box.git(shop.fresh(), 'rev-parse', 'main'));
  t.equal(shop.sh('git rev-parse origin/main'), shop.sh('git rev-parse HEAD', 'later'));
});
