// A push obeys the library.
import fs from 'node:fs';
import t from 'tap';
import { root } from '../support/sandbox.mjs';
import { team } from './team.mjs';

/** Pushes, and checks that the library refuses for this reason and is left as it was. */
function refused(t, { libraryBytes }, user, command, reason) {
  const before = libraryBytes();
  const { status, stderr } = user.attempt(command);
  t.equal(status, 1, command);
  t.match(stderr, reason);
  t.ok(libraryBytes().equals(before), 'nothing changed');
}

const acl = (type, name, entries) => ({ type, objects: [name], acl: entries, new: true });
const allBut = (user, allowed, all) => `((id=${user},access=${allowed}),(id=*,access=${all}+control))`;

t.test("another user's reservation refuses a push, until it is ended", async (t) => {
  const world = team(t);
  const bob = world.clone('bob');
  world.cms('carol', 'reserve', { elements: ['a.c'], remark: 'menu work' });
  bob.commit('b.c');
  bob.commit('a.c');
  refused(t, world, bob, 'git push', 'a.c (element A.C) is reserved by CAROL since <time> ("menu work")');
  world.cms('carol', 'unreserve', { elements: ['a.c'] });
  t.match(bob.attempt('git push').stderr, /generation 2 of element B.C created[^]*generation 2 of element A.C created/);
  t.same(world.history(2), ['BOB RESERVE A.C(1) "change a.c"', 'BOB REPLACE A.C(2) "change a.c"']);
});

t.test('deleting or renaming a reserved file is refused too', async (t) => {
  const world = team(t);
  const bob = world.clone('bob');
  world.cms('carol', 'reserve', { elements: ['a.c'] });
  refused(t, world, bob, 'git mv a.c z.c && git commit -qm move && git push', /reserved by CAROL/);
  refused(
    t,
    world,
    bob,
    'git reset -q --hard @{u} && git rm -q a.c && git commit -qm rm && git push',
    /reserved by CAROL/,
  );
});

t.test(
  '-o concurrent goes past it as an unusual event, and the holder must then make a variant or merge',
  async (t) => {
    const world = team(t);
    const bob = world.clone('bob');
    const carol = world.person('carol', { CMS_USER: 'carol', CMS_LIB: world.directory });
    carol.sh('cms reserve a.c "mine" && echo carol >> a.c');
    bob.commit('a.c');
    t.match(bob.attempt('git push -q -o concurrent'), { status: 0, stderr: /W-CONCURRENT.*CAROL/ });
    t.equal(world.history(1)[0], '*BOB REPLACE A.C(2) "change a.c"');
    const late = carol.attempt('cms replace a.c "late" --yes');
    t.match(late, { status: 2, stderr: /VARIANT/i });
    t.match(late.stderr, /merge/i);
    t.match(carol.sh('cms replace/variant=c a.c "late" --yes'), /generation 1C1/);
  },
);

t.test('a concurrent reservation holds only its line, and an exclusive one every line', async (t) => {
  const world = team(t);
  const bob = world.clone('bob');
  world.cms('carol', 'reserve', { elements: ['a.c'] });
  world.cms('carol', 'reserve', { elements: ['b.c'], concurrent: false });
  bob.sh('git switch -qc topic');
  bob.commit('a.c');
  t.match(bob.attempt('git push origin topic'), { status: 0, stderr: /generation 1TOPIC1 of element A.C/ });
  bob.commit('b.c');
  refused(t, world, bob, 'git push -o concurrent origin topic', /allows no concurrent change/);
  refused(t, world, bob, 'git push -o concurent origin topic', /"concurent" is no push option/);
});

t.test('the review attribute marks pushed generations as pending', async (t) => {
  const world = team(t);
  const bob = world.clone('bob');
  world.cms('carol', 'modifyElement', { elements: ['a.c'], review: true });
  bob.commit('a.c');
  bob.commit('b.c');
  t.match(bob.attempt('git push').stderr, 'generation 2 of element A.C created (a.c, review pending)');
  const pending = world.cms('carol', 'showReviewsPending', {}).items;
  t.same(
    pending.map(({ element, generation, user }) => [element, generation, user]),
    [['A.C', '2', 'BOB']],
  );
});

