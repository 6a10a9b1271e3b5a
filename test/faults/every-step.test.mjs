// A fault at the first step, then at the second, and so on until the command gets through. Each try is the retry of
// the one before, on whatever that left behind.
import { arm } from './steps.cjs';
import fs from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { applyPush } from '../../dist/lib/bridge/push/apply-push.js';
import { writeRepository } from '../../dist/lib/bridge/view/checkpoint.js';
import { updateView } from '../../dist/lib/bridge/view/view.js';
import { Session } from '../../dist/lib/engine/core/session.js';
import { convertLibrary, Library } from '../../dist/lib/index.js';
import { backUp } from '../../dist/lib/store/backup.js';
import { root, sandbox } from '../support/sandbox.mjs';
import { freshRefs, newWorld, stateOf, withStore } from './world.mjs';

const STEPS = path.join(root, 'test/faults/steps.cjs');
const DEMO = path.join(root, 'fixtures/vms/demo');

/** Tries in this process, where `work` tells whether it was reported as done. */
const failing = (work) => async (at) => {
  let done = false;
  const struck = await arm(at, 'error', async () => {
    try {
      done = (await work()) !== false;
    } catch (error) {
      if (!error.syscall && (!error.ident || error.ident === 'BADLIB')) throw error;
    }
  });
  return { struck, done };
};

/** Tries a command line, in which one of our programs is sent SIGKILL or meets an error. */
const spawning = (box, kind, program, command) => (at) => {
  const log = box.at('.tmp/struck');
  fs.writeFileSync(log, '');
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(STEPS)}`, FAULT: JSON.stringify({ program, at, kind, log }) };
  const { status, output } = box.attempt(command, { env });
  if (/-BUG|-BADLIB|\n +at /.test(output)) throw new Error(`step ${at}: ${output}`);
  return { struck: fs.readFileSync(log, 'utf8'), done: status === 0 };
};

/** Every try must leave the old state or the new, and the new if it was reported as done. */
async function sweep(t, attempt, { state, reset, atLeast }) {
  const before = state();
  t.ok((await attempt(0)).done, 'it works without a fault');
  const after = state();
  t.not(after, before);
  reset();
  const wrong = [];
  for (let at = 1; ; at++) {
    const { struck, done } = await attempt(at);
    const now = state();
    if (now !== after && (done || now !== before)) wrong.push({ at, struck, done, now });
    if (!struck) {
      t.ok(done, 'the last retry succeeds');
      t.ok(at > atLeast, `${at - 1} steps`);
      return t.same(wrong, []);
    }
    if (now === after) reset();
  }
}

function replacing(t) {
  const world = newWorld(t);
  const { box, cms, directory } = world;
  cms.take('a.txt');
  cms.take('b.txt');
  const restore = world.remember();
  const before = stateOf(directory);
  const inputs = ['a.txt', 'b.txt'];
  const reset = () => {
    restore();
    for (const name of inputs) box.write(name, `new ${name}\n`);
  };
  reset();
  const state = () => {
    const now = stateOf(directory);
    return now === before && !inputs.every(box.exists) ? 'an input file is lost' : now;
  };
  return { box, state, reset, atLeast: 5 };
}

for (const kind of ['kill', 'full']) {
  t.test(`REPLACE of two elements: ${kind}`, async (t) => {
    const setting = replacing(t);
    await sweep(t, spawning(setting.box, kind, 'cms', 'cms replace a.txt,b.txt both'), setting);
  });
}

/** The calls that SQLite itself makes within a commit are out of a preload's reach. */
for (const [call, fault, stride] of [
  ['pwrite64', 'signal=KILL', 7],
  ['pwrite64', 'error=ENOSPC', 9],
  ['fsync', 'signal=KILL', 1],
  ['fsync', 'error=EIO', 1],
]) {
  t.test(`REPLACE, within SQLite's commit: ${fault} in ${call}`, async (t) => {
    const setting = replacing(t);
    const { box } = setting;
    if (box.attempt('strace -o /dev/null true').status !== 0) return t.pass('needs strace', { skip: true });
    const attempt = (at) => {
      const inject = at > 0 ? `-e inject=${call}:${fault}:when=${at * stride}` : '';
      const { status } = box.attempt(`strace -o .tmp/trace -e trace=${call} ${inject} cms replace a.txt,b.txt both`);
      return { struck: /INJECTED|killed by SIGKILL/.test(box.read('.tmp/trace')), done: status === 0 };
    };
    await sweep(t, attempt, { ...setting, atLeast: 3 });
  });
}

