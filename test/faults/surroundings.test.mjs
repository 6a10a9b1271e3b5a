// A full disk, missing permissions, a closed pipe, and a Git that is too old.
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import t from 'tap';
import { freshRefs, newWorld, stateOf } from './world.mjs';

const NOBODY = 65534;

/** Runs scripts as a user whom permissions bind: for root, that takes another account. Nothing if there is none. */
function unprivileged(box) {
  const ids = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  if (ids.uid) box.must('chown', ['-R', `${NOBODY}:${NOBODY}`, box.dir]);
  const attempt = (script, options) => box.attempt(script, { ...ids, ...options });
  return attempt('cms --version').status === 0 ? attempt : undefined;
}

const NO_USER = ['needs an unprivileged user who can read the checkout', { skip: true }];

t.test('a read-only library can be read in every way, and refuses changes', async (t) => {
  const { box, url, file } = newWorld(t);
  const attempt = unprivileged(box);
  if (!attempt) return t.pass(...NO_USER);
  const bytes = fs.readFileSync(file);
  for (const mode of ['a-w lib/00CMS.DB', 'a-w lib']) {
    box.sh(`chmod -R u+w lib && chmod ${mode} && rm -rf work copy a.txt`);
    const reading = attempt(`git clone -q ${url} work && git -C work pull -q && git -C work commit -q --allow-empty -m x
      cms fetch a.txt "" && cms show history && cms verify && git cms backup lib copy`);
    t.match(reading, { status: 0, stderr: /^$/ }, mode);
    for (const command of ['cms reserve b.txt ""', 'git -C work push']) {
      const { status, stderr } = attempt(command);
      t.not(status, 0);
      t.match(stderr, /NOPRIV, .*00CMS.DB cannot be written; nothing was changed/, command);
    }
  }
  box.sh('chmod -R u+w lib');
  t.ok(bytes.equals(fs.readFileSync(file)));
  t.notOk(box.exists('b.txt'));
});

t.test('a reader who cannot undo a killed command is told who can', async (t) => {
  const { box, cms, directory } = newWorld(t);
  cms.close();
  const before = stateOf(directory);
  const killed = `const store = require(process.argv[1]).Store.open('lib');
    store.database.exec('PRAGMA cache_size = 1; BEGIN; DELETE FROM journal; DELETE FROM objects; UPDATE history SET remark = zeroblob(99999)');
    process.kill(process.pid, 'SIGKILL');`;
  box.run(process.execPath, ['-e', killed, new URL('../../dist/lib/store/store.js', import.meta.url).pathname]);
  const attempt = unprivileged(box);
  if (!attempt) return t.pass(...NO_USER);
  box.sh('chmod -R a-w lib');
  t.match(attempt('cms show element').stderr, /cut short.*\n.*a user who may write the library/);
  box.sh('chmod -R u+w lib');
  t.equal(attempt('cms show element').status, 0);
  t.equal(stateOf(directory), before);
});

t.test('without a cache that can be written, Git warns and works', async (t) => {
  const { box, url, view } = newWorld(t);
  box.sh(`git clone -q ${url} work`);
  const attempt = unprivileged(box);
  if (!attempt) return t.pass(...NO_USER);
  const job = 'rm -rf new && git clone -q "$0" new && cd new && date >> a.txt && git commit -qam more && git push -q';
  for (const harm of ['chmod -R a-w .cache', `chmod a-w ${view()}/objects/pack`, 'rm -r .cache; touch .cache']) {
    box.sh(harm);
    t.match(attempt(job.replace('$0', url)), { status: 0, stderr: /W-NOCACHE[^]*XDG_CACHE_HOME/ }, harm);
    t.match(freshRefs(box), attempt('git -C new rev-parse HEAD').stdout.trim());
    box.sh('chmod -R u+w .cache');
  }
  t.same(fs.readdirSync(box.at('.tmp')), [], 'nothing is left behind');
});

t.test('past a limit on file size nothing changes, and the retry succeeds', async (t) => {
  const { box, directory } = newWorld(t);
  const before = stateOf(directory);
  box.write('noise.bin', randomBytes(1 << 20));
  const { status, stderr } = box.attempt('ulimit -f 500; cms create element noise.bin ""');
  t.match([status, stderr], [4, /IOERROR.*\n.*free space and your quota/]);
  t.equal(stateOf(directory), before);
  box.sh('cms create element noise.bin ""');
  t.match(box.attempt('ulimit -f 500; cms fetch noise.bin ""').stderr, /DISKFULL/);
  t.same(
    fs.readdirSync(box.dir).filter((name) => /noise|\.tmp./.test(name)),
    [],
    'no part of the file is left',
  );
});

