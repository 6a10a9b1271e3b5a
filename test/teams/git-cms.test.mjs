// init, status, reserve and unreserve.
import fs from 'node:fs';
import t from 'tap';
import { team } from './team.mjs';

t.test('init makes a library that takes any branch and path, and refuses a directory in use', async (t) => {
  const { person, box } = team(t);
  const bob = person('bob');
  t.match(bob.attempt('git cms init ../new/lib -m "for Git"').stdout, 'CMS Library ~/new/lib created');
  bob.sh('git clone -q cms::../new/lib . 2>&1');
  t.match(bob.sh('git cms status'), 'The library has no branch main yet');
  bob.commit('a b+c.tar.gz');
  t.match(bob.attempt('git push origin main main:long_name').stderr, /C\.TAR\.GZ created[^]*variant LONG_NAME/);
  t.match(bob.attempt('git cms init ../new/lib'), { status: 1, stderr: /is a CMS library already/ });
  const { mode } = fs.statSync(box.at('bob'));
  t.match(bob.attempt('git cms init --shared .'), { status: 1, stderr: /is not empty/ });
  t.equal(fs.statSync(box.at('bob')).mode, mode);
});

t.test('status tells who has what, what that blocks, pending reviews and how far behind', async (t) => {
  const { clone, cms, replace } = team(t, {
    files: { 'a.c': 'a', 'b.c': 'b', 'src/é.c': 'c', 'd.c': 'd', 'e.c': 'e' },
  });
  const bob = clone('bob');
  t.equal(
    bob.attempt('git cms status').output,
    'Library ~/srv/lib, as BOB\nYou are up to date with main.\nNothing is reserved.\n',
  );
  cms('carol', 'modifyElement', { elements: ['e.c'], review: true });
  replace('carol', 'e.c', 'e2');
  cms('carol', 'reserve', { elements: ['a.c', 'd.c'], remark: 'red \x1b[31m' });
  cms('dave', 'reserve', { elements: ['src/é.c'], remark: 'mine', concurrent: false });
  bob.commit('a.c');
  bob.sh('git revert --no-edit HEAD && git cms reserve b.c -m tidy && echo more | tee -a b.c >> src/é.c');
  t.same(bob.attempt('cd src && git cms status').output.split('\n'), [
    'Library ~/srv/lib, as BOB',
    'You are 1 commit behind main, and have 2 commits to push: use "git pull".',
    '',
    'Reserved by you:',
    '  b.c  B.C(1)  BOB  <time>  "tidy"',
    '',
    'Reserved by others:',
    '  a.c      A.C(1)  CAROL  <time>  "red \\x1b[31m"',
    '  d.c      D.C(1)  CAROL  <time>  "red \\x1b[31m"',
    '  src/é.c  É.C(1)  DAVE   <time>  "mine"',
    '',
    'Your changes that are blocked:',
    '  a.c      unpushed     reserved by CAROL  ("git push -o concurrent" goes past it)',
    '  src/é.c  uncommitted  reserved by DAVE   (exclusive)',
    '',
    'Reviews pending:',
    '  e.c  E.C(2)  CAROL  <time>  "from CMS"',
    '',
  ]);
  bob.sh('git pull -q --no-edit');
  t.match(bob.json('status'), { user: 'BOB', branch: 'main', ahead: 3, behind: 0, reviews: [{ element: 'E.C' }] });
  const blocked = (options) => bob.json(`status ${options}`).blocked.map(({ path }) => path);
  t.same(blocked(''), ['a.c', 'src/é.c']);
  t.same(blocked('--branch topic'), ['src/é.c'], 'a new branch is a line of its own');
});

