// A team through a real sshd: two Git users with a key each, and a CMS user on the server.
import fs from 'node:fs';
import os from 'node:os';
import t from 'tap';
import { noSshd, startSshd } from './sshd.mjs';
import { team } from './team.mjs';

t.test('a team works through sshd', { skip: noSshd, timeout: 120_000 }, async (t) => {
  const world = team(t);
  const { box, directory, history, reservations } = world;
  const forced = (user) => `restrict,command="git cms serve --user ${user} --root ${box.at('srv')}"`;
  const { origin, port, sshWith } = await startSshd(t, box, {
    ann: forced('ann'),
    bob: forced('bob'),
    login: 'restrict',
  });
  const url = origin + directory;
  // This server passes on a client's CMS_USER and CMS_BYPASS, which must then count for nothing.
  const keyed = (key) => ({ GIT_SSH_COMMAND: sshWith(key), CMS_USER: 'carol', CMS_BYPASS: '1' });
  const [ann, bob] = ['ann', 'bob'].map((name) => world.clone(name, url, keyed(name)));
  const carol = world.person('carol', { CMS_USER: 'carol', CMS_LIB: directory });

  t.comment('reserve, blocked push, release, push');
  ann.sh('git cms reserve a.c -m "menu work"');
  t.same(reservations(), ['A.C(1) ANN']);
  t.match(carol.attempt('cms reserve a.c ""').stderr, /currently reserved by:\n.*ANN/);
  bob.commit('a.c');
  t.match(bob.json('status').blocked, [{ path: 'a.c', user: 'ANN' }]);
  t.match(bob.attempt('git push'), { status: 1, stderr: 'is reserved by ANN since <time> ("menu work")' });
  ann.sh('git cms unreserve a.c');
  carol.sh('cms modify element/review a.c ""');
  t.match(bob.attempt('git push'), { status: 0, stderr: 'generation 2 of element A.C created (a.c, review pending)' });
  t.same(history(1), ['BOB REPLACE A.C(2) "change a.c"']);

  t.comment('review, and cms with local files');
  t.match(ann.json('status'), { behind: 1, reviews: [{ element: 'A.C', generation: '2', user: 'BOB' }] });
  carol.sh('cms accept generation a.c "fine"');
  const desk = world.person('desk', { ...keyed('ann'), CMS_LIB: url });
  desk.sh('cms reserve a.c "" && echo ann >> a.c && cms replace a.c "over ssh"');
  t.equal(bob.sh('git pull -q && cat a.c && git log -1 --format=%s'), 'a1\nbob\nann\nover ssh');
  t.same(history(1), ['ANN REPLACE A.C(3) "over ssh"']);

  t.comment('a denied user');
  carol.sh('cms set acl/object=element b.c "/acl=((id=bob,access=none),(id=*,access=fetch+control))" ""');
  t.match(bob.attempt('git fetch').stderr, /BOB may not fetch every element/);
  t.match(bob.attempt('cms fetch/output=- b.c'), { status: 2, stdout: /^$/, stderr: /no fetch access/ });

  t.comment('a path outside the root, and other commands');
  fs.cpSync(directory, box.at('private'), { recursive: true });
  const outside = ann.attempt(`git clone cms::${origin}${box.at('private')} other`);
  t.match(outside, { status: 128, stderr: /~\/private is outside the root/ });
  const shell = ann.attempt(`${sshWith('ann')} -p ${port} 127.0.0.1 touch ${box.at('touched')}`);
  t.match(shell, { status: 1, stderr: /runs no other command/ });
  t.notOk(box.exists('touched'));

  t.comment('without a forced command the user is the login');
  world.person('login', { ...keyed('login'), CMS_LIB: url }).sh('cms remark "hello"');
  t.match(history(1)[0], `${os.userInfo().username.toUpperCase()} REMARK`);
});
