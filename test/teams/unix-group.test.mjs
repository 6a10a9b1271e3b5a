// Two Unix users, who exist only as numbers, share a library through their group.
import fs from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { root, sandbox } from '../support/sandbox.mjs';

const [ANN, BOB, OUTSIDER, TEAM] = [61_001, 61_002, 61_003, 61_000];

function isPublic(file) {
  return (fs.statSync(file).mode & 0o001) !== 0 && (file === path.dirname(file) || isPublic(path.dirname(file)));
}

const programs = [path.join(root, 'dist'), path.join(root, 'node_modules'), process.execPath];
const skip =
  (process.getuid() !== 0 && 'only root can act as other users') ||
  (!programs.every((file) => isPublic(fs.realpathSync(file))) && 'other users cannot read this checkout');

t.test('a group shares a library and its reference copies', { skip }, async (t) => {
  const box = sandbox(t);
  fs.chmodSync(box.dir, 0o755);
  fs.chmodSync(box.at('.tmp'), 0o1777);
  function directory(name, uid, mode) {
    fs.mkdirSync(box.at(name));
    fs.chownSync(box.at(name), uid, TEAM);
    fs.chmodSync(box.at(name), mode);
  }
  function user(name, uid, gid) {
    directory(name, uid, 0o700);
    const env = {
      CMS_USER: name,
      CMS_LIB: box.at('lib'),
      HOME: box.at(name),
      XDG_CACHE_HOME: '',
      GIT_CONFIG_GLOBAL: box.at('.home/.gitconfig'),
    };
    return (script) => box.attempt(`umask 022; ${script}`, { cwd: name, env, uid, gid });
  }
  const [ann, bob, outsider] = [user('ann', ANN, TEAM), user('bob', BOB, TEAM), user('outsider', OUTSIDER, OUTSIDER)];
  const quietly = (result, what) => t.same([result.status, result.stderr], [0, ''], what);
  const change = (text) =>
    `mkdir -p src && echo ${text} >> src/a.c && git add . && git commit -qm ${text} && git push -q origin main`;
  directory('lib', ANN, 0o755);
  directory('copies', ANN, 0o2775);

  quietly(ann('git cms init --shared "$CMS_LIB" && cms modify library --reference_copy=../copies ""'), 'init');
  quietly(
    ann(`git init -q work && cd work && git remote add origin "cms::$CMS_LIB" && ${change('ann')}`),
    'first push',
  );
  quietly(bob(`git clone -q "cms::$CMS_LIB" work && cd work && ${change('bob')}`), 'no safe.directory is needed');
  t.equal(box.read('copies/src/a.c'), 'ann\nbob\n');
  quietly(bob('cd work && git cms reserve src/a.c'), 'reserve');
  t.match(ann(`cd work && git pull -q origin main && ${change('again')}`).stderr, /reserved by BOB/);

  quietly(outsider('git clone -q "cms::$CMS_LIB" work'), 'someone who may only read can clone');
  t.match(outsider(`cd work && echo x > b.c && git add . && git commit -qm x && git push`), {
    status: 1,
    stderr: /cannot be written/,
  });
  t.same(fs.readdirSync(box.at('lib')), ['00CMS.DB']);
});