t.test('reserve leaves the working file alone, and the push that changes the file ends the reservation', async (t) => {
  const { clone, box, history, reservations } = team(t);
  const bob = clone('bob');
  box.write('bob/src/c.c', 'my edit\n');
  const { mtimeMs, ino } = fs.statSync(box.at('bob/src/c.c'));
  bob.sh('cd src && git cms reserve c.c ../a.c -m "two files"');
  t.match(fs.statSync(box.at('bob/src/c.c')), { mtimeMs, ino });
  t.equal(bob.sh('git status --porcelain'), ' M src/c.c');
  t.match(bob.attempt('git cms reserve a.c'), { status: 0, stdout: /you have A.C\(1\) reserved already/ });
  t.same(reservations(), ['A.C(1) BOB', 'C.C(1) BOB']);
  bob.sh('git commit -qam edit && git push -q');
  t.same(reservations(), ['A.C(1) BOB']);
  t.same(history(3), ['BOB RESERVE C.C(1) "two files"', 'BOB RESERVE A.C(1) "two files"', 'BOB REPLACE C.C(2) "edit"']);
});

t.test('reserve takes the generation that the branch builds on', async (t) => {
  const { clone, replace, reservations } = team(t);
  replace('carol', 'a.c', 'variant\n', { variant: 'V' });
  const bob = clone('bob');
  replace('carol', 'b.c', 'b2\n');
  t.match(bob.attempt('git cms reserve b.c'), { status: 0, stderr: /BEHIND, your branch has B.C\(1\).* on to 2/ });
  t.same(reservations(), ['B.C(1) BOB']);
  bob.commit('src/c.c');
  bob.sh('git cms unreserve b.c && git pull -q --no-edit && git cms reserve b.c');
  t.same(reservations(), ['B.C(2) BOB'], 'after a pull that merged');
  bob.sh('git switch -q variant/V && git cms reserve a.c');
  t.same(reservations(), ['A.C(1V1) BOB', 'B.C(2) BOB']);
  bob.commit('a.c');
  bob.sh('git push -q');
  t.same(reservations(), ['B.C(2) BOB']);
});

t.test('reserve takes directories, patterns and odd names, and says what it cannot reserve', async (t) => {
  const { clone, cms, reservations } = team(t);
  const bob = clone('bob');
  bob.commit('*.c');
  bob.sh('git push -q && echo new > src/new.c && git add src');
  bob.sh("git cms reserve -q src '*.c'");
  t.equal(reservations().length, 2, 'a file named like a pattern is only itself');
  bob.sh('git cms unreserve :/');
  t.same(reservations(), []);
  t.match(bob.attempt('git cms reserve src/new.c'), { status: 1, stderr: /src\/new.c is no file of the library/ });
  t.match(bob.attempt('git cms reserve ../x'), { status: 1, stderr: /outside the clone/ });

  cms('carol', 'reserve', { elements: ['a.c'], remark: 'first' });
  t.match(bob.attempt("git cms reserve '[ab].c'"), {
    status: 1,
    stderr: /CAROL.*"first"[^]*nothing was reserved[^]*--yes/,
  });
  t.match(bob.attempt('git cms unreserve a.c'), { status: 1, stderr: /A.C is not reserved by you/ });
  t.same(reservations(), ['A.C(1) CAROL']);
  bob.sh('git cms reserve --yes a.c && git cms reserve --exclusive B.C');
  t.throws(() => cms('carol', 'reserve', { elements: ['b.c'] }), /NOCONRES/);
  bob.sh('git cms unreserve a.c');
  t.same(reservations(), ['A.C(1) CAROL', 'B.C(1) BOB']);
});

t.test('the library is the CMS remote, whatever its name', async (t) => {
  const { person, directory } = team(t);
  const bob = person('bob');
  t.match(bob.attempt('git cms status'), { status: 1, stderr: /not the work tree/ });
  bob.sh('git init -q . && git remote add origin ../elsewhere.git');
  t.match(bob.attempt('git cms status'), { status: 1, stderr: /there is no CMS remote here/ });
  t.match(bob.attempt('git cms status -r origin'), { status: 1, stderr: /origin is not a CMS library/ });
  t.match(bob.json(`status -r ${directory}`), { library: directory, behind: 1 });
  bob.sh('git remote add vms ../srv/lib && git config remote.vms.vcs cms && mkdir deep');
  t.match(bob.attempt('cd deep && git cms status').stdout, 'Library ~/srv/lib');
});
