import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { readCheckpoint, writeCheckpoint } from '../../dist/lib/bridge/view/checkpoint.js';
import { currentCheckpoint, updateView } from '../../dist/lib/bridge/view/view.js';
import { freshRefs, newWorld, withStore } from './world.mjs';

function flip(file, at) {
  const bytes = fs.readFileSync(file);
  bytes[at ?? bytes.length >> 1] ^= 1;
  fs.writeFileSync(file, bytes.length > 0 ? bytes : 'x');
}

function replaceWith(make) {
  return (file) => {
    fs.rmSync(file, { recursive: true });
    make(file);
  };
}

const HARMS = {
  deleted: fs.rmSync,
  emptied: (file) => fs.truncateSync(file),
  changed: flip,
  'changed under its old time': (file, box) => {
    box.must('touch', ['-r', file, box.at('.tmp/time')]);
    flip(file);
    box.must('touch', ['-r', box.at('.tmp/time'), file]);
  },
  'turned into a directory': replaceWith((file) => fs.mkdirSync(path.join(file, 'x'), { recursive: true })),
};

/** A world whose view has been built. `check` brings it up to date as the helper does, and asks Git about it. */
function viewed(t) {
  const world = newWorld(t);
  const { box, directory } = world;
  const view = box.at('view');
  const update = () => withStore(directory, (store) => currentCheckpoint(store, view) ?? updateView(store, view));
  const script = 'git fsck --strict --no-dangling && git show-ref --head && git rev-list --all --objects | sort';
  const served = () => (update(), box.sh(script, { cwd: view, env: { GIT_DIR: '.' } }));
  return { ...world, view, served, good: served() };
}

for (const [name, harm] of Object.entries(HARMS)) {
  t.test(`the view heals with any one file ${name}`, async (t) => {
    const { box, view, served, good } = viewed(t);
    const files = fs
      .readdirSync(view, { recursive: true })
      .filter((file) => fs.statSync(path.join(view, file)).isFile());
    t.equal(files.length, 8);
    for (const file of files) {
      harm(path.join(view, file), box);
      t.equal(served(), good, file);
    }
    t.equal(withStore(box.at('lib'), (store) => updateView(store, view)).refs.length, 3, 'its lock works');
  });
}

t.test('the view heals when a directory of it is deleted or turned into a file', async (t) => {
  const { view, served, good } = viewed(t);
  for (const directory of ['.', 'objects', 'objects/pack', 'refs']) {
    for (const make of [() => {}, (file) => fs.writeFileSync(file, '')]) {
      replaceWith(make)(path.join(view, directory));
      t.equal(served(), good, directory);
    }
  }
});

t.test('what Git would obey is cleared out of the view', async (t) => {
  const { box, view, served, good } = viewed(t);
  const [tip, parent] = box.git(view, 'rev-parse', 'main', 'main~').split('\n');
  const strays = {
    shallow: tip,
    'info/grafts': tip,
    'refs/heads/main': parent,
    'objects/info/alternates': '/nowhere',
    commondir: '/nowhere',
  };
  for (const [file, text] of Object.entries(strays)) {
    box.write(path.join(view, file), `${text}\n`);
    t.equal(served(), good, file);
    t.notOk(fs.existsSync(path.join(view, file)));
  }
});

/** Damage that no time shows, as from a failing disk or a power loss. */
function rot(view, suffix, change) {
  const checkpoint = readCheckpoint(view);
  const file = path.join(view, 'objects/pack', `${checkpoint.packs.at(-1)}.${suffix}`);
  fs.writeFileSync(file, change(fs.readFileSync(file)));
  writeCheckpoint(view, checkpoint);
}

const ROT = {
  'a pack of zeros': ['pack', (bytes) => bytes.fill(0)],
  'an index of zeros': ['idx', (bytes) => bytes.fill(0)],
  'a changed byte in a content': ['pack', (bytes) => bytes.fill(bytes[60] ^ 1, 60, 61)],
};

for (const [name, [suffix, change]] of Object.entries(ROT)) {
  t.test(`${name} that no time shows is never served, and heals`, async (t) => {
    const { box, url, view } = newWorld(t);
    box.sh(`git clone -q ${url} first`);

    rot(view(), suffix, change);
    box.sh(`git clone -q --mirror ${url} whole && git -C whole fsck --strict`);
    t.equal(box.git('whole', 'show-ref'), freshRefs(box), 'a clone');

    rot(view(), suffix, change);
    box.sh(`git clone -q --depth 9 ${url} shallow`);
    t.equal(box.git('shallow', 'rev-parse', 'HEAD'), box.git('first', 'rev-parse', 'HEAD'), 'a fetch');

    rot(view(), suffix, change);
    box.sh('cd first && echo more >> a.txt && git commit -qam more');
    box.sh('git -C first push -q');
    t.equal(box.sh('cms fetch/nolog/output=- a.txt ""'), box.read('first/a.txt').trimEnd(), 'a push');
  });
}

t.test('in a large view such damage fails a fetch until a clone or the next reading finds it', async (t) => {
  const { box, cms, url, view } = newWorld(t);
  cms.createElement({ files: [{ name: 'noise.bin', content: randomBytes(2 << 20) }] });
  const fetch = () => box.attempt(`rm -rf part && git clone -q --depth 9 ${url} part`).status;
  const harm = () => rot(view(), 'pack', (bytes) => bytes.fill(0, 1 << 20, (1 << 20) + 64));
  t.equal(fetch(), 0);
  harm();
  t.not(fetch(), 0);
  fs.utimesSync(path.join(view(), 'lock'), 0, 0);
  t.equal(fetch(), 0);
  harm();
  t.equal(box.attempt(`git clone -q ${url} whole && git -C whole fsck --strict`).status, 0);
});

t.test('many small updates leave few packs, and the same objects', async (t) => {
  const { box, cms, view, served, directory } = viewed(t);
  for (let round = 0; round < 20; round++) {
    cms.change('b.txt', `${round}\n`);
    withStore(directory, (store) => updateView(store, view));
  }
  const stepwise = served();
  t.ok(readCheckpoint(view).packs.length <= 12);
  fs.rmSync(box.at('view'), { recursive: true });
  t.equal(stepwise, served());
});
