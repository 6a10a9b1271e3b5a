// Builds dist/: the library API file by file in dist/lib, and one bundle for each program, since Node
// starts faster on one file than on fifty. With --types it also checks the source and writes declarations.
import { execFileSync } from 'node:child_process';
import { copyFileSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { rehearse } from './rehearse.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const programs = {
  cms: 'src/cli/cms/main.ts',
  'git-cms': 'src/cli/git-cms/main.ts',
  'git-remote-cms': 'src/helper/main.ts',
  'proc-receive': 'src/helper/proc-receive.ts',
};
const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const common = {
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  logLevel: 'warning',
  supported: { 'dynamic-import': false },
  define: { PACKAGE_VERSION: JSON.stringify(version) },
};
const sources = readdirSync('src', { recursive: true }).filter((file) => /(?<!\.d)\.ts$/.test(file));

rmSync('dist', { recursive: true, force: true });
buildSync({ ...common, entryPoints: sources.map((file) => `src/${file}`), outbase: 'src', outdir: 'dist/lib' });
buildSync({
  ...common,
  entryPoints: programs,
  outdir: 'dist',
  bundle: true,
  minify: true,
  lineLimit: 500,
  packages: 'external',
});
copyFileSync('scripts/launch.cjs', 'dist/launch.js');
rehearse();
if (process.argv.includes('--types')) {
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--emitDeclarationOnly'], { stdio: 'inherit' });
}