t.test('a full disk under the library, the cache or a backup', async (t) => {
  const { box, url } = newWorld(t);
  fs.mkdirSync(box.at('small'));
  const mount = 'mount -t tmpfs -o size=1m tmpfs small';
  if (os.platform() !== 'linux' || box.attempt(mount).status !== 0) return t.pass('needs to mount', { skip: true });
  try {
    const full = (command, env) => {
      const { status, stderr } = box.attempt(command, { env });
      t.not(status, 0);
      t.match(stderr, /DISKFULL[^]*free some space/, command);
    };
    box.sh(`cp -R lib small/lib && git clone -q cms::$PWD/small/lib work && head -c 1500000 /dev/urandom > work/n.bin
      cd work && git add . && git commit -qm noise`);
    const before = stateOf(box.at('small/lib'));
    full('git -C work push');
    full('cd work && cms create element n.bin ""', { CMS_LIB: box.at('small/lib') });
    t.equal(stateOf(box.at('small/lib')), before);
    box.sh(`test -e work/n.bin && git -C work push -q ${url}`);
    const cache = { XDG_CACHE_HOME: box.at('small/cache') };
    full(`git clone ${url} again`, cache);
    full('git cms backup lib small/copy');
    t.same(fs.readdirSync(box.at('small/copy')), []);
    box.sh('mount -o remount,size=16m small');
    box.sh(`git -C work push -q && git clone -q ${url} again && git cms backup lib small/copy`, { env: cache });
    t.equal(freshRefs(box, box.at('small/lib')), freshRefs(box, box.at('small/copy')));
  } finally {
    box.sh('umount --lazy small');
  }
});

t.test('a closed pipe ends the output, and neither breaks nor repeats a command', async (t) => {
  const { box, cms, url } = newWorld(t);
  cms.add('long.txt', 'line\n'.repeat(100_000));
  const closed = (command) => box.attempt(`{ sleep 0.2; ${command}; } | true`).stderr;
  for (const command of ['cms fetch/output=- long.txt ""', 'cms help', 'git-cms --help', `git ls-remote ${url}`]) {
    t.notMatch(closed(command), /EPIPE|BUG|\n +at /, command);
  }
  closed('echo c > c.txt; cms create element c.txt "" 2>&1');
  t.equal(cms.text('c.txt'), 'c\n');
  t.notOk(box.exists('c.txt'));
  t.equal(closed(`printf 'capabilities\\nconnect git-upload-pack\\n' | git-remote-cms origin lib`), '');
  if (!fs.existsSync('/dev/full')) return;
  t.match(box.attempt('cms fetch/output=- long.txt "" > /dev/full'), { status: 2, stderr: /DISKFULL/ });
});

t.test('a Git that is too old is named, with the one that is needed', async (t) => {
  const { box, url, directory } = newWorld(t);
  const before = stateOf(directory);
  const git = box.sh('command -v git');
  box.sh(`git clone -q ${url} work && git -C work commit -q --allow-empty -m x`);
  // Git puts its own directory first on the helper's PATH, so the helper is what changes it.
  const pretend = (version) => {
    box.write('old/git', `#!/bin/sh\n[ "$1" = --version ] && echo "git version ${version}" || exec "${git}" "$@"\n`);
    box.write(
      'old/git-remote-cms',
      `#!/bin/sh\nPATH="${box.at('old')}:$PATH" exec "${box.at('.bin/git-remote-cms')}" "$@"\n`,
    );
    box.sh('chmod +x old/*');
    return (command) => box.attempt(`PATH="$PWD/old:$PATH"; ${command}`);
  };
  const tooOld = /OLDGIT, Git 2.28.0 is too old\n.*install Git 2.32 or later/;
  t.match(pretend('2.28.0')('git -C work push').stderr, tooOld, 'a push, where the view is built');
  t.equal(stateOf(directory), before);
  t.match(pretend('2.28.0')(`rm -r .cache; git clone ${url} new`).stderr, tooOld, 'a clone');
  for (const version of ['2.32.0', '2.39.3 (Apple Git-146)', '3.0.0']) {
    t.equal(pretend(version)(`rm -rf .cache; git ls-remote ${url}`).status, 0, version);
  }
});