t.test("a read-only class's tag moves only when forced by someone who may modify the class", async (t) => {
  const world = team(t);
  const bob = world.clone('bob');
  bob.sh('git tag v1 && git push -q origin v1');
  bob.commit('a.c');
  bob.sh('git push -q && git tag -f v1');
  refused(t, world, bob, 'git push origin v1', /already exists/);
  world.cms('carol', 'setAcl', acl('class', 'v1', allBut('bob', 'insert+remove+delete', 'modify+insert+remove')));
  refused(t, world, bob, 'git push -f origin v1', /no modify access to class V1/);
  refused(t, world, bob, 'git push origin :v1', /no modify access to class V1/);
  bob.sh('CMS_USER=dave git push -qf origin v1');
  const [moved] = world.cms('carol', 'showClass', { contents: true }).items;
  t.match(moved, { readOnly: true, contents: [{ element: 'A.C', generation: '2' }] });
});

t.test('reference copies follow a push to the main line', async (t) => {
  const world = team(t);
  const { box } = world;
  fs.mkdirSync(box.at('copies'));
  world.cms('carol', 'modifyLibrary', { referenceCopy: box.at('copies') });
  world.cms('carol', 'modifyElement', { elements: ['*.*'], referenceCopy: true });
  const bob = world.clone('bob');
  bob.sh('git rm -q b.c && git mv src/c.c d.c && echo new > src.c');
  bob.commit('a.c');
  bob.sh('git push -q && git switch -qc topic');
  bob.commit('a.c');
  bob.sh('git push -q origin topic');
  t.same(fs.readdirSync(box.at('copies')).sort(), ['a.c', 'd.c', 'src.c']);
  t.equal(box.read('copies/a.c'), 'a1\nbob\n');
});

t.test('access lists apply to each element, class and command', async (t) => {
  const world = team(t);
  const bob = world.clone('bob');
  const deny = (...list) => world.cms('carol', 'setAcl', acl(...list));
  deny('element', 'a.c', allBut('bob', 'fetch', 'fetch+reserve+replace'));
  bob.commit('a.c');
  refused(t, world, bob, 'git push', /no reserve access to element A.C/);
  bob.sh('git reset -q --hard @{u}');
  deny('library', 'class_list', allBut('bob', 'none', 'create'));
  refused(t, world, bob, 'git push origin HEAD:refs/tags/v1', /no create access to class list/);
  deny('command', 'create_element', allBut('bob', 'none', 'execute'));
  bob.commit('new.c');
  refused(t, world, bob, 'git push', /no execute access to CREATE ELEMENT command/);
  t.equal(bob.attempt('CMS_USER=dave git push').status, 0, 'others may');
});

t.test('a user who may not fetch every element gets no clone, fetch or lookup', async (t) => {
  const world = team(t);
  const bob = world.clone('bob');
  world.cms('carol', 'setAcl', acl('element', 'b.c', allBut('bob', 'none', 'fetch')));
  for (const command of [
    `git clone cms::${world.directory} again`,
    'git fetch',
    'git ls-remote',
    'git cms find HEAD',
  ]) {
    const { status, stdout, stderr } = bob.attempt(command);
    t.not(status, 0, command);
    t.equal(stdout, '');
    t.match(stderr, /NOCLONE, BOB may not fetch every element[^]*element B.C/);
  }
  t.notOk(world.box.exists('bob/again'));
});

t.test('the mirror in the guide follows new generations, and classes that move or go', async (t) => {
  const { box, directory, cms, replace } = team(t);
  const guide = fs.readFileSync(`${root}/docs/teams.md`, 'utf8').split('## Mirror')[1];
  const [setUp, refresh] = [...guide.matchAll(/```sh\n([^`]*)/g)].map(([, script]) =>
    script.replace('/srv/cms/payroll', directory).replace(/git@\S+/, box.at('host.git')),
  );
  cms('carol', 'createClass', { names: ['moves', 'goes'] });
  cms('carol', 'insertGeneration', { elements: ['*.*'], classes: ['*'] });
  box.sh(`git init -q --bare host.git\n${setUp}${refresh}`);
  replace('carol', 'a.c', 'a2\n');
  cms('carol', 'insertGeneration', { elements: ['a.c'], classes: ['moves'], supersede: true });
  cms('carol', 'deleteClass', { names: ['goes'], removeContents: true });
  box.sh(refresh);
  t.equal(box.git('.', 'ls-remote', 'host.git'), box.git('.', 'ls-remote', `cms::${directory}`));
});
