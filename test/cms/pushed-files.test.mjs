// Files that only a Git push can put into a library.
import fs from 'node:fs';
import t from 'tap';
import { desk } from './desk.mjs';

const skip = process.platform === 'darwin' && 'this system allows only UTF-8 file names';

t.test('a name that is not UTF-8, a name that is CMS syntax, and a submodule', { skip }, async (t) => {
  const { box, cms, must, at, read, write } = await desk(t);
  box.sh(`git init -q repo && cd repo
    echo latin > "$(printf 'caf\\351.txt')"; echo odd > '50%, (or so)!.txt'; git add .
    git update-index --add --cacheinfo 160000,${'1'.repeat(40)},vendor/sub
    git commit -qm first && git push -q cms::../lib main`);
  await must('fetch *.*');
  const latin = Buffer.concat([Buffer.from(at('caf')), Buffer.from('\xe9.txt', 'latin1')]);
  t.same(
    [fs.readFileSync(latin, 'utf8'), read('50%, (or so)!.txt'), fs.readdirSync(at('vendor/sub'))],
    ['latin\n', 'odd\n', []],
  );

  await must('reserve caf*.txt');
  t.equal((await cms(['reserve', '50%, (or so)!.txt', ''])).status, 0);
  fs.writeFileSync(latin, 'changed\n');
  write('50%, (or so)!.txt', 'changed\n');
  await must('replace *.txt "from CMS"');
  t.same(fs.readdirSync(at('.')), ['vendor']);
  t.equal(box.sh('cd repo && git pull -q cms::../lib main && cat *.txt'), 'changed\nchanged');
});
