import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** A directory that goes when this process ends, and an environment with it as home and this checkout's programs. */
export function scratchHome() {
  const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'cms-')));
  process.on('exit', () => fs.rmSync(home, { recursive: true, force: true }));
  const at = (name) => path.join(home, name);
  fs.mkdirSync(at('bin'));
  for (const name of ['cms', 'git-cms', 'git-remote-cms']) {
    fs.symlinkSync(fileURLToPath(new URL(`../bin/${name}.js`, import.meta.url)), at(`bin/${name}`));
  }
  fs.writeFileSync(at('.gitconfig'), '[user]\nname = Demo\nemail = demo@example.com\n');
  const PATH = [at('bin'), path.dirname(process.execPath), process.env.PATH].join(path.delimiter);
  return { at, env: { PATH, HOME: home, CMS_USER: 'demo', GIT_CONFIG_NOSYSTEM: '1', GIT_PAGER: '' } };
}
