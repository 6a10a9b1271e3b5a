// What a server refuses of a client, and a client of a server.
import fs from 'node:fs';
import { Readable } from 'node:stream';
import fc from 'fast-check';
import t from 'tap';
import { ANSWER_LIMITS, framesOf, readValue, REQUEST_LIMITS } from '../../dist/lib/helper/calls/frames.js';
import { Inbox } from '../../dist/lib/helper/calls/inbox.js';
import { REQUESTS } from '../../dist/lib/helper/calls/request-shapes.js';
import { Spool } from '../../dist/lib/helper/calls/spool.js';
import { parseRemoteCommand } from '../../dist/lib/helper/ssh/remote-command.js';
import { confine } from '../../dist/lib/helper/ssh/root.js';
import { team } from './team.mjs';

const GREETING = Buffer.from('git-cms-serve 1\n');
const encode = (...values) => Buffer.concat(values.flatMap((value) => [...framesOf(value, ANSWER_LIMITS)]));

async function decode(bytes, limits = ANSWER_LIMITS) {
  const [inbox, spool, values] = [new Inbox(Readable.from([bytes])), new Spool(), []];
  while (await inbox.hasMore()) values.push(await readValue(inbox, spool, limits));
  return values;
}

function serve({ box, directory }, input) {
  const env = { SSH_ORIGINAL_COMMAND: `git cms serve calls ${directory}`, CMS_USER: 'carol', CMS_BYPASS: '1' };
  return box.run('git', ['cms', 'serve', '--user', 'bob', '--root', box.at('srv')], { env, input, encoding: 'buffer' });
}

/** A user whose server gives these bytes, whatever it is asked. */
function servedBytes({ box, person, url }, bytes) {
  box.write('answers', Buffer.concat([GREETING, bytes]));
  return person('bob', { CMS_LIB: url, FORCED: `printf '\\033[2J' >&2; cat ${box.at('answers')}; cat >/dev/null` });
}

t.test('a server serves only its root and what is below it', async (t) => {
  const { box, directory, person, keyOf } = team(t);
  const root = box.at('srv');
  fs.cpSync(directory, box.at('srv2'), { recursive: true });
  fs.mkdirSync(box.at('srv/file-link'));
  const links = { out: '../srv2', in: 'lib', dangling: '../new', 'file-link/00CMS.DB': '../../srv2/00CMS.DB' };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, box.at('srv', name));
  for (const path of ['2', '/../srv2', '/out', '/out/new', '/dangling', '/file-link', '/../missing']) {
    t.throws(() => confine(root + path, root), { ident: 'NOTSERVED' }, path);
  }
  t.equal(confine(`${root}/in/`, root), directory);
  t.equal(confine(directory, `${root}/in`), directory);
  t.equal(confine(`${root}/..new`, root), `${root}/..new`);

  const init = (path) => person('bob', keyOf('bob')).attempt(`git cms init ssh://server.invalid${root}/${path}`);
  t.match(init('out/new'), { status: 1, stderr: /outside the root/ });
  t.match(init('lib/00CMS.DB-journal'), { status: 1, stderr: /within another/ });
  t.equal(init('team/new').status, 0);
  t.same(
    [box.exists('srv2/new'), fs.readdirSync(directory), box.exists('srv/team/new/00CMS.DB')],
    [false, ['00CMS.DB'], true],
  );
});

t.test('a server runs no command that a client names, and takes no options from one', async (t) => {
  const start = 'git cms serve calls /srv';
  const commands = [
    '',
    'sh',
    "git-upload-pack '/srv'",
    `${start}; id`,
    `${start}\nid`,
    `${start} --user boss`,
    `${start}%ff`,
  ];
  for (const command of [...commands, `${start}%00`, 'git cms serve calls srv']) {
    t.throws(() => parseRemoteCommand(command), { ident: 'NOSHELL' }, JSON.stringify(command));
  }
  const bob = team(t).person('bob');
  t.match(bob.attempt('git cms serve --user boss calls /srv'), { status: 1, stderr: /not for a client/ });
  t.match(bob.attempt('git cms serve --user bob'), { status: 1, stderr: /gives no shell/ });
});

