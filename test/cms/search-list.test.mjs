import fs from 'node:fs';
import t from 'tap';
import { desk } from './desk.mjs';

/** FRONT has BOTH.C and FRONT.C, and BACK has BOTH.C and BACK.C. Each has a class V1 and a group ALL of its own. */
async function twoLibraries(t) {
  const place = await desk(t, { library: false });
  for (const name of ['front', 'back']) {
    await place.must(`create library/create_directory [-.${name}]`);
    for (const file of ['both.c', `${name}.c`]) await place.element(file, name);
    await place.must('create class v1\ninsert generation *.* v1\ncreate group all\ninsert element *.* all');
  }
  await place.must('set library [-.front],[-.back]');
  const names = async (command, options) => {
    const { stdout } = await place.line(`${command}/json`, options);
    return JSON.parse(stdout).map(
      ({ library, name, element }) => `${library.split('/').at(-1)}:${name ?? element ?? ''}`,
    );
  };
  return { ...place, names };
}

t.test('a name means its first occurrence, unless /OCCLUDE says otherwise', async (t) => {
  const { names, line, must, read } = await twoLibraries(t);
  t.same(await names('show element'), ['front:BOTH.C', 'front:FRONT.C', 'back:BACK.C']);
  t.same(await names('show element both.c/occlude=noelement'), ['front:BOTH.C', 'back:BOTH.C']);
  t.same(await names('show element all'), ['front:BOTH.C', 'front:FRONT.C']);
  t.same(await names('show element all/occlude=nogroup'), ['front:BOTH.C', 'front:FRONT.C', 'back:BACK.C']);
  t.same(await names('show generation/generation=v1'), ['front:BOTH.C', 'front:FRONT.C']);
  t.same(await names('show generation/generation=v1/occlude=noclass'), [
    'front:BOTH.C',
    'front:FRONT.C',
    'back:BACK.C',
  ]);
  t.same(await names('show class'), ['front:V1']);
  t.same(await names('show class/occlude=none'), ['front:V1', 'back:V1']);
  await must('fetch *.*');
  t.same(['both.c', 'back.c'].map(read), ['front', 'back']);
  const { status, stderr } = await line('fetch back.c,absent.c');
  t.same([status, stderr.match(/NOTFOUND/g).length], [2, 1]);
});

t.test('a change goes to the library that holds the element', async (t) => {
  const { names, must, line, files } = await twoLibraries(t);
  await must('reserve back.c\nshow reservations\nreplace *.*');
  t.match(await must('show generation back.c'), /~\/back\n\nBACK.C +2/);
  t.match(await line('insert generation/supersede back.c v1'), { status: 2, stderr: /DIFFLIB.*\n.*OCCLUDE=NOCLASS/ });
  await must('insert generation/supersede/occlude=noclass back.c v1');
  t.match(await must('show class/contents/occlude=none'), /BACK.C +2/);
  await must('reserve/occlude=none both.c\nreplace/occlude=none both.c\ncreate class/occlude=noclass v2');
  t.same(files(), ['both.c.~1~'], 'the second reservation wrote over the first');
  t.same(await names('show class v2/occlude=none'), ['front:V2', 'back:V2']);
  t.match(await line('show reservations'), { status: 1, stderr: /^%CMS-W-NORES[^\n]*\n$/ });
});

t.test('CMS_LIB outranks the remote of a clone, which outranks the remembered list', async (t) => {
  const { box, names, line, must } = await twoLibraries(t);
  const list = (options) => names('show library/brief', options);
  t.same(await list(), ['front:', 'back:']);
  box.git('.', 'init', '-q', 'clone');
  box.git('clone', 'remote', 'add', 'mirror', 'https://example.com/x.git');
  box.git('clone', 'remote', 'add', 'library', 'cms::../back');
  fs.mkdirSync(box.at('clone/sub'));
  t.same(await list({ cwd: 'clone/sub' }), ['back:']);
  box.git('clone', 'remote', 'add', 'origin', box.at('a #;"b'));
  box.git('clone', 'config', 'remote.origin.vcs', 'cms');
  t.same(await list({ cwd: 'clone' }), ['a #;"b:']);
  t.same(await list({ cwd: 'clone', env: { CMS$LIB: `${box.at('back')}, ROOT:[FRONT]`, ROOT: box.dir } }), [
    'back:',
    'front:',
  ]);
  t.same(await list({ env: { CMS_LIB: 'PAIR', PAIR: '../back,../front' } }), ['back:', 'front:']);
  t.match(
    await must('show library/brief', { env: { CMS_LIB: 'cms::ssh://host:22/srv/lib', GIT_SSH_COMMAND: 'false' } }),
    /ssh:\/\/host:22\/srv\/lib/,
  );

  const env = { CMS_LIB: box.at('front') };
  t.match((await line('set library [-.back]', { env })).stdout, /OUTRANKED, CMS_LIB outranks/);
  t.match(await must('set library [-.back]\nshow element/brief', { env }), /BACK.C/, 'a script chooses for itself');
});

t.test('a script whose SET LIBRARY fails does not go on in the library before', async (t) => {
  const { cms, names } = await twoLibraries(t);
  const { status, stderr } = await cms([], { input: 'set library [-.absent]\ncreate class astray' });
  t.equal(status, 2);
  t.match(stderr, /NOTSET[^]*NOTCMSLIB[^]*UNDEFLIB/);
  t.same(await names('show class'), ['front:V1']);
});