function pushing(t) {
  const world = newWorld(t);
  const { box, url, directory } = world;
  box.sh(`git clone -q ${url} work && cd work && echo more >> a.txt && git commit -qam one
    mkdir src && echo new > src/c.txt && git rm -q b.txt && git add . && git commit -qm two && git tag -am v2 v2`);
  return { ...world, state: () => stateOf(directory), reset: world.remember(), atLeast: 5 };
}

for (const program of ['git-remote-cms', 'proc-receive']) {
  t.test(`a push, with ${program} killed`, async (t) => {
    const setting = pushing(t);
    const { box, url } = setting;
    await sweep(t, spawning(box, 'kill', program, `git -C work push ${url} main v2`), setting);
    t.match(freshRefs(box), `${box.git('work', 'rev-parse', 'main')} refs/heads/main`);
    t.same(fs.readdirSync(path.dirname(setting.view())), ['view'], 'what the killed pushes left is gone');
  });
}

t.test('a push: error', async (t) => {
  const setting = pushing(t);
  const { box, directory } = setting;
  const [view, repository] = [setting.view(), box.at('received')];
  const checkpoint = withStore(directory, (store) => updateView(store, view));
  writeRepository(repository, checkpoint);
  box.write('received/objects/info/alternates', `${view}/objects\n`);
  box.sh('mkdir received/objects/pack; echo v2 | git -C work pack-objects -q --revs ../received/objects/pack/pack');
  const [from, to, tag] = box.git('work', 'rev-parse', 'origin/main', 'main', 'v2').split('\n');
  const updates = [
    { name: 'refs/heads/main', from, to },
    { name: 'refs/tags/v2', to: tag },
  ];
  const push = () => {
    const session = Session.open(directory);
    const { outcomes } = applyPush(session, { repository, view, updates, maxMessages: 0 });
    session.close();
    return outcomes.some((outcome) => outcome.tally);
  };
  await sweep(t, failing(push), { ...setting, atLeast: 40 });
});

/** What is in a directory that is to get a library. */
const libraryIn = (directory) => () => {
  try {
    return stateOf(directory);
  } catch (error) {
    if (error.ident !== 'NOTCMSLIB') throw error;
    return 'no library';
  }
};

const MAKERS = {
  conversion: ['cms', `cms convert library ${DEMO} new`, (target) => convertLibrary(DEMO, target)],
  'CREATE LIBRARY': [
    'cms',
    'mkdir -p new; cms create library new ""',
    (target) => Library.create(target, { createDirectory: true }).close(),
  ],
  backup: [
    'git-cms',
    'git cms backup lib new',
    (target) => withStore(path.join(target, '../lib'), (store) => backUp(store, target)),
  ],
};

for (const [name, [program, command, make]] of Object.entries(MAKERS)) {
  for (const kind of ['kill', 'error']) {
    t.test(`${name}: ${kind}`, async (t) => {
      const box = name === 'backup' ? newWorld(t).box : sandbox(t);
      const target = box.at('new');
      const attempt = kind === 'kill' ? spawning(box, kind, program, command) : failing(() => make(target));
      const reset = () => fs.rmSync(target, { recursive: true });
      await sweep(t, attempt, { state: libraryIn(target), reset, atLeast: 4 });
      t.same(fs.readdirSync(target), ['00CMS.DB']);
    });
  }
}

for (const kind of ['kill', 'error']) {
  t.test(`a view update: ${kind}`, async (t) => {
    const { box, cms, url, directory, view } = newWorld(t);
    box.sh(`git ls-remote ${url}`);
    const update = () => withStore(directory, (store) => updateView(store, view()));
    const attempt = kind === 'kill' ? spawning(box, kind, 'git-remote-cms', `git ls-remote ${url}`) : failing(update);
    let at = 0;
    for (let struck = true; struck;) {
      cms.change('b.txt', `${++at}\n`);
      ({ struck } = await attempt(at));
      update();
      const served = box.sh('git fsck --strict --no-dangling && git show-ref', { cwd: view() });
      t.equal(served, freshRefs(box), `after step ${at}`);
    }
    t.ok(at > 15);
  });
}
