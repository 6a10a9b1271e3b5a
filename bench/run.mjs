// The benchmark: `npm run bench -- --help`. It fails if a step fails or a result is wrong, and not for a missed target.
import { historyInput, repositoryInput } from './inputs.mjs';
import { describeMachine, findGnuTime } from './measure/machine.mjs';
import { canWatchMemory, WATCH_METHOD } from './measure/process-memory.mjs';
import { MEMORY_METHOD } from './measure/race.mjs';
import { parseOptions } from './options.mjs';
import { formatHeading, formatSection } from './report.mjs';
import { historySection } from './rows/history-section.mjs';
import { pushedCommits, pushSection } from './rows/push-section.mjs';
import { shapeOf } from './sizes.mjs';
import { Workspace } from './workspace.mjs';

const INTERRUPTED = 130;

function notesFor({ machine, gnuTime }) {
  const notes = [
    'Times are wall-clock medians of rounds that alternate with the peer, with inputs in the file cache. 1 MB is 2^20 bytes.',
    'The targets are set for the standard size, and those of memory and growth also for tenfold. Other verdicts are in brackets.',
    gnuTime ? MEMORY_METHOD : 'Peak memory is skipped: it needs GNU time (apt install time, brew install gnu-time).',
    canWatchMemory() ? WATCH_METHOD : "Memory by program is skipped: it needs Linux's /proc.",
  ];
  if (machine.versions['cvs-fast-export']) return notes;
  return [...notes, 'The comparisons with cvs-fast-export are skipped. To install it: apt install cvs-fast-export.'];
}

async function generate(bench, shapes) {
  for (const shape of shapes) await historyInput(bench, shape);
  if (!bench.push || bench.repository) return;
  for (const commits of pushedCommits(bench)) await repositoryInput(bench, commits);
}

async function measure(bench, shapes) {
  const { machine, scale, json } = bench;
  const notes = notesFor(bench);
  const sections = [];
  const finish = (section) => {
    sections.push(section);
    if (!json) console.log(formatSection(section, scale));
  };
  if (!json) console.log(formatHeading(machine, notes));
  for (const shape of shapes) finish(await historySection(bench, shape, sections));
  if (bench.push) finish(await pushSection(bench));
  if (json) console.log(JSON.stringify({ machine, scale, notes, sections }, null, 2));
}

const options = parseOptions(process.argv);
const workspace = new Workspace();
const bench = {
  ...options,
  workspace,
  inputs: options.keep ?? workspace.at('inputs'),
  machine: describeMachine(),
  gnuTime: findGnuTime(),
  progress: (text) => console.error(`bench: ${text}`),
};
const shapes = options.sizes.map((name) => shapeOf(name, options.scale));

function interrupt() {
  workspace.close();
  process.exit(INTERRUPTED);
}

process.on('SIGINT', interrupt);
try {
  await (options.generate ? generate : measure)(bench, shapes);
  workspace.close();
} catch (error) {
  if (['SIGINT', INTERRUPTED].includes(error.ending)) interrupt();
  console.error(`bench: FAILED: ${error.message}\nbench: its files are left in ${workspace.directory}`);
  process.exitCode = 1;
}
