import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import t from 'tap';
import { verifyRepository } from '../../dist/lib/bridge/migrate/verify.js';
import { ProgressMeter } from '../../dist/lib/cli/progress-meter.js';
import { migrate } from '../../dist/lib/index.js';
import { convertInto } from '../../dist/lib/vms/convert.js';
import { readInputs } from '../../dist/lib/vms/inputs.js';
import { root, sandbox } from '../support/sandbox.mjs';
import { refusal } from '../support/vms-converted.mjs';
import { VmsLibrary } from '../support/vms-writer.mjs';

const demo = `${root}/fixtures/vms/demo`;
const visible = (box, directory = '.') =>
  fs.readdirSync(box.at(directory)).filter((name) => !/^\.(bin|home|tmp|cache)$/.test(name));

t.test('git cms migrate makes a plain repository that can be pushed, and a report', async (t) => {
  const box = sandbox(t);
  box.write('.home/.config/git/attributes', '* text eol=crlf\n');
  const authors = box.must('git', ['cms', 'authors', demo]);
  t.match(authors, /^ANALYST = ANALYST <analyst@example.com>\nBUILDER = /m);
  box.write('authors', authors.replace('= ANALYST', '= The Analyst'));
  const output = box.must('git', ['cms', 'migrate', '--authors', 'authors', '--report', 'audit', demo, 'tide']);
  t.match(
    output,
    /^Migrated to tide and verified.\n.*\n {2}elements +5 +5 +5\n {2}generations +10 +10 +10\n {2}classes +1 +1 +1\n/,
  );
  t.equal(box.git('tide', 'log', '-1', '--format=%an: %s'), 'The Analyst: Metres for everyone');
  t.same(visible(box, 'tide'), ['.git', 'build.com', 'height.c', 'main.c', 'readme.txt', 'tide.h']);
  t.notMatch(box.read('tide/main.c'), '\r');
  t.notMatch(box.read('tide/.git/config'), /cms|remote/);
  box.sh('git init -q --bare host && git -C tide push -q --mirror ../host');
  t.equal(box.git('host', 'for-each-ref', '--format=%(refname:short)'), 'main\nvariant/M\nV1.0');
  t.match(
    box.read('audit.txt'),
    /Result +VERIFIED[^]*SOURCES "What the compiler reads"\n +HEIGHT.C\n +MAIN.C\n +TIDE.H\n/,
  );
  t.equal(box.read('audit.json'), box.read('tide/.git/migration-report.json'));
  const [first] = JSON.parse(box.read('audit.json')).libraries[0].elements.find(
    ({ name }) => name === 'HEIGHT.C',
  ).generations;
  t.equal(box.git('tide', 'rev-parse', `${first.commit}:calc.c`), first.blob);
  t.match(box.run('git', ['cms', 'migrate', demo, 'tide']).stderr, /NOTEMPTY/);
});

t.test('a dry run reports and leaves nothing; an empty directory can be the target', async (t) => {
  const box = sandbox(t);
  t.has(JSON.parse(box.must('git', ['cms', 'migrate', '--dry-run', '--json', demo, 'tide'])), {
    dryRun: true,
    verified: true,
  });
  t.same([visible(box), visible(box, '.tmp')], [[], []]);
  t.equal(box.sh(`mkdir here && cd here && git cms migrate -q '${demo}' . && git status --short --branch`), '## main');
});

t.test('verification finds a wrong byte, a lost branch and a wrong tag', async (t) => {
  const box = sandbox(t);
  await migrate(demo, box.at('tide'));
  fs.mkdirSync(box.at('lib'));
  const replayed = convertInto(box.at('lib'), await readInputs([demo], box.at('lib'), {}), { user: 'TESTER' });
  const failuresAfter = async (script) => {
    box.sh(`rm -rf copy && cp -r tide copy && cd copy && ${script}`);
    return (await verifyRepository(box.at('copy'), replayed, {})).failures.join('\n');
  };
  t.equal(await failuresAfter('true'), '');
  t.match(
    await failuresAfter('echo >> main.c && git commit -qa --amend --no-edit'),
    /^MAIN.C\(3\) differs from the source/,
  );
  t.match(
    await failuresAfter('git reset -q --hard main^ && git branch -qD variant/M'),
    /MAIN.C\(1M1\) is in no commit/,
  );
  t.match(
    await failuresAfter('git tag -f V1.0 main'),
    /V1.0 has height.c, which it should not[^]*V1.0 lacks HEIGHT.C\(2\)/,
  );
  const unsound =
    "printf 'tree %s\\nauthor x\\n\\n' $(git write-tree) | git hash-object -t commit -w --literally --stdin";
  t.match(await failuresAfter(unsound), /^git fsck failed: error in commit/);
  t.equal(await failuresAfter('git tag -d V1.0'), 'refs/tags/V1.0 does not exist');
});

