// Reads the TAP stream of a whole run. Prints each file's result, each failure and skip, then the counts.
// A test is a top-level case of a file; a file that fails outside its cases counts as one failure.
import { readFileSync } from 'node:fs';

const counts = { passed: 0, failed: 0, skipped: 0 };
let failedInFile = false;
let detail = false;
for (const line of readFileSync(process.argv[2], 'utf8').split('\n')) {
  const [, indent, not] = /^( *)(not )?ok \d+/.exec(line) ?? [];
  if (indent !== undefined || /^ *(# Subtest|1\.\.\d)/.test(line)) detail = Boolean(not);
  const skipped = indent !== undefined && /# SKIP/.test(line);
  if (detail || skipped || indent === '') console.log(line);
  if (indent?.length === 4) {
    counts[not ? 'failed' : skipped ? 'skipped' : 'passed']++;
    failedInFile ||= Boolean(not);
  } else if (indent === '') {
    if (not && !failedInFile) counts.failed++;
    failedInFile = false;
  }
}
console.log(`${counts.passed} passed, ${counts.failed} failed${counts.skipped ? `, ${counts.skipped} skipped` : ''}`);
process.exitCode = counts.failed > 0 || counts.passed === 0 ? 1 : 0;
