// Converts a small OpenVMS-format library, clones it, pushes a change, and shows it in CMS. It leaves nothing behind.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'cms-demo-')));
process.on('exit', () => fs.rmSync(home, { recursive: true, force: true }));

fs.cpSync(path.join(root, 'fixtures/vms/demo'), path.join(home, 'vms-copy'), { recursive: true });
fs.mkdirSync(path.join(home, 'bin'));
for (const name of ['cms', 'git-cms', 'git-remote-cms']) {
  fs.symlinkSync(path.join(root, 'bin', `${name}.js`), path.join(home, 'bin', name));
}
fs.writeFileSync(path.join(home, '.gitconfig'), '[user]\nname = Demo\nemail = demo@example.com\n');
const env = {
  PATH: [path.join(home, 'bin'), path.dirname(process.execPath), process.env.PATH].join(path.delimiter),
  HOME: home,
  CMS_USER: 'demo',
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_PAGER: '',
};

function run(directory, program, ...args) {
  console.log(`\n$ ${[program, ...args].map((word) => (word.includes(' ') ? `"${word}"` : word)).join(' ')}`);
  const { status, error } = spawnSync(program, args, { cwd: path.join(home, directory), env, stdio: 'inherit' });
  if (status === 0) return;
  console.error(`The demo stopped: ${error?.message ?? `${program} failed`}`);
  process.exit(1);
}

run('.', 'cms', 'convert', 'library', 'vms-copy', 'tide');
run('.', 'git', 'clone', 'cms::tide', 'work');
run('work', 'git', 'log', '--all', '--graph', '--date=short', '--format=%h %ad %an: %s%d');
console.log('\n(a line is added to readme.txt)');
fs.appendFileSync(path.join(home, 'work/readme.txt'), 'Heights are in metres.\n');
run('work', 'git', 'commit', '-qam', 'Name the unit');
run('work', 'git', 'push');
run('work', 'cms', 'show', 'generation/ancestors', 'readme.txt');
