import t from 'tap';
import { Store } from '../../dist/lib/store/store.js';
import { freshRefs, newWorld, start, stateOf } from './world.mjs';

const WRITERS = [...Array(8).keys()];
const ROUNDS = 2;

/** Each round changes two elements in one command. */
const cmsWriter = (n) => `mkdir c${n} && cd c${n}
  for round in $(seq ${ROUNDS}); do
    cms reserve c${n}.x,c${n}.y "" && echo $round | tee c${n}.x > c${n}.y && cms replace c${n}.x,c${n}.y "c${n} $round"
  done`;

/** All push to main, and lose races to the others. Half share a cache. */
const gitWriter = (n) => `cd g${n} && echo 1 | tee g${n}.x > g${n}.y && git add . && git commit -qm "g${n} 1"
  git push -q origin main:refs/heads/g${n}
  ${n < 4 ? 'until git pull -q --rebase && git push -q; do test $((tries += 1)) -lt 40; done' : ''}`;

/** Fails if it ever sees one file of a pair without the other. */
const reader = (look) => `until test -e ../stop; do
    rm -rf seen && ${look}
    for x in seen/*.x; do cmp $x \${x%x}y; done
    sleep 2
  done`;

t.test('sixteen writers and their readers: none lost, none half seen', async (t) => {
  const { box, cms, url, directory } = newWorld(t);
  for (const n of WRITERS) {
    cms.createElement({ files: ['x', 'y'].map((type) => ({ name: `c${n}.${type}`, content: Buffer.from('0\n') })) });
  }
  box.sh(`git clone -q ${url} g0 && for n in 1 2 3 4 5 6 7; do cp -R g0 g$n; done && mkdir r0 r1 r2`);
  const script = (text, options) => start(box, 'bash', ['-ec', text], options).ended;
  const readers = [
    `git clone -q ${url} seen`,
    `git clone -q --depth 1 ${url} seen`,
    'mkdir seen && (cd seen && cms fetch/nolog "*.*" "")',
  ].map((look, n) => script(reader(look), { cwd: `r${n}` }));
  const writers = await Promise.all(
    WRITERS.flatMap((n) => [
      script(cmsWriter(n), { env: { CMS_USER: `cms${n}` } }),
      script(gitWriter(n), { env: { CMS_USER: `git${n}`, ...(n % 2 && { XDG_CACHE_HOME: box.at(`cache${n}`) }) } }),
    ]),
  );
  box.write('stop', '');
  const all = [...writers, ...(await Promise.all(readers))];
  t.same(
    all.filter(({ status }) => status !== 0),
    [],
  );
  t.notMatch(all.map(({ output }) => output).join(''), /locked|-F-|fatal/);

  t.ok(stateOf(directory), 'the library verifies');
  box.sh(`git clone -q --mirror ${url} end && git -C end fsck --strict`);
  t.equal(box.git('end', 'show-ref'), freshRefs(box), 'the shared view is what a new one would be');
  const expected = WRITERS.flatMap((n) => [`c${n} 1`, `c${n} 2`, ...(n < 4 ? [`g${n} 1`] : [])]);
  t.same(
    box
      .git('end', 'log', '--format=%s', 'main')
      .match(/^[cg]\d \d$/gm)
      .sort(),
    expected.sort(),
  );
  for (const n of WRITERS) t.equal(box.git('end', 'show', `g${n}:g${n}.x`), '1');
});

/** A process that holds the library's lock, or the view's, until it is killed. */
async function holder(box, call) {
  const library = JSON.stringify(import.meta.resolve('../../dist/lib/store/store.js'));
  const view = JSON.stringify(import.meta.resolve('../../dist/lib/bridge/view/view.js'));
  const code = `import fs from 'node:fs'; import { Store } from ${library}; import { withView } from ${view};
    const store = Store.open('lib');
    const hold = () => { fs.writeSync(1, 'held'); Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60000); };
    ${call}`;
  const child = start(box, process.execPath, ['--input-type=module', '-e', code]);
  await child.says(/held/);
  return child;
}

t.test('a long wait says what it waits for, and no lock outlives its process', async (t) => {
  const { box, cms, url, view } = newWorld(t);
  box.sh(`git clone -q ${url} work && git -C work commit -q --allow-empty -m empty`);
  const inUse = /INUSE, library .* is in use by another command/;

  const writer = await holder(box, "store.write(() => { store.tables.history.removeWhere('true'); hold(); })");
  t.equal(box.attempt(`cms show history | grep -q first && git ls-remote ${url}`).status, 0, 'readers go on');
  const waiting = [start(box, 'cms', ['remark', 'waited']), start(box, 'git', ['push'], { cwd: 'work' })];
  await Promise.all(waiting.map((child) => child.says(inUse)));
  writer.kill('SIGKILL');
  for (const child of waiting) t.equal((await child.ended).status, 0);
  t.match(box.sh('cms show history'), /first[^]*waited/);

  cms.add('c.txt');
  const builder = await holder(box, `withView(store, ${JSON.stringify(view())}, {}, hold)`);
  box.sh(`rm "${view()}/checkpoint"`);
  const fetch = start(box, 'git', ['fetch'], { cwd: 'work' });
  const remark = start(box, 'cms', ['remark', 'behind a reader']);
  await Promise.all([Promise.race([fetch.says(/updating the view/), fetch.says(inUse)]), remark.says(inUse)]);
  builder.kill('SIGKILL');
  for (const child of [fetch, remark]) t.equal((await child.ended).status, 0);
});

t.test('a large write behind a reader says so too', async (t) => {
  const { box, directory } = newWorld(t);
  box.sh('head -c 70000000 /dev/urandom > large.bin');
  const store = Store.open(directory);
  store.database.exec('BEGIN; SELECT 1 FROM journal');
  const create = start(box, 'cms', ['create', 'element', 'large.bin', '']);
  const timer = setTimeout(() => create.kill(), 30000);
  await create.says(/INUSE/);
  clearTimeout(timer);
  store.close();
  t.equal((await create.ended).status, 0);
});
