// The scratch directory of a run, and the environment that we and the peers share: the programs on PATH as an
// installation puts them there, and Git's default configuration but for a name and the branch `main`.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const CONFIGURATION = '[user]\nname = Bench\nemail = bench@example.com\n[init]\ndefaultBranch = main\n';

/** `ending` is an exit status or the name of a signal. */
export function commandFailure({ argv }, ending, errors) {
  return Object.assign(new Error(`${argv.join(' ')} ended with ${ending}\n${errors}`), { ending });
}

export class Workspace {
  directory = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'cms-bench-')));

  constructor() {
    const [bin, home, temporary] = ['bin', 'home', 'tmp'].map((name) => this.empty(name));
    for (const name of ['cms', 'git-cms', 'git-remote-cms']) {
      fs.symlinkSync(fileURLToPath(new URL(`../bin/${name}.js`, import.meta.url)), path.join(bin, name));
    }
    fs.writeFileSync(path.join(home, '.gitconfig'), CONFIGURATION);
    this.env = {
      PATH: [bin, path.dirname(process.execPath), process.env.PATH].join(path.delimiter),
      HOME: home,
      TMPDIR: temporary,
      XDG_CACHE_HOME: this.at('cache'),
      GIT_CONFIG_NOSYSTEM: '1',
      CMS_USER: 'bench',
      TZ: 'UTC',
      LC_ALL: 'C',
    };
  }

  at(...parts) {
    return path.resolve(this.directory, ...parts);
  }

  remove(...names) {
    for (const name of names) fs.rmSync(this.at(name), { recursive: true, force: true });
  }

  /** Makes a directory, or empties it. */
  empty(name) {
    this.remove(name);
    fs.mkdirSync(this.at(name), { recursive: true });
    return this.at(name);
  }

  spawnOptions({ cwd = '.', env }) {
    return { cwd: this.at(cwd), env: { ...this.env, ...env }, stdio: ['ignore', 'pipe', 'pipe'] };
  }

  /** Runs a command `{ argv, cwd, env }` that must succeed, and gives its output. */
  run(command) {
    const [program, ...args] = command.argv;
    const options = { ...this.spawnOptions(command), encoding: 'latin1', maxBuffer: 1 << 28 };
    const { error, status, signal, stdout, stderr } = spawnSync(program, args, options);
    if (error) throw error;
    if (status !== 0) throw commandFailure(command, signal ?? status, stderr);
    return stdout.trimEnd();
  }

  git(cwd, ...args) {
    return this.run({ argv: ['git', ...args], cwd });
  }

  close() {
    this.remove('.');
  }
}

/** A command that runs a fixed shell pipeline. Anything variable comes in as `$1` and on. */
export function shellPipeline(script, ...args) {
  return ['bash', '-o', 'pipefail', '-c', script, 'bash', ...args];
}
