// The program as a shell, a script or a person at a terminal meets it.
import { spawnSync } from 'node:child_process';
import t from 'tap';
import { desk, transcript } from './desk.mjs';

const bob = { env: { CMS_USER: 'bob' } };

t.test('a first session from the shell', async (t) => {
  const { box } = await desk(t, { library: false });
  const output = box.sh(`echo one > hello.c; echo two > b.c; echo three > c.c
    mkdir lib && export CMS_LIB="$PWD/lib" && cms create library "$CMS_LIB" /long_variant_names "demo"
    cms create element hello.c "first"
    cms create element *.c "read/write, at last"
    cms reserve hello.c "" && echo again >> hello.c && CMS_USER=alice cms replace hello.c "from CMS"
    cms fetch hello.c /output="$PWD/o" --generation=1
    cms show generation`);
  t.match(output, /\nB.C +1 .* ALICE "read\/write, at last"\nC.C .*\nHELLO.C +2 .* ALICE "from CMS"$/);
  t.equal(box.read('o'), 'one\n');
});

t.test('the exit status tells a warning from an error from a fatal error', async (t) => {
  const { box, element, line } = await desk(t);
  await element('a.c', 'a\n');
  t.match(await line('fetch a.c'), { status: 0, stderr: /^$/ });
  t.match(await line('show reservations'), { status: 1, stdout: /^$/, stderr: /^%CMS-W-/ });
  t.match(await line('fetch/nolog b.c'), { status: 2, stdout: /^$/, stderr: /^%CMS-E-/ });
  t.equal(box.run('cms', ['fecth']).status, 2);
  box.must('truncate', ['-s', '5000', 'lib/00CMS.DB']);
  t.match(await line('fetch a.c'), { status: 4, stderr: /^%CMS-F-/ });
});

t.test('with no terminal a question is answered no, and --yes answers yes', async (t) => {
  const { box, element, must, cms, files } = await desk(t);
  await element('a.c', 'a\n');
  await must('reserve/nooutput a.c "mine"', bob);
  const { status, stderr } = box.run('cms', ['reserve', 'a.c', ''], { cwd: 'work', input: 'yes\n' });
  t.equal(status, 1);
  t.match(stderr, /BOB.*"mine"\nProceed\? \[Y\/N\] \(N\): N\n.*NOTERMINAL.*\n.*--yes/);
  t.same(files(), []);
  t.equal((await cms(['reserve', 'a.c', '--yes'])).status, 0);
  t.same(files(), ['a.c']);
});

t.test('with no terminal a deletion goes ahead, unless /CONFIRM was given', async (t) => {
  const { box, element } = await desk(t);
  await element('a.c', 'a\n');
  const run = (...args) => box.run('cms', args, { cwd: 'work' });
  t.match(run('delete', 'element/confirm', 'a.c', ''), { status: 1, stderr: /NOTERMINAL/ });
  t.match(run('delete', 'element', 'a.c', ''), { status: 0, stdout: /-S-DELETED/ });
});

t.test('answers to /CONFIRM', async (t) => {
  const place = await desk(t);
  for (const name of ['a.c', 'b.c', 'c.c', 'd.c']) await place.element(name, name);
  await transcript(
    t,
    place,
    `
    CMS> fetch/confirm/nolog *.c ""
    Fetch generation 1 of element A.C? [Y/N] (N): perhaps
    Fetch generation 1 of element A.C? [Y/N] (N): 0
    Fetch generation 1 of element B.C? [Y/N] (N): true
    Fetch generation 1 of element C.C? [Y/N] (N): q
    CMS> fetch/confirm/nolog c.c,d.c ""
    Fetch generation 1 of element C.C? [Y/N] (N): all`,
  );
  t.match(await place.cms(['fetch', 'a.c'], { answers: [] }), { status: 1, stderr: /aborted/ }, 'Ctrl-D for a remark');
  t.same(place.files(), ['b.c', 'c.c', 'd.c']);
});

t.test('a script goes on after an error, and ends with the worst status', async (t) => {
  const { cms } = await desk(t);
  const input =
    '$! a comment\n$ CMS\nremark/nolog - ! goes on\n "one"\n\nfecth a.c\n$ cms remark/nolog "two"\nexit\nremark "three"\n';
  t.match(await cms([], { input }), { status: 2, stderr: /IVVERB.*\n.*\n.*at line 6 of the script\n$/ });
  t.match(await cms([], { input: 'remark "four" -' }), { status: 2, stderr: /EOF/ });
  t.match((await cms(['show', 'history'])).output, /"one"\n.*"two"\n$/);
});

