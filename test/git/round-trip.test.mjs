import t from 'tap';
import { newShop } from './shop.mjs';

/** Pushes everything, and checks that it all comes back from the library's file alone and that both sides agree. */
function roundTrip(t, shop, options) {
  shop.sh('git push -q --mirror origin');
  const local = shop
    .refs('work')
    .split('\n')
    .filter((line) => !line.startsWith('refs/remotes/'));
  t.same(
    shop
      .refs(shop.fresh(options))
      .split('\n')
      .filter((line) => !line.startsWith('refs/remotes/')),
    local,
  );
  shop.clone('checkout');
  const script = 'mkdir fetched; cd fetched; export CMS_LIB=../lib; cms verify; cms fetch "*.*" ""; cd ..';
  t.match(shop.sh(`${script}; diff -r --no-dereference -x .git checkout fetched`, '.'), /VERIFIED/);
}

function started(t, request) {
  const shop = newShop(t, request);
  shop.init();
  shop.sh('echo a > a.c; git add .; git commit -qm first');
  return shop;
}

t.test('merges of every shape, empty commits and notes', async (t) => {
  const shop = started(t);
  shop.sh(`
    for b in x y z; do git checkout -qb $b main; echo $b > $b.c; git add .; git commit -qm $b; done
    git checkout -q main; git commit -q --allow-empty --allow-empty-message -m ''; git merge -q --no-edit x y z
    git checkout -q --orphan root; git rm -qrf .; echo r > r.c; git add .; git commit -qm root
    git checkout -q main; git merge -q --no-edit --allow-unrelated-histories root
    git notes add -m note; git update-ref refs/odd/tree 'HEAD^{tree}'`);
  roundTrip(t, shop);
});

t.test("a pull that puts the library's tip on the second parent", async (t) => {
  const shop = started(t);
  shop.sh('git push -qu origin main');
  shop.cms.change('a.c', 'from CMS\n');
  shop.sh('echo b > b.c; git add .; git commit -qm b; git pull -q --no-edit');
  roundTrip(t, shop);
  t.same(shop.cms.numbers('a.c'), ['2']);
});

t.test('signatures, extra headers, other encodings and odd old objects', async (t) => {
  const shop = started(t);
  const store = (type, text) =>
    shop.box.must('git', ['hash-object', '-w', '--literally', '--stdin', '-t', type], {
      cwd: 'work',
      input: Buffer.from(text, 'latin1'),
    });
  const blob = (text) => Buffer.from(store('blob', text), 'hex').toString('latin1');
  const empty = Buffer.from(store('tree', ''), 'hex').toString('latin1');
  const tree = store('tree', `100664 z.c\0${blob('z\n')}040000 hollow\0${empty}100644 a.c\0${blob('b\n')}`);
  const who = 'A U Thor <a@example.com> 1 +0000';
  const signature = '-----BEGIN PGP SIGNATURE-----\n \n abcd\n -----END PGP SIGNATURE-----';
  const headers = `author ${who}\ncommitter ${who}\nencoding ISO-8859-1\nchange-id zzz\ngpgsig ${signature}\n`;
  const commit = store('commit', `tree ${tree}\nparent ${shop.sh('git rev-parse HEAD')}\n${headers}\ncaf\xe9\n`);
  const tag = store('tag', `object ${commit}\ntype commit\ntag s\ntagger ${who}\n\nsigned\n${signature}\n`);
  shop.sh(`git update-ref refs/heads/main ${commit}; git update-ref refs/tags/s ${tag}; git push -q --mirror origin`);
  t.equal(
    shop.refs(shop.fresh({ strict: false }), 'refs/heads', 'refs/tags'),
    shop.refs('work', 'refs/heads', 'refs/tags'),
  );
  t.match(shop.cms.showGeneration({ elements: ['a.c'] }).items, [{ remark: 'café' }]);
  t.match(shop.cms.showClass({}).items, [{ name: 'S', remark: /^signed$/ }]);

  shop.cms.add('hollow', 'now a file\n');
  const paths = shop.box.git(shop.fresh({ strict: false }), 'ls-tree', '--name-only', 'main');
  t.equal(paths, 'a.c\nhollow\nz.c', 'what CMS writes on top is in order');
});

for (const extendedFilenames of [false, true]) {
  t.test(`any path and any ref name, with${extendedFilenames ? '' : 'out'} extended file names`, async (t) => {
    const shop = started(t, { extendedFilenames });
    shop.sh(`
      mkdir -p d/e turns; ln -s ../a.c d/link; echo f > flips; echo in > turns/in
      for name in A.C Makefile 'a b.txt' é.c '*.c' '%' 'x,y;1' '[.sub]x' '"q"' -dash 00CMS.DB ... .gitignore a.tar.gz \\
        $'new\\nline' $'latin\\xe9' $'latin\\xe8' d/a.c d/e/a.c $(printf 'long%.0s' {1..60}); do echo "#$name" > "./$name"; done
      git add .; git update-index --add --cacheinfo 160000,$(git rev-parse HEAD),sub; git commit -qm odd; mkdir sub
      git rm -qr flips turns; mkdir flips; echo f > flips/flips; echo file > turns; git add .; git commit -qm turn
      for name in é 1 a.b/c-d 'x;y' UP up $'b\\xe9' $(printf 'long%.0s' {1..40}); do git branch "$name"; git tag "t$name"; done`);
    roundTrip(t, shop);
    t.equal(shop.cms.text('d/e/a.c'), '#d/e/a.c\n');
    t.equal(shop.cms.text('a b.txt'), '#a b.txt\n');
  });
}

t.test('a file too large to hold whole, and long chains of deltas', async (t) => {
  const shop = started(t);
  shop.sh(`
    seq 2500000 > big; git add .; git commit -qm big; echo more >> big; git commit -qam bigger
    seq 300 > a.c; for n in $(seq 70); do sed -i.old "$n s/^/changed /" a.c; git commit -qam $n; done; rm a.c.old
    git -c core.compression=1 repack -qadf --depth=200`);
  roundTrip(t, shop);
});
