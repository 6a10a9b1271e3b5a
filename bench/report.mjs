// The results as text, with tables that are also Markdown.
import { MEGABYTE } from './targets.mjs';

const digits = (value) => (value >= 100 ? value.toFixed(0) : value.toPrecision(3));

function figure(value, unit) {
  if (value === undefined) return '-';
  if (unit === 'bytes') return `${digits(value / MEGABYTE)} MB`;
  return value < 1 ? `${digits(value * 1000)} ms` : `${digits(value)} s`;
}

function table(heading, rows) {
  const widths = heading.map((_, column) => Math.max(...[heading, ...rows].map((row) => row[column].length)));
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  return [heading, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}

const cell = (text) => text.replaceAll('|', 'into');

function resultRow({ title, unit, ours, peer, against = 'no peer', ratio, atLeast, atMost, met, binding }, scale) {
  const figures = [title, figure(ours, unit), figure(peer, unit), cell(against)];
  const target = atLeast ? `at least ${atLeast}` : `at most ${atMost}`;
  if (ratio === undefined) return [...figures, '-', target, 'skipped'];
  const verdict = met ? 'met' : 'NOT MET';
  const comparison = `${ratio.toFixed(2)}x ${atLeast ? 'as fast' : unit === 'bytes' ? 'the size' : 'the time'}`;
  return [...figures, comparison, target, binding && scale === 1 ? verdict : `(${verdict})`];
}

function stepRows({ label, seconds, range, rounds, parts }) {
  const peak = Math.max(...parts.map(({ peakBytes }) => peakBytes ?? 0)) || undefined;
  const spread = rounds > 1 ? range.map((each) => figure(each)).join(' to ') : '';
  const partRow = (part) => [`  ${cell(part.label)}`, figure(part.seconds), '', '', figure(part.peakBytes, 'bytes')];
  const whole = [cell(label), figure(seconds), spread, String(rounds), figure(peak, 'bytes')];
  return [whole, ...(parts.length > 1 ? parts.map(partRow) : [])];
}

export function formatSection({ name, description, lines, ourSteps, peerSteps, checks }, scale) {
  const results = lines.map((line) => resultRow(line, scale));
  const steps = [...ourSteps, ...peerSteps].flatMap(stepRows);
  const blocks = [
    `## ${name}${scale === 1 ? '' : `, scaled by ${scale}`}: ${description}`,
    results.length && table(['row', 'ours', 'peer', 'against', 'ratio', 'target', 'verdict'], results),
    steps.length && table(['step', 'median', 'range', 'rounds', 'peak memory'], steps),
    checks.length && `Checked: ${checks.join('; ')}.`,
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}

export function formatHeading({ processor, cores, memoryBytes, system, loadAtStart, versions }, notes) {
  const memory = `${Math.round(memoryBytes / MEGABYTE / 1024)} GB`;
  const programs = Object.entries(versions).map(([name, version]) => `${name} ${version ?? 'is not installed'}`);
  const hardware = `${processor}, ${cores} cores, ${memory}; ${system}; load ${loadAtStart.toFixed(2)} at the start`;
  return `${hardware}\n${programs.join(', ')}\n\n${notes.map((note) => `- ${note}\n`).join('')}`;
}
