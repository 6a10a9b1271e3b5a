// Converts a small OpenVMS-format library, clones it, pushes a change, and shows it in CMS. It leaves nothing behind.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { scratchHome } from './scratch-home.mjs';

const { at, env } = scratchHome();
fs.cpSync(fileURLToPath(new URL('../fixtures/vms/demo', import.meta.url)), at('vms-copy'), { recursive: true });

function run(directory, program, ...args) {
  console.log(`\n$ ${[program, ...args].map((word) => (word.includes(' ') ? `"${word}"` : word)).join(' ')}`);
  const { status, error } = spawnSync(program, args, { cwd: at(directory), env, stdio: 'inherit' });
  if (status === 0) return;
  console.error(`The demo stopped: ${error?.message ?? `${program} failed`}`);
  process.exit(1);
}

run('.', 'cms', 'convert', 'library', 'vms-copy', 'tide');
run('.', 'git', 'clone', 'cms::tide', 'work');
run('work', 'git', 'log', '--all', '--graph', '--date=short', '--format=%h %ad %an: %s%d');
console.log('\n(a line is added to readme.txt)');
fs.appendFileSync(at('work/readme.txt'), 'Heights are in metres.\n');
run('work', 'git', 'commit', '-qam', 'Name the unit');
run('work', 'git', 'push');
run('work', 'cms', 'show', 'generation/ancestors', 'readme.txt');