t.test('a server checks each call, and alone decides who the user is', async (t) => {
  const world = team(t);
  world.cms('carol', 'reserve', { elements: ['a.c'] });
  const before = world.libraryBytes();
  const calls = [
    [{ method: 'constructor' }, /call.method/],
    [{ method: 'write' }, /call.method/],
    [{ method: 'remark', request: { user: 'boss' } }, /remark.user/],
    [{ method: 'fetch', request: { elements: ['a.c'], output: world.box.at('out') } }, /fetch.output/],
    [{ method: 'fetch', request: { elements: 'a.c' } }, /fetch.elements/],
    [{ method: 'createElement', request: { files: [{ name: 'x.c', content: world.box.at('out') }] } }, /content/],
    [{ method: 'modifyLibrary', request: { referenceCopy: world.box.dir } }, /cannot be set over the network/],
    [{ method: 'createLibrary', request: { referenceCopy: world.box.dir } }, /cannot be set over the network/],
  ];
  const unreserve = { method: 'unreserve', request: { elements: ['a.c'], confirmed: 'all' } };
  const { stdout } = serve(world, encode(...calls.map(([call]) => call), { method: 'describe' }, unreserve));
  const replies = await decode(stdout.subarray(GREETING.length));
  for (const [index, [, reason]] of calls.entries()) t.match(replies[index].error.text, reason);
  t.equal(replies.at(-2).answer.user, 'BOB');
  t.equal(replies.at(-1).answer.messages[0].because.ident, 'NOTRESBYOU', 'CMS_BYPASS is not believed');

  const upload = encode({
    method: 'createElement',
    request: { files: [{ name: 'x.c', content: Buffer.from('whole') }] },
  });
  t.match(serve(world, upload.subarray(0, -7)).stderr.toString(), /cut short/);
  t.match(serve(world, Buffer.from('V\x7f\xff\xff\xff', 'latin1')).stderr.toString(), /too long/);
  t.ok(world.libraryBytes().equals(before));
});

t.test('damaged frames give a message, never a crash', async (t) => {
  const request = { elements: ['a.c'], files: [{ element: 'A.C', content: Buffer.from('text') }] };
  const whole = encode(request);
  t.same(await decode(whole), [request]);
  const idents = new Set();
  const property = fc.asyncProperty(fc.nat(whole.length - 1), fc.nat(255), async (at, byte) => {
    const damaged = Buffer.from(whole).fill(byte, at, at + 1);
    try {
      REQUESTS.replace((await decode(damaged, REQUEST_LIMITS))[0], 'replace', true);
    } catch (error) {
      idents.add(error.ident);
    }
  });
  await fc.assert(property, { seed: 6, numRuns: 1500 });
  t.same([...idents].sort(), ['NETFAIL', 'PROTOCOL']);
});

t.test("a server's answers write nothing outside the directory, and print no terminal sequence", async (t) => {
  const world = team(t);
  const file = {
    element: 'A.C',
    generation: '1',
    mode: 0o100644,
    created: 0,
    modified: 0,
    content: Buffer.from('x'),
    notices: [],
  };
  function fetch(files, messages = []) {
    const answer = { messages, outcomes: [], questions: [], files: files.map((each) => ({ ...file, ...each })) };
    return servedBytes(world, encode({ answer })).attempt('cms fetch a.c ""');
  }
  for (const path of ['../out', world.box.at('out'), '.git/config', '\u012e\u012e/out']) {
    t.match(fetch([{ path }]), { status: 4, stderr: /malformed: fetch.files.path/ }, path);
  }
  const link = { path: 'link', mode: 0o120000, content: Buffer.from('..') };
  t.match(fetch([link, { path: 'link/out' }]).stderr, /is a symbolic link/);
  t.notOk(world.box.exists('out'));

  const { output } = fetch(
    [{ path: 'a.c', notices: ['\x1b]0;title\x07'] }],
    [{ severity: 'I', ident: 'A', text: '\x1b[1m' }],
  );
  t.same(output.match(/\\x1b.../g).sort(), ['\\x1b[1m', '\\x1b[2J', '\\x1b]0;']);
  t.notMatch(output, '\x1b');
  t.match(fetch([], [{ severity: 'I', ident: '\x1b', text: '' }]).stderr, /malformed: fetch.messages.ident/);

  const advertisement = `${'1'.repeat(40)} refs/heads/main\0side-band-64k\n`;
  const packet = (text) => (text.length + 4).toString(16).padStart(4, '0') + text;
  const conversation = `${packet(advertisement)}0000${packet('NAK\n')}${packet('\x02\x1b[31mred\n')}0000`;
  const { stderr } = servedBytes(world, Buffer.from(conversation)).attempt(`git clone cms::${world.url} clone`);
  t.match(stderr, 'remote: ?[31mred');
});
