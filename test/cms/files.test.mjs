// Working files: what is written, kept and deleted.
import fs from 'node:fs';
import t from 'tap';
import { desk } from './desk.mjs';

t.test('a different file of the same name is kept as a numbered backup, and an equal one is not', async (t) => {
  const { element, must, write, read, files } = await desk(t);
  await element('a.c', 'stored\n');
  for (const text of ['first\n', 'second\n', 'stored\n']) {
    write('a.c', text);
    await must('fetch a.c');
  }
  t.same(files(), ['a.c', 'a.c.~1~', 'a.c.~2~']);
  t.same(files().map(read), ['stored\n', 'first\n', 'second\n']);
  t.match(await must('differences a.c/output=-'), /\(2\) ~\/work\/a.c.~2~/);
  t.match(await must('differences a.c;1 a.c;-1/output=-'), /first[^]*second/);
  await must('reserve a.c\nreplace a.c');
  t.same(files(), ['a.c.~1~', 'a.c.~2~'], 'REPLACE leaves the backups');
});

t.test('wildcards over input files pass by backups, directories and hidden files', async (t) => {
  const { must, cms, write, files } = await desk(t);
  for (const name of ['a.c', 'a.c.~1~', 'Makefile', '.profile', 'sub/b.c', 'sub/deep/c.c']) write(name, name);
  await must('create element *.*,s*/*.C');
  t.same(files(), ['.profile', 'a.c.~1~', 'sub']);
  write('x.c', 'x');
  t.equal((await cms(['create', 'element', 'a.c.~1~', 'x.c', 'from the shell'])).status, 0);
  const { stdout } = await cms(['show', 'element', '--json']);
  t.same(
    JSON.parse(stdout).map(({ path }) => path),
    ['a.c', 'sub/b.c', 'Makefile', 'x.c'],
  );
});

t.test('paths, modes, links and times come back as they went in', async (t) => {
  const { must, write, read, at } = await desk(t);
  write('src/util/Run.sh', 'echo\n');
  write('src/log', 'log\n');
  fs.chmodSync(at('src/util/Run.sh'), 0o755);
  fs.utimesSync(at('src/util/Run.sh'), 1e9, 1e9);
  fs.symlinkSync('nowhere', at('link'));
  await must('create element src/util/Run.sh,link,src/log');
  fs.rmSync(at('src'), { recursive: true });
  await must('fetch RUN.SH,link\nreserve src/log/nolog');
  const { mode, mtimeMs } = fs.statSync(at('src/util/Run.sh'));
  t.same([mode & 0o100, mtimeMs, fs.readlinkSync(at('link')), read('src/log')], [0o100, 1e12, 'nowhere', 'log\n']);
  await must('unreserve/delete ./src/log');
  t.notOk(fs.existsSync(at('src/log')));
});

t.test('/INPUT and /OUTPUT take files, directories, wildcards and OpenVMS names', async (t) => {
  const { must, line, write, read, files, at } = await desk(t);
  for (const name of ['In/a.c', 'In/b.c', 'In/c.h', 'other.txt']) write(name, name);
  fs.mkdirSync(at('Out/deep'), { recursive: true });
  await must('create element *.c/input=[.IN]\ncreate element c.c/input=in_dir:*.h', { env: { IN_DIR: at('In') } });
  t.same(files('In'), []);
  await must('fetch *.c/output=[.out.deep]\nfetch *.c/output=Out/old_*.*\nfetch a.c/output=NL:');
  t.same(
    [files('Out/deep'), files('Out')],
    [
      ['a.c', 'b.c', 'c.c'],
      ['deep', 'old_a.c', 'old_b.c', 'old_c.c'],
    ],
  );
  await must('fetch a.c,b.c/output=one');
  t.same([read('one.~1~'), read('one')], ['In/a.c', 'In/b.c'], 'successive versions');
  t.match(await line('fetch c.c/output=SYS$OUTPUT'), { stdout: /^In\/c.h$/, stderr: /FETCHED/ });
  await must('reserve/nooutput *.c');
  t.match(await line('replace *.c/input=other.txt'), { status: 2, stderr: /ONEINPUT/ });
  await must('replace a.c/input=other.txt\nreplace *.c/input=[.out.deep]');
  t.equal((await line('fetch a.c/output=-')).stdout, 'other.txt');
  t.match(await line('fetch a.c/output=nowhere:[x]'), { status: 2, stderr: /NOLOGNAM.*nowhere/ });
  t.match(await line('reserve a.c/output=[.missing]'), { status: 2, stderr: /OPENOUT.*no directory/ });
  t.match((await line('show reservations')).stderr, /NORES/);
});

