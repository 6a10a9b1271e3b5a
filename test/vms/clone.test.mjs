import fs from 'node:fs';
import t from 'tap';
import { sample, sandbox } from '../support/sandbox.mjs';
import { VmsLibrary } from '../support/vms-writer.mjs';

t.test('Git clones and pulls an OpenVMS library as it is, and cannot push to it', async (t) => {
  const box = sandbox(t);
  const library = new VmsLibrary().create('A.C', 'a\n', 'first');
  library.save(box.at('vms'));
  library.save(box.at('first'));
  box.sh('git clone -q "cms::$PWD/vms" one & git clone -q "cms::$PWD/vms" two; wait $!');
  t.equal(box.git('one', 'rev-parse', 'HEAD'), box.git('two', 'rev-parse', 'HEAD'));
  library.change('A.C', 'b\n', 'second');
  library.save(box.at('vms'));
  box.git('one', 'pull', '-q', '--ff-only');
  t.equal(box.git('one', 'log', '--format=%s'), 'second\nfirst');
  const push = box.attempt('echo c > a.c && git commit -qam mine && git push', { cwd: 'one' });
  t.match(push, { status: /^[1-9]/, stderr: /convert library/i });
  const older = box.attempt('rm -r vms && mv first vms && git clone -q "cms::$PWD/vms" three');
  t.equal(older.status, 0, 'an older copy is converted afresh');
  t.equal(box.read('three/a.c'), 'a\n');
});

const zmenu = sample('samples/zmenu');
const skip = !zmenu && 'the ZMENU sample is absent';

t.test('the real ZMENU library converts, clones and takes a push', { skip }, async (t) => {
  const box = sandbox(t);
  const converted = box.run('cms', ['convert', 'library', `${zmenu}/library`, box.at('lib')]);
  t.match(converted.stdout, /%CMS-S-CONVERTED, .*: 5 elements, 5 generations/);
  t.equal(converted.stderr.match(/%CMS-W-EDFMISS/g).length, 38);
  box.sh('git clone -q "cms::$PWD/lib" work && git -C work fsck --strict');
  const files = fs.readdirSync(`${zmenu}/library/cms$000`);
  const rows = fs
    .readFileSync(`${zmenu}/expected.tsv`, 'utf8')
    .split('\n')
    .map((line) => line.split('\t'));
  for (const file of files) {
    const blob = rows.find(([element]) => element === file.toUpperCase())[4];
    t.equal(box.git('work', 'rev-parse', `HEAD:${file}`), blob, file);
  }
  t.match(box.git('work', 'log', '--reverse', '--format=%as %an %s'), /^1994-04-04 EVERHART zmenu stuff/);
  box.sh('echo more >> zset.hlp && git commit -qam "from Git" && git push -q', { cwd: 'work' });
  t.match(box.sh('CMS_LIB="$PWD/lib" cms show generation zset.hlp'), /ZSET.HLP +2 .*"from Git"/);
});

t.test("ZMENU's report names its missing files and its deleted elements", { skip }, async (t) => {
  const box = sandbox(t);
  t.match(
    box.must('git', ['cms', 'migrate', `${zmenu}/library`, 'out']),
    /verified, with 38 missing or damaged items left out/,
  );
  const { findings } = JSON.parse(box.read('out/.git/migration-report.json'));
  const subjects = (kind) => findings.filter((finding) => finding.kind === kind).map(({ subject }) => subject);
  t.same(
    subjects('missing-file').filter((name) => name.endsWith('_AXP')),
    ['ZMENU.EXE_AXP', 'ZMENU_SCROLL.EXE_AXP'],
  );
  t.equal(subjects('deleted-element').length, 9);
  t.same([subjects('reservation'), subjects('incomplete-sets')], [[], []]);
  t.match(box.read('out/.git/migration-report.txt'), /GETJPI.FOR: deleted by SYSTEM on 15-FEB-2000 14:01:30/);
});
