// All the rows for one size of history.
import { historyInput } from '../inputs.mjs';
import { judge, judgeTimes, MEGABYTE, memoryLimit } from '../targets.mjs';
import { conversionRows } from './conversion.mjs';
import { dailyRows } from './daily-work.mjs';

function describe({ elements, libraries, generations, classes, variants }, { textBytes }) {
  const counts = { elements, libraries, generations, classes, variants };
  const present = Object.entries(counts).filter(([, count]) => count > 1);
  const words = present.map(([name, count]) => `${count.toLocaleString('en')} ${name}`);
  return `${words.join(', ')}, ${Math.round(textBytes / MEGABYTE)} MB of text`;
}

function memoryLines(size, steps) {
  const parts = steps.flatMap((step) => step.parts).filter(({ peakBytes }) => peakBytes);
  const largest = parts.toSorted((a, b) => b.peakBytes - a.peakBytes).slice(0, 1);
  const limit = { peer: memoryLimit(size), against: 'the limit', unit: 'bytes' };
  return largest.map(({ label, peakBytes }) => judge('memory', { ...limit, ours: peakBytes, detail: label }));
}

function growthLines(steps, smaller) {
  if (!smaller) return [];
  return steps.map((step, index) => {
    return judgeTimes('growth', step, { ...smaller.ourSteps[index], label: `we, at ${smaller.name}` }, step.label);
  });
}

/** `earlier` are the sections that this run has finished. */
export async function historySection(bench, shape, earlier) {
  const input = await historyInput(bench, shape);
  const results = [conversionRows(bench, shape, input), ...dailyRows(bench, input)];
  const all = (key) => results.flatMap((result) => result[key]);
  const ourSteps = all('ourSteps');
  const smaller = earlier.find(({ name }) => name === shape.tenTimes);
  const lines = [...all('lines'), ...memoryLines(shape.name, ourSteps), ...growthLines(ourSteps, smaller)];
  const binds = ({ row }) =>
    shape.name === 'tenfold' ? ['memory', 'growth'].includes(row) : shape.name === 'standard';
  return {
    name: shape.name,
    description: describe(shape, input.expected),
    lines: lines.filter(({ row }) => bench.wants(row)).map((line) => ({ ...line, binding: binds(line) })),
    ourSteps,
    peerSteps: all('peerSteps'),
    checks: all('checks'),
  };
}
