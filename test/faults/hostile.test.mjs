// Pushes that no honest Git makes.
import fs from 'node:fs';
import t from 'tap';
import { freshRefs, newWorld, stateOf } from './world.mjs';

const FILE = '100644';
const TREE = '40000';

function forger(t) {
  const world = newWorld(t);
  const { box, url, file } = world;
  box.sh(`git clone -q ${url} work`);
  const object = (type, input) =>
    box.must('git', ['hash-object', '--literally', '-w', '--stdin', '-t', type], { cwd: 'work', input });
  const entry = ([mode, name, oid]) => Buffer.concat([Buffer.from(`${mode} ${name}\0`), Buffer.from(oid, 'hex')]);
  const tree = (...entries) => object('tree', Buffer.concat(entries.map(entry)));
  const tip = box.git('work', 'rev-parse', 'HEAD');
  const commit = (root, { parents = [tip], text = 'forged' } = {}) => {
    const who = 'Eve <eve@example.com> 1 +0000';
    const links = parents.map((parent) => `parent ${parent}\n`).join('');
    return object('commit', `tree ${root}\n${links}author ${who}\ncommitter ${who}\n\n${text}\n`);
  };
  const push = (refspec, env) => box.run('git', ['push', url, ...[refspec].flat()], { cwd: 'work', env });
  const bytes = fs.readFileSync(file);
  const refuses = (refspec, reason, title, env) => {
    const { status, stderr } = push(refspec, env);
    t.match([status, stderr], [1, reason], title);
    t.ok(bytes.equals(fs.readFileSync(file)), 'nothing changed');
  };
  return { ...world, object, tree, commit, tip, push, refuses, blob: object('blob', 'x\n') };
}

t.test('a tree that is not safe to check out is refused', async (t) => {
  const { tree, commit, refuses, blob } = forger(t);
  const inside = tree([FILE, 'config', blob]);
  for (const name of [
    '..',
    '.',
    '.git',
    '.GiT',
    'git~1',
    '.git. ',
    '.git::$INDEX_ALLOCATION',
    '.g\u200cit',
    'a\\.git',
    'a/b',
  ]) {
    refuses(`${commit(tree([TREE, name, inside]))}:refs/heads/main`, /BADTREE.*not safe to check out/, name);
  }
  const twice = /BADTREE.*two entries named "a"/;
  refuses(`${commit(tree([FILE, 'a', blob], [FILE, 'a', blob]))}:refs/heads/main`, twice);
  refuses(`${commit(tree(['120000', 'a', blob], [FILE, 'a.c', blob], [TREE, 'a', inside]))}:refs/heads/main`, twice);
});

t.test('it is refused under any ref, at any depth, and in any commit', async (t) => {
  const { box, tree, commit, tip, refuses, blob, push } = forger(t);
  const bad = tree([TREE, 'deep', tree([FILE, '.git', blob])]);
  const good = box.git('work', 'rev-parse', 'HEAD^{tree}');
  refuses(`${commit(bad)}:refs/tags/v9`, /BADTREE/, 'a tag');
  refuses(`${bad}:refs/tags/tree`, /BADTREE/, 'a tag of a tree');
  refuses(`${commit(bad)}:refs/notes/x`, /BADTREE/, 'a ref that means nothing to CMS');
  refuses(`${commit(good, { parents: [commit(bad)] })}:refs/heads/main`, /BADTREE/, 'an earlier commit');
  refuses(`${commit(good, { parents: [tip, commit(bad)] })}:refs/heads/main`, /BADTREE/, 'a merged commit');
  push([`${commit(bad)}:refs/heads/bad`, `${commit(good)}:refs/heads/good`]);
  t.same(freshRefs(box).match(/(good|bad)$/gm), ['good'], 'a good branch beside it is taken');
});

t.test('a small tree that expands beyond the limits is refused within 64 MB of heap', async (t) => {
  const { tree, commit, refuses, blob, box } = forger(t);
  const bomb = (levels, width, stem) => {
    const names = Array.from({ length: width }, (_, index) => `${stem}${index}`);
    let below = [FILE, blob];
    for (let level = 0; level < levels; level++)
      below = [TREE, tree(...names.map((name) => [below[0], name, below[1]]))];
    return commit(below[1]);
  };
  const capped = { NODE_OPTIONS: '--max-old-space-size=64' };
  const billions = bomb(10, 10, 'd');
  refuses(`${billions}:refs/heads/main`, /TREELIMIT.*500000 files/, 'ten billion files', capped);
  refuses(`${billions}:refs/tags/bomb`, /TREELIMIT/, 'the same as a tag', capped);
  refuses(`${bomb(5, 10, 'n'.repeat(700))}:refs/heads/main`, /TREELIMIT.*MiB of paths/, 'long paths', capped);
  refuses(`${bomb(2, 1, 'n'.repeat(2000))}:refs/heads/main`, /TREELIMIT.*4000 bytes/, 'one long path', capped);
  box.git('work', 'update-index', '--add', '--cacheinfo', `${FILE},${blob},${'d/'.repeat(256)}f`);
  refuses(`${commit(box.git('work', 'write-tree'))}:refs/heads/main`, /TREELIMIT.*256 levels/, 'a deep path', capped);
});

