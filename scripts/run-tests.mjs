// Runs the tap test files, or those under the paths given, a few at a time, and ends with the counts.
// tap's own runner loads itself into every Node that a test starts, which makes these tests several times slower.
import { spawn } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, normalize } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

/** These take longest, so they start first. */
const SLOW = /install|promises|every-step/;
const wanted = process.argv.slice(2).map(normalize);
const files = readdirSync('test', { recursive: true })
  .map((name) => join('test', name))
  .filter((file) => file.endsWith('.test.mjs') && (wanted.length === 0 || wanted.some((path) => file.startsWith(path))))
  .sort((a, b) => SLOW.test(b) - SLOW.test(a) || (a < b ? -1 : 1));

const counts = { passed: 0, failed: 0, skipped: 0 };

/** A test is a top-level case of a file. A file that fails outside its cases, or has none, is one failure. */
function report(file, output, status, seconds) {
  const cases = output.match(/^(not )?ok \d+.*/gm) ?? [];
  const failed = cases.filter((line) => line.startsWith('not')).length || Number(status !== 0 || cases.length === 0);
  const skipped = cases.filter((line) => /^ok.*# SKIP/.test(line)).length;
  counts.failed += failed;
  counts.skipped += skipped;
  counts.passed += cases.filter((line) => line.startsWith('ok')).length - skipped;
  console.log(`${failed ? 'FAIL' : 'pass'}  ${file} (${cases.length} tests, ${seconds.toFixed(1)} s)`);
  const worthShowing = failed ? /^(?! *(ok \d+(?!.*# SKIP)|# Subtest|1\.\.\d|$)).*/gm : /^ *ok .*# SKIP.*/gm;
  for (const line of output.match(worthShowing) ?? []) console.log(`      ${line}`);
}

function run(file) {
  const started = Date.now();
  const env = { TAP_TIMEOUT: '500', ...process.env };
  const child = spawn(process.execPath, [file], { env, stdio: ['ignore', 'pipe', 'pipe'] });
  const chunks = [];
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => chunks.push(chunk));
  return new Promise((resolve) => {
    child.on('close', (status) => {
      resolve(report(file, Buffer.concat(chunks).toString(), status, (Date.now() - started) / 1000));
    });
  });
}

async function work() {
  while (files.length > 0) await run(files.shift());
}

await Promise.all(Array.from({ length: availableParallelism() + 1 }, work));
console.log(`${counts.passed} passed, ${counts.failed} failed${counts.skipped ? `, ${counts.skipped} skipped` : ''}`);
process.exitCode = counts.failed > 0 || counts.passed === 0 ? 1 : 0;