t.test('a script reads the same however it was saved', async (t) => {
  const { cms } = await desk(t);
  const script = (end) => `remark/nolog -${end}"café"${end}show history/since=-0:10/transactions=remark${end}`;
  const utf16 = Buffer.from(`\ufeff${script('\r\n')}`, 'utf16le');
  const utf8 = Buffer.from(script('\r\n'));
  const forms = [
    [`\ufeff${script('\n')}`],
    [`${script('\r\n')}\x1a`],
    [script('\r')],
    [Buffer.from(script('\n'), 'latin1')],
    [utf16.subarray(0, 7), utf16.subarray(7)],
    [utf16.subarray(2)],
    [Buffer.from(utf16).swap16()],
    [utf8.subarray(0, 15), utf8.subarray(15, 21), utf8.subarray(21)],
  ];
  for (const [index, input] of forms.entries()) {
    const { status, stdout } = await cms([], { input });
    t.same([status, stdout.match(/"café"\n/g)?.length], [0, index + 1], `form ${index}`);
  }
});

t.test('control characters in a remark reach no terminal', async (t) => {
  const { cms, write } = await desk(t);
  const remark = 'a\n 1-JAN-2000 00:00:00 ROOT "b"\x1b[2J\x9b\u202e';
  write('a.c', 'a\n');
  for (const command of [
    'create element/reserve/review a.c',
    'create class c',
    'create group g',
    'review generation a.c',
  ]) {
    await cms([...command.split(' '), remark]);
  }
  for (const what of ['element', 'generation', 'class', 'group', 'reservations', 'reviews', 'history']) {
    const { stdout } = await cms(['show', what]);
    t.match(stdout, /"a\\x0a 1-JAN.*\\x1b\[2J\\x9b\\u202e"/, what);
    const json = (await cms(['show', what, '--json'])).stdout;
    t.notMatch(stdout + json, /[\x1b\x9b\u202e]/);
    t.ok(JSON.stringify(JSON.parse(json)).includes(JSON.stringify(remark)));
  }
});

t.test('a long history record wraps at a word by column 132', async (t) => {
  const { cms } = await desk(t);
  await cms(['remark', `${'word '.repeat(50)}${'x'.repeat(200)} end`]);
  const lines = (await cms(['show', 'history', '/transactions=remark'])).stdout.split('\n').slice(3, -1);
  t.same(
    lines.map((line) => line.length),
    [130, 132, 37, 208, 12],
  );
  t.match(lines.slice(1), [/^ {8}word/, /^ {8}word/, /^ {8}x/, /^ {8}end"/]);
});

t.test('a closed pipe ends quietly', async (t) => {
  const { box, element } = await desk(t);
  await element('a.txt', 'line\n'.repeat(200_000));
  const { status, output } = box.attempt(
    'set -o pipefail; cms fetch/nolog a.txt --output=- | head -1; cms help | true',
  );
  t.same([status, output], [0, 'line\n']);
});

t.test('--help and --version', async (t) => {
  const { cms } = await desk(t, { library: false });
  t.match(await cms(['--help']), { status: 0, stdout: /^Usage: cms[^]*REPLACE/ });
  t.match(await cms(['replace', '-h']), { status: 0, stdout: /^REPLACE elements/ });
  t.match(await cms(['--version']), { status: 0, stdout: /^CMS Version \d+\.\d+/ });
  t.match(await cms(['show', 'element']), { status: 2, stderr: /UNDEFLIB.*\n.*CMS_LIB/ });
});

t.test('completion in bash', async (t) => {
  const { box, element, must } = await desk(t);
  await element('src/Parser.c', 'a\n');
  await must('create class v1.0');
  const complete = (line, word) =>
    box.sh(
      `eval "$(cms --completion=bash)"; COMP_LINE='${line}' COMP_POINT=${line.length}; _cms cms '${word}'; echo "\${COMPREPLY[@]}"`,
    );
  t.equal(complete('cms fetch src/P', 'src/P'), 'src/Parser.c');
  t.equal(complete('cms fetch a.c --generation=V', 'V'), 'V1.0');
  t.equal(complete('cms sh rese', 'rese'), 'reservations');
});

const hasZsh = spawnSync('zsh', ['--version']).status === 0;

t.test('completion in zsh', { skip: !hasZsh && 'zsh is absent' }, async (t) => {
  const { box } = await desk(t, { library: false });
  const script = `compdef() { :; }; compadd() { print -l -- \${@[(r)--,-1]:#--}; }
    eval "$(cms --completion=zsh)"; words=(cms replace --var); CURRENT=3; PREFIX=--var; _cms`;
  t.match(box.must('zsh', ['-fc', script]), /^--variant$/m);
});
