// Installs the dependencies if they are missing, then builds. It needs nothing but Node and npm.
import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function run(program, args) {
  const { status } = spawnSync(program, args, { stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

const { name: packageName, dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

/**
 * For `npm install -g GIT_URL`, npm runs a second npm in a temporary clone. That one inherits -g, and puts a link to the
 * clone where the package belongs; the first then unpacks through the link, and deletes the clone. So the link has to
 * give way to a directory. With a bundled dependency in package.json, npm unpacks nothing there until this is done.
 */
function undoTemporaryLink() {
  const { _PACOTE_NO_PREPARE_: nested, npm_config_global_prefix: prefix } = process.env;
  if (!nested || !prefix) return false;
  const installed = join(prefix, 'lib', 'node_modules', packageName);
  if (!existsSync(installed) || !lstatSync(installed).isSymbolicLink()) return false;
  if (realpathSync(installed) !== realpathSync('.')) return false;
  unlinkSync(installed);
  mkdirSync(installed);
  return true;
}

// The first npm runs this script again.
if (undoTemporaryLink()) process.exit(0);

const missing = Object.keys({ ...dependencies, ...devDependencies }).some(
  (name) => !existsSync(`node_modules/${name}`),
);
// Under `npm install -g URL` this runs with npm's global setting inherited, which has to be turned off.
if (missing) run('npm', ['ci', '--ignore-scripts', '--include=dev', '--global=false', '--no-audit', '--no-fund']);
run(process.execPath, ['scripts/build.mjs', ...process.argv.slice(2)]);
