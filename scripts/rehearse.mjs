// Gives the everyday commands once, so that the code they need is compiled ahead; see launch.cjs.
import { spawnSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { scratchHome } from './scratch-home.mjs';

export function rehearse() {
  const { at, env } = scratchHome();
  const recorder = fileURLToPath(new URL('record-code.cjs', import.meta.url));
  Object.assign(env, { CMS_LIB: at('lib'), NODE_OPTIONS: `--require ${JSON.stringify(recorder)}` });
  const run = (directory, program, ...args) => spawnSync(program, args, { cwd: at(directory), env }).status === 0;
  appendFileSync(at('a.c'), 'one\n');
  run('.', 'git-cms', 'init', 'lib');
  run('.', 'cms', 'create', 'element', 'a.c', '');
  if (!run('.', 'git', 'clone', `cms::${at('lib')}`, 'work')) return;
  appendFileSync(at('work/a.c'), 'two\n');
  run('work', 'git', 'commit', '-am', 'two');
  run('work', 'git', 'push');
  run('work', 'git', 'fetch');
  run('work', 'git', 'fetch');
  run('work', 'cms', 'show', 'generation', 'a.c');
}