t.test('a name in another letter case finds the file, unless that belongs to another element', async (t) => {
  const { must, line, write, read, files } = await desk(t);
  write('init.for', 'one\n');
  await must('CREATE ELEMENT/RESERVE INIT.FOR\nREPLACE INIT.FOR\nFETCH INIT.FOR');
  t.same(files(), ['init.for']);
  write('a/x.c', 'lower\n');
  write('a/X.c', 'upper\n');
  await must('create element a/x.c,a/X.c\nfetch a/x.c\nreserve/nooutput a/X.c');
  t.match(await line('replace a/X.c'), { status: 2, stderr: /NOFILE/ });
  t.equal(read('a/x.c'), 'lower\n');
});

t.test('an input file stays unless the library has it', async (t) => {
  const { element, must, line, write, read, files } = await desk(t);
  await element('a.c', 'one\n');
  for (const name of ['a.c', 'b.c']) write(name, 'new\n');
  t.match(await line('create element a.c,b.c,missing.c'), { status: 2, stderr: /already an element[^]*NOFILE/ });
  t.match(await line('replace a.c'), { status: 2 });
  t.same(files(), ['a.c']);

  await must('reserve/nooutput a.c');
  const answers = { shift: () => (write('a.c', 'edited meanwhile\n'), 'y') };
  t.match(await line('replace/confirm a.c ""', { answers }), { status: 1, stderr: /NOTDELETED/ });
  t.equal(read('a.c'), 'edited meanwhile\n');
});

t.test('nothing is written, read or deleted through a symbolic link', async (t) => {
  const { box, element, must, line, at, read } = await desk(t);
  await element('sub/a.c', 'a\n');
  await element('b.c', 'b\n');
  box.write('outside/a.c', 'precious');
  fs.rmdirSync(at('sub'));
  fs.symlinkSync('../outside', at('sub'));
  fs.symlinkSync('../outside/a.c', at('b.c'));
  t.match(await line('show element/append/output=b.c'), { status: 2 });
  const { status, output } = await line('fetch *.*');
  t.equal(status, 2);
  t.match(output, /NOFETCH.*A\.C[^]*symbolic link[^]*1 element\(s\) fetched and 1 error/);
  t.notMatch(output, /A\.C fetched/);
  t.same([read('b.c'), fs.readlinkSync(at('b.c.~1~'))], ['b\n', '../outside/a.c']);
  await must('reserve/nooutput a.c');
  t.match(await line('replace a.c'), { status: 2, stderr: /symbolic link/ });
  t.match(await line('unreserve/delete a.c'), { status: 1, stderr: /symbolic link/ });
  t.equal(box.read('outside/a.c'), 'precious');
});

t.test('a reservation whose file cannot be written is cancelled, and an earlier one stays', async (t) => {
  const { element, must, line, write } = await desk(t);
  await element('a.c', 'a\n');
  await must('reserve/nooutput a.c "earlier"');
  write('a.c/in-the-way', '');
  const { status, output } = await line('reserve a.c "later" --yes');
  t.equal(status, 2);
  t.match(output, /NORESERVATION[^]*the reservation was cancelled/);
  t.notMatch(output, /-RESERVED/);
  t.match(await must('show reservations'), /A\.C\n[^\n]*"earlier"\n$/);
});

