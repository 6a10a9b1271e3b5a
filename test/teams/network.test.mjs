// The client's side of SSH, with a stand-in for the ssh program.
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import t from 'tap';
import { parseAddress } from '../../dist/lib/helper/ssh/address.js';
import { parseRemoteCommand, remoteCommand } from '../../dist/lib/helper/ssh/remote-command.js';
import { team } from './team.mjs';

const sshArguments = (box) => box.read('.bin/fake-ssh.args').split('\n').slice(0, -1);

t.test('a URL is a user, a host, a port and an absolute path', async (t) => {
  t.same(parseAddress('ssh://me@host:2222/a%20b/100%'), { destination: 'me@host', port: '2222', path: '/a b/100%' });
  t.match(parseAddress('ssh://me%40corp@[::1]/lib'), { destination: 'me@corp@::1', path: '/lib' });
  const illegal = ['host', 'host:0/a', 'host:-oX/a', '/a', '-oProxyCommand=x/a', 'a`b`/c', '$(a)@b/c', 'host/%00'];
  for (const rest of illegal) t.throws(() => parseAddress(`ssh://${rest}`), { ident: 'ILLURL' }, rest);
  t.throws(() => parseAddress('https://host/lib'), /only SSH/);
});

t.test('the remote command has nothing that any shell obeys, and the path comes back from it', async (t) => {
  for (const path of ['/a b', "/it's $(x) `y` !1 \\ ;|&<>*?~#", '/line\nend', '/é/%41/😀', '/--user']) {
    const command = remoteCommand({ service: 'calls' }, path);
    t.match(command, /^git cms serve calls \/[\w/.%-]+$/);
    t.equal(parseRemoteCommand(command).path, path);
  }
});

t.test('a host or path that looks like an option stays a name', async (t) => {
  const { box, person, directory } = team(t, { at: "srv/--root it's" });
  t.match(person('bob').sh(`git ls-remote "cms::ssh://-v:2222${directory}"`), 'refs/heads/main');
  t.same(sshArguments(box), ['-p', '2222', '--', '-v', `git cms serve upload-pack ${box.at('srv')}/--root%20it%27s`]);
});

t.test("ssh is the user's own, chosen as Git chooses it", async (t) => {
  const { box, person, url } = team(t);
  const bob = person('bob');
  const firstArgument = (settings, options = '') => {
    bob.sh(`${settings} git ${options} ls-remote cms::${url.replace('.invalid', '.invalid:22')}`);
    return sshArguments(box)[0];
  };
  const configured = '-c core.sshCommand="fake-ssh from-config"';
  t.equal(firstArgument('GIT_SSH_VARIANT=plink'), '-P');
  t.equal(firstArgument('', configured), 'from-config');
  t.equal(firstArgument('GIT_SSH_COMMAND="fake-ssh \'from env\'"', configured), 'from env');
});

t.test('a connection that fails says where to look', async (t) => {
  const { person, url } = team(t);
  const attempt = (env, command = `git ls-remote cms::${url}`) =>
    person('bob', { CMS_LIB: url, ...env }).attempt(command);
  t.match(attempt({ FORCED: 'echo refused >&2; exit 255' }), { status: 128, stderr: /refused\n.*NETFAIL[^]*your key/ });
  t.match(attempt({ FORCED: 'exit 127' }, 'cms show element'), { status: 2, stderr: /installed on the server/ });
  t.match(attempt({ GIT_SSH: '/no/such/ssh' }).stderr, /NOSSH/);
  t.match(attempt({ FORCED: 'echo git-cms-serve 99' }).stderr, /version 99/);
  t.match(attempt({ FORCED: 'echo git-cms-serve 1' }, 'cms remark "x"'), {
    status: 4,
    stderr: /broke before the answer/,
  });
  t.match(attempt({ FORCED: 'echo Welcome; git cms serve' }), { status: 0, stdout: /^\w{40}\tHEAD/ }, 'a chatty login');
});

t.test('Git works over SSH, with progress when asked and silence under -q', async (t) => {
  const { person, url, keyOf, box } = team(t);
  const bob = person('bob', keyOf('bob'));
  t.equal(bob.attempt(`git clone -q cms::${url} .`).output, '');
  bob.commit('a.c');
  t.equal(bob.attempt('git push -q').output, '');
  const pushed = bob.commit('b.c');
  t.match(bob.attempt('git push --progress').stderr, /Making generations: 100%[^]*generation 2 of element B.C/);
  bob.sh(`git clone -q --depth 1 cms::${url} ../shallow`);
  t.equal(box.git('shallow', 'rev-list', 'HEAD'), pushed);
});

t.test('git cms works over SSH, on paths that are not ASCII too', async (t) => {
  const { clone, url, keyOf, cms } = team(t, { files: { 'é.c': 'one\n' } });
  cms('carol', 'createGroup', { names: ['all'] });
  cms('carol', 'insertElement', { elements: ['*.*'], groups: ['all'] });
  const bob = clone('bob', url, keyOf('bob'));
  t.match(bob.json('find é.c'), [{ path: 'é.c', commit: bob.sh('git rev-parse HEAD') }]);
  t.same(bob.json('groups')[0].files, [{ element: 'É.C', path: 'é.c' }]);
  bob.commit('é.c');
  t.match(bob.json('preview').transactions, [{ user: 'BOB', command: 'RESERVE' }, { object: 'É.C(2)' }]);
});

t.test('cms does over SSH what it does on a directory, with local files', async (t) => {
  const script = `create element new.c/keep/history="! #H" "new"
    reserve a.c,src/c.c "two"
    replace a.c/input=new.c/keep "replaced"
    unreserve src/c.c/delete ""
    fetch *.* ""
    differences a.c/generation=1 new.c/output=a.dif
    annotate a.c
    delete generation a.c/archive ""
    copy element b.c copy.c/library=[-.srv.lib] ""
    fetch nothing.c ""
    show generation/descendants/member`;
  const [local, remote] = [false, true].map((overSsh) => {
    const { box, person, url, directory, keyOf } = team(t);
    box.write('bob/new.c', 'new\n');
    box.write('script', script);
    const bob = person('bob', overSsh ? { CMS_LIB: url, ...keyOf('bob') } : { CMS_LIB: directory, CMS_USER: 'bob' });
    const { output } = bob.attempt('cms --yes < ../script; echo $?');
    const files = bob.attempt('find . -type f | sort; cat a.c a.dif a.ann').output;
    return (output + files).replaceAll('ssh://server.invalid', '');
  });
  t.match(local, /GENCREATED[^]*COPIED[^]*NOTHING.C not found/);
  t.equal(remote, local);
});

t.test('a file too large to hold goes there and back', async (t) => {
  const { box, person, url, keyOf } = team(t);
  const bob = person('bob', { CMS_LIB: url, ...keyOf('bob') });
  const bytes = Buffer.concat(Array(1700).fill(randomBytes(10_007)));
  box.write('bob/large.bin', bytes);
  t.match(bob.attempt('TMPDIR=/no/such/place cms create element large.bin ""'), { status: 2, stderr: /TMPDIR/ });
  t.ok(box.exists('bob/large.bin'), 'a file that did not arrive is not deleted');
  bob.sh('cms create element large.bin "" && test ! -e large.bin && cms fetch "*.*" ""');
  t.ok(fs.readFileSync(box.at('bob/large.bin')).equals(bytes));
  t.same(fs.readdirSync(box.at('.tmp')), []);
});
