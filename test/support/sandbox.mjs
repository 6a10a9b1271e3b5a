// A scratch world for one test: its own home and cache, the built programs on PATH, and real Git.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** The path of other people's sample material, which lies beside the checkout, or undefined where it is absent. */
export function sample(name) {
  const file = path.join(root, '..', 'shared', name);
  return fs.existsSync(file) ? file : undefined;
}

export function sandbox(t) {
  const dir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'cms-test-')));
  t.teardown(() => fs.rmSync(dir, { recursive: true, force: true }));
  const at = (...parts) => path.resolve(dir, ...parts);
  for (const name of ['.bin', '.home', '.tmp']) fs.mkdirSync(at(name));
  for (const name of ['cms', 'git-cms', 'git-remote-cms']) {
    fs.symlinkSync(path.join(root, 'bin', `${name}.js`), at('.bin', name));
  }
  fs.writeFileSync(
    at('.home/.gitconfig'),
    '[user]\nname = Git User\nemail = git@example.com\n[init]\ndefaultBranch = main\n[pull]\nrebase = false\n' +
      '[advice]\ndetachedHead = false\n[gc]\nauto = 0\n',
  );
  const env = {
    PATH: [at('.bin'), path.dirname(process.execPath), process.env.PATH].join(path.delimiter),
    HOME: at('.home'),
    TMPDIR: at('.tmp'),
    XDG_CACHE_HOME: at('.cache'),
    GIT_CONFIG_NOSYSTEM: '1',
    CMS_USER: 'alice',
    TZ: 'UTC',
    LC_ALL: 'C.UTF-8',
  };

  /** Runs a program. Options: cwd (within the sandbox), env (added), input, encoding. */
  function run(program, args, { cwd = '.', env: more, ...options } = {}) {
    const settings = { cwd: at(cwd), env: { ...env, ...more }, encoding: 'utf8', maxBuffer: 1 << 30, ...options };
    const { status, signal, stdout, stderr, error } = spawnSync(program, args, settings);
    if (error) throw error;
    return { status, signal, stdout, stderr, output: `${stdout}${stderr}` };
  }

  /** Runs a program that must succeed, and gives its standard output without the last line end. */
  function must(program, args, options) {
    const result = run(program, args, options);
    if (result.status !== 0) throw new Error(`${program} ${args.join(' ')}: exit ${result.status}\n${result.output}`);
    return typeof result.stdout === 'string' ? result.stdout.replace(/\n$/, '') : result.stdout;
  }

  return {
    dir,
    env,
    at,
    run,
    must,
    /** A script as it would be typed, which must succeed. */
    sh: (script, options) => must('bash', ['-ec', script], options),
    /** A script that may fail. */
    attempt: (script, options) => run('bash', ['-ec', script], options),
    git: (cwd, ...args) => must('git', args, { cwd }),
    read: (file) => fs.readFileSync(at(file), 'utf8'),
    exists: (file) => fs.existsSync(at(file)),
    write(file, content) {
      fs.mkdirSync(path.dirname(at(file)), { recursive: true });
      fs.writeFileSync(at(file), content);
    },
  };
}
