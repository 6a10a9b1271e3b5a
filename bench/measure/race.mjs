// Times steps against each other. A step is `{ label, commands, prepare }`: its time is that of its commands together,
// and `prepare`, which is not timed, runs before each round.
import fs from 'node:fs';

const MOST_ROUNDS = 22;

export const MEMORY_METHOD =
  'Peak memory is the largest resident set of any one process in a step, hooks and Git included, as the kernel ' +
  'reports it to GNU time (%M) in the first round. It counts mapped files.';

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function runOnce({ workspace, gnuTime }, command, withMemory) {
  const report = withMemory && gnuTime && workspace.at('peak');
  const argv = report ? [gnuTime, '-f', '%M', '-o', report, ...command.argv] : command.argv;
  const start = performance.now();
  workspace.run({ ...command, argv });
  const seconds = (performance.now() - start) / 1000;
  return { seconds, peakBytes: report ? 1024 * Number(fs.readFileSync(report, 'utf8')) : undefined };
}

/** Where there are rounds to spare, the first is a warm-up, which also keeps GNU time out of the short timings. */
function summary({ label, commands }, rounds) {
  const timed = rounds.length > 3 ? rounds.slice(1) : rounds;
  const totals = timed.map((round) => round.reduce((sum, { seconds }) => sum + seconds, 0));
  const parts = commands.map((command, index) => ({
    label: command.label ?? label,
    seconds: median(timed.map((round) => round[index].seconds)),
    peakBytes: rounds[0][index].peakBytes,
  }));
  const range = [Math.min(...totals), Math.max(...totals)];
  return { label, seconds: median(totals), range, rounds: timed.length, parts };
}

/** Runs the steps in turn, round after round, until the time allowed is used up. Gives a summary for each. */
export function race(bench, steps) {
  bench.progress(`timing ${steps.map(({ label }) => label).join('; ')}`);
  const rounds = steps.map(() => []);
  const end = performance.now() + bench.seconds * 1000;
  do {
    steps.forEach(({ prepare, commands }, index) => {
      prepare?.();
      rounds[index].push(commands.map((command) => runOnce(bench, command, rounds[index].length === 0)));
    });
  } while (performance.now() < end && rounds[0].length < MOST_ROUNDS);
  return steps.map((step, index) => summary(step, rounds[index]));
}