t.test('an entry whose object is not of its kind is refused', async (t) => {
  const { tree, commit, tip, refuses, blob, box } = forger(t);
  const known = box.git('work', 'rev-parse', 'HEAD~2^{tree}');
  const good = box.git('work', 'rev-parse', 'HEAD^{tree}');
  for (const oid of [tree([FILE, 'inner', blob]), known, commit(good, { parents: [] })]) {
    const bad = commit(tree([FILE, 'file', oid]));
    refuses(`${bad}:refs/heads/main`, /./, `${oid} as a file`);
    refuses(`${commit(good, { parents: [tip, bad] })}:refs/heads/main`, /./, 'in a merged commit');
  }
});

t.test('a ref that no clone could store is refused', async (t) => {
  const { tip, refuses } = forger(t);
  refuses(`${tip}:refs/heads/main/below`, /REFCLASH/);
  refuses(`${tip}:refs/heads/variant`, /REFCLASH/);
  refuses(`${tip}:refs/lonely`, /ILLREF|funny/);
  refuses(`${tip}:refs/heads/${'n'.repeat(300)}`, /ILLREF/);
  refuses(`${tip}:refs/heads/${'n/'.repeat(2500)}x`, /ILLREF/);
});

t.test('a shallow history is refused, since the library could never serve it', async (t) => {
  const { box, url, directory } = newWorld(t);
  const before = stateOf(directory);
  box.sh(`git init -q other && cd other && git commit -q --allow-empty -m 1 && git commit -q --allow-empty -m 2
    git clone -q --depth 1 "file://$PWD" ../shallow`);
  t.match(box.attempt(`git -C shallow push ${url} main:refs/heads/cut`).stderr, /shallow update not allowed/);
  t.equal(stateOf(directory), before);
});

t.test('control characters forge no line, trailer or terminal sequence', async (t) => {
  const { box, cms, url, tree, commit, push, blob } = forger(t);
  const forged = 'x\x1b[2J\x9b2J\r\u202e\n\nCMS-Generation: FORGED.C(9)';
  const pushed = commit(tree([FILE, forged, blob]), { text: forged.replace('\n\n', '\n') });
  const { status, output } = push([`${pushed}:refs/heads/main`, `${pushed}:refs/heads/b\u009b\u202e`]);
  t.equal(status, 0);
  cms.add('c.txt', 'c\n', { remark: forged });
  cms.take('c.txt', { remark: forged });
  cms.createClass({ names: ['V2'], remark: forged });
  cms.insertGeneration({ elements: ['c.txt'], classes: ['V2'], remark: forged });
  box.sh(`git clone -q -n ${url} again && cd again && git reset -q && echo d > c.txt && git commit -qm d c.txt`);
  const shown = [
    output.match(/^remote:.*/gm).join('\n'),
    box.attempt('git -C again push', { env: { CMS_USER: 'bob' } }).output,
    box.sh('git -C again log -1 --format=%B origin/main; git -C again cat-file tag V2'),
    ...['history', 'element', 'generation/full', 'reservations', 'class/contents'].map((what) =>
      box.sh(`cms show ${what}`),
    ),
    box.sh('cms annotate/output=- c.txt; mkdir out; cd out; cms fetch "*.*" ""'),
  ];
  for (const text of shown) t.notMatch(text, /[\x00-\x08\x0b-\x1f\x80-\x9f\u202e]|^CMS-Generation: FORGED/m);
});

t.test('FETCH, RESERVE and reference copies never write through a symbolic link', async (t) => {
  const { box, url } = newWorld(t);
  box.sh(`mkdir outside copies desk && echo safe > outside/a.txt
    cms modify library/reference_copy="$PWD/copies" "" && cms modify element/reference_copy a.txt ""
    git clone -q ${url} work && cd work && ln -s ../outside dir && git add . && git commit -qm link && git push -q
    cd ../desk && cms fetch dir "" && cd ../work
    git rm -q dir && mkdir dir && echo evil > dir/a.txt && git add . && git commit -qm directory && git push -q`);
  for (const command of ['fetch', 'reserve']) {
    const { status, stderr } = box.attempt(`cms ${command} dir/a.txt ""`, { cwd: 'desk' });
    t.match([status, stderr], [2, /dir is a symbolic link/], command);
  }
  box.sh(`rm -rf copies/dir copies/a.txt && ln -s ../outside copies/dir && ln -s ../outside/a.txt copies/a.txt
    ln -s ../outside/a.txt desk/a.txt`);
  box.attempt('cd work && echo more | tee -a dir/a.txt >> a.txt && git commit -qam more && git push');
  box.sh('cms fetch a.txt ""', { cwd: 'desk' });
  t.equal(box.read('copies/a.txt'), box.read('work/a.txt'));
  t.equal(box.sh('ls outside; cat outside/*'), 'a.txt\nsafe');
});
