// Installs the package as users do, with no compiler at hand, and does the main job far from the checkout.
// npm gets the dependencies from the registry, or from its cache.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { root, sandbox } from '../support/sandbox.mjs';

const box = sandbox(t);
const COMPILERS = ['cc', 'c++', 'gcc', 'g++', 'clang', 'clang++', 'make', 'python3', 'python'];
for (const name of COMPILERS) {
  box.write(`traps/${name}`, `#!/bin/sh\necho ${name} >> "${box.at('compiled')}"\nexit 1\n`);
  fs.chmodSync(box.at('traps', name), 0o755);
}

/** npm runs with the user's own settings, except those that a script of this package inherits. */
function npm(cwd, ...args) {
  const inherited = /^npm_(package|lifecycle|config_(local_|global_)?prefix)|^NODE_OPTIONS$/;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  env.PATH = `${box.at('traps')}${path.delimiter}${env.PATH}`;
  const quick = ['--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error'];
  return execFileSync('npm', [...args, ...quick], { cwd: box.at(cwd), env, encoding: 'utf8', stdio: 'pipe' });
}

// A copy of the checkout as it is now, since building in the checkout would pull dist/ from under the other tests.
const listed = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: root });
for (const file of listed.toString().split('\0')) {
  const isFile = fs.statSync(path.join(root, file), { throwIfNoEntry: false })?.isFile();
  if (isFile) fs.cpSync(path.join(root, file), box.at('source', file));
}
box.sh('git init -q && git add -A && git commit -qm source', { cwd: 'source' });

const MAIN_JOB = `mkdir lib && export CMS_LIB="$PWD/lib" && cms create library "$CMS_LIB" demo
  echo one > hello.c && cms create element hello.c first
  git clone -q "cms::$CMS_LIB" work && cd work
  echo more >> hello.c && git commit -qam "from Git" && git push -q
  mkdir ../desk && cd ../desk && cms reserve hello.c "" && echo again >> hello.c && cms replace hello.c "from CMS"
  cd ../work && git pull -q && git cms status && git cms backup ../copy && cms verify
  git cms migrate ../../source/fixtures/vms/demo ../migrated`;

function checkInstallation(t, prefix) {
  const programs = box.at(prefix, 'bin');
  const others = box.env.PATH.split(path.delimiter).filter(
    (entry) => !entry.startsWith(root) && entry !== box.at('.bin'),
  );
  const cwd = `job with ${path.basename(prefix)}`;
  const options = { cwd, env: { PATH: [programs, ...others].join(path.delimiter) } };
  fs.mkdirSync(box.at(cwd));
  t.same(fs.readdirSync(programs), ['cms', 'git-cms', 'git-remote-cms']);
  t.ok(fs.realpathSync(path.join(programs, 'cms')).startsWith(box.at(prefix)), 'it stands alone');
  t.notOk(box.exists('compiled'), 'no compiler was called');

  box.sh(MAIN_JOB, options);
  t.equal(box.git(`${cwd}/work`, 'log', '--format=%s'), 'from CMS\nfrom Git\nfirst');
  t.equal(box.read(`${cwd}/work/hello.c`), 'one\nmore\nagain\n');

  if (box.attempt('man -w git || man -w man || man -w ls').status !== 0) return t.pass('needs man', { skip: true });
  t.match(box.sh('git cms --help', options), /GIT-CMS\(1\)/);
}

t.test('from the tarball', async (t) => {
  const { bundleDependencies } = JSON.parse(box.read('source/package.json'));
  fs.mkdirSync(box.at('source/node_modules'));
  for (const name of fs.readdirSync(path.join(root, 'node_modules'))) {
    const [from, to] = [path.join(root, 'node_modules', name), box.at('source/node_modules', name)];
    if (bundleDependencies.includes(name)) fs.cpSync(from, to, { recursive: true });
    else fs.symlinkSync(from, to);
  }
  const [{ filename, files }] = JSON.parse(npm('source', 'pack', '--json', '--pack-destination', box.dir));
  const packed = files.map((file) => file.path);
  t.same(
    packed.filter((file) => /^(test|fixtures|src|bench)\/|\.test\./.test(file)),
    [],
    'no tests or fixtures',
  );
  for (const file of ['dist/lib/index.d.ts', 'man/cms.1', 'man/git-cms.1', 'man/git-remote-cms.1', 'LICENSE']) {
    t.ok(packed.includes(file), file);
  }
  npm('.', 'install', '--global', '--prefix', box.at('a tarball'), box.at(filename));
  checkInstallation(t, 'a tarball');
});

t.test('the API and its types work from the installed package', async (t) => {
  const [, example, output] = /```js\n([^]*?)```\s*```text\n([^]*?)\n```/.exec(box.read('source/docs/api.md'));
  const cwd = 'a tarball/lib';
  box.write(`${cwd}/example.mjs`, example);
  t.equal(box.must(process.execPath, ['example.mjs'], { cwd }), output);
  box.write(`${cwd}/typed.mts`, `${example}// @ts-expect-error\ncms.noSuchCommand();\n`);
  const types = ['--typeRoots', path.join(root, 'node_modules/@types'), '--types', 'node'];
  const tsc = [path.join(root, 'node_modules/typescript/bin/tsc'), '--noEmit', '--strict', '--module', 'node20'];
  t.match(box.run(process.execPath, [...tsc, ...types, 'typed.mts'], { cwd }), { status: 0, output: /^$/ });
});

t.test('from a Git URL', async (t) => {
  npm('.', 'install', '--global', '--prefix', box.at('url'), `git+file://${box.at('source')}`);
  checkInstallation(t, 'url');
});