t.test('a failed verification leaves its report and no repository', async (t) => {
  const box = sandbox(t);
  // Lines in another order have the same checksum, so only the comparison can tell.
  const save = (text) => new VmsLibrary().create('A.C', text).save(box.at('vms'));
  const onProgress = ({ stage }) => stage === 'Replaying history' && save('two\none\n');
  const error = await refusal(migrate(save('one\ntwo\n'), box.at('out'), { onProgress }));
  t.match(error, { ident: 'NOVERIFY', because: { text: 'A.C(1) differs from the source at a.c' } });
  t.same(visible(box), ['out-failed.json', 'out-failed.txt', 'vms']);
  t.match(box.read('out-failed.txt'), /Result +FAILED/);
});

/** Runs an entry point of the API in a process that sends itself a signal when a stage reports progress. */
async function killedAt(box, [module, name], target, stage, signal) {
  const script = `require('${root}/dist/lib/${module}').${name}(process.argv[1], process.argv[2], {
    onProgress: ({ stage }) => stage.startsWith('${stage}') && process.kill(process.pid, '${signal}') })`;
  const child = spawn(process.execPath, ['-e', script, demo, target], { cwd: box.dir, env: box.env });
  return (await once(child, 'exit'))[1];
}

t.test('a kill at any stage leaves nothing, and the retry succeeds', async (t) => {
  const box = sandbox(t);
  const [converting, migrating] = [
    ['vms/convert.js', 'convertLibrary'],
    ['bridge/migrate/migrate.js', 'migrate'],
  ];
  fs.mkdirSync(box.at('empty'));
  for (const [entry, target, stage, signal] of [
    [converting, 'new', 'Reading', 'SIGINT'],
    [converting, 'empty', 'Copying', 'SIGKILL'],
    [migrating, 'new', 'Replaying', 'SIGKILL'],
    [migrating, 'empty', 'Comparing Git', 'SIGINT'],
    [migrating, 'new', 'Checking out', 'SIGKILL'],
  ]) {
    t.equal(await killedAt(box, entry, target, stage, signal), signal);
    const left = () => [...visible(box), ...visible(box, 'empty')];
    for (let tries = 0; left().length > 1 && tries < 500; tries++) await setTimeout(20);
    t.same(left(), ['empty'], `${entry[1]}, ${stage}`);
  }
  t.ok((await migrate(demo, box.at('empty'))).verified);
});

t.test('what a crash left, even in the midst of moving into place, is cleared by the retry', async (t) => {
  const box = sandbox(t);
  const scratch = `out/.cms-partial-${2 ** 30}-abcdef`;
  box.write(`${scratch}/moving`, JSON.stringify({ names: ['moved.c', 'waiting.c'], last: '.git' }));
  for (const file of ['out/moved.c', `${scratch}/result/waiting.c`, `${scratch}/result/.git/HEAD`]) box.write(file, '');
  await migrate(demo, box.at('out'));
  t.same(visible(box, 'out'), ['.git', 'build.com', 'height.c', 'main.c', 'readme.txt', 'tide.h']);
});

t.test('progress is silent on a short run, and gives an estimate on a long one', async (t) => {
  let [now, shown] = [0, ''];
  const meter = new ProgressMeter(
    (text) => (shown += text),
    false,
    () => now,
  );
  for (const done of [0, 5, 25]) {
    now = done * 1000;
    meter.show({ stage: 'Reading generations', done, total: 100 });
  }
  t.equal(shown, 'Reading generations: 25% (25/100), about 75 s left\n');
});