t.test("the library's own file is never a working file", async (t) => {
  const { box, element, must, line } = await desk(t);
  await element('a.c', 'a\n');
  for (const command of ['fetch a.c/output=[-.lib]00CMS.DB', 'create element db/input=../lib/00CMS.DB']) {
    t.match(await line(command), { status: 2, stderr: /inside a CMS library/ }, command);
  }
  t.same(fs.readdirSync(box.at('lib')), ['00CMS.DB']);
  await must('verify');
});

t.test('nothing is deleted if its archive or dump cannot be written', async (t) => {
  const { element, must, line, write, files } = await desk(t);
  for (const name of ['a.c', 'a.h']) await element(name, '1\n', `2 ${name}\n`);
  for (const name of ['a.cms_archive/x', 'history.dmp/x']) write(name, '');
  const before = await must('show history\nshow generation');
  t.match(await line('delete generation/archive/noconfirm a.*'), { status: 2, stderr: /OPENOUT/ });
  t.match(await line('delete history/noconfirm'), { status: 2, stderr: /OPENOUT/ });
  t.equal(await must('show history\nshow generation'), before);
  await must('delete generation/archive=both a.*\nretrieve archive both.cms_archive');
  t.same(files(), ['a.c', 'a.cms_archive', 'a.h', 'both.cms_archive', 'history.dmp']);
});

t.test('a file too large to hold passes in pieces', async (t) => {
  const { must, write, at, files } = await desk(t);
  const bytes = Buffer.alloc(17 << 20, 'large');
  write('big.bin', bytes);
  await must('create element/keep big.bin\nfetch big.bin');
  t.same(files(), ['big.bin']);
  fs.writeFileSync(at('big.bin'), Buffer.concat([bytes.subarray(0, -1), Buffer.from('!')]));
  await must('fetch big.bin');
  t.same(files(), ['big.bin', 'big.bin.~1~']);
  t.ok(fs.readFileSync(at('big.bin')).equals(bytes));
});

t.test('two files for one element name are both accounted for', async (t) => {
  const { box, line } = await desk(t);
  for (const name of ['p/x.c', 'q/x.c']) box.write(name, name);
  t.match(await line('create element ../p/x.c,../q/x.c,../p/*.c'), { status: 2, stderr: /1 creation.* and 1 error/ });
  t.same(['p/x.c', 'q/x.c'].map(box.exists), [false, true]);
});

t.test('on a disk that is blind to case, one element does not take the place of another', async (t) => {
  const { element, line, at, files, read } = await desk(t);
  for (const name of ['a/x.c', 'a/X.c']) await element(name, name);
  const fold = (path) =>
    String(path).startsWith(at('a')) ? at('a') + String(path).slice(at('a').length).toLowerCase() : path;
  const { lstatSync, renameSync } = fs;
  t.intercept(fs, 'lstatSync', { value: (path, options) => lstatSync(fold(path), options) });
  t.intercept(fs, 'renameSync', { value: (from, to) => renameSync(from, fold(to)) });
  t.match(await line('fetch a/x.c,a/X.c'), { status: 2, stderr: /SAMEFILE/ });
  t.same([files('a'), read('a/x.c')], [['x.c'], 'a/x.c']);
});

t.test('DIFFERENCES takes each /GENERATION for the name before it', async (t) => {
  const { element, must, line, write, read } = await desk(t);
  await element('src/a.c', 'one\n', 'two\n');
  write('src/a.c', 'three\n');
  const sides = async (names) => (await must(`differences ${names}/output=-`)).match(/\b(one|two|three)$/gm);
  t.same(await sides('a.c/generation=1 a.c/generation'), ['one', 'two']);
  t.same(await sides('a.c/generation'), ['two', 'three']);
  t.same(await sides('src/a.c a.c/generation=1'), ['three', 'one']);
  await must('differences a.c/generation\ndifferences a.c/generation/output=report');
  t.match([read('a.dif'), read('report.dif')], [/three/, /three/]);
  t.match(await line('differences/generation=1 a.c/generation=2'), { status: 2, stderr: /two generations/ });
  t.match(await line('differences src/a.c'), { status: 2, stderr: /no earlier version/ });
});
