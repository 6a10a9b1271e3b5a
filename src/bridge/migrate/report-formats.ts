/** A migration report as text and as JSON, each in pieces, since a large one would not fit in a string. */
import { printable } from '../../model/printable.js';
import { counted, FINDING_KINDS, subjectOf, type FindingKind } from '../../vms/findings.js';
import type { MigrationReport, ReportedFile, ReportedLibrary } from './report.js';

const METHOD = [
  'Each generation was read from its commit with "git cat-file", and compared byte for byte with the generation as',
  "decoded from the source's delta file. Each delta file matched the checksum that CMS keeps for it. The main branch",
  'was compared with the newest main-line generations, each tag with its class, and "git fsck --strict" was run.',
  'The JSON report gives the commit and blob of every generation.',
];

/** What a reader needs first; the program prints it too. */
export function summaryOf({ counts }: MigrationReport): string[] {
  const row = (name: string, ...cells: (string | number)[]): string =>
    `  ${name.padEnd(12)}${cells.map((cell) => String(cell).padStart(11)).join('')}`;
  const tallies = (['elements', 'generations', 'classes'] as const).map((name) => {
    const { inSource, migrated, verified } = counts[name];
    return row(name, inSource, migrated, verified);
  });
  const made = [counted(counts.commits, 'commit'), counted(counts.branches, 'branch'), counted(counts.tags, 'tag')];
  const compared = `${counted(counts.bytesCompared, 'byte')} compared`;
  return [row('', 'in source', 'migrated', 'verified'), ...tallies, `  ${made.join(', ')}; ${compared}`];
}

/** What must be said in the same breath as "verified", or nothing. */
export function shortfallOf({ findings }: MigrationReport): string {
  const count = (...kinds: FindingKind[]): number => findings.filter(({ kind }) => kinds.includes(kind)).length;
  const [lost, doubts] = [count('missing-file', 'damaged'), count('incomplete-sets', 'lost-member')];
  const parts = [
    ...(lost ? [`${counted(lost, 'missing or damaged item')} left out`] : []),
    ...(doubts ? ['classes or groups that may be incomplete'] : []),
  ];
  return parts.length > 0 ? `, with ${parts.join(', and ')}` : '';
}

export function* reportAsText(report: MigrationReport): Generator<string> {
  for (const line of linesOf(report)) yield `${printable(line)}\n`;
}

function* linesOf(report: MigrationReport): Generator<string> {
  const { options, failures } = report;
  yield `Migration report${report.dryRun ? ' (dry run)' : ''}`;
  yield '';
  yield `  Result    ${report.verified ? `VERIFIED${shortfallOf(report)}` : `FAILED: ${counted(failures.length, 'difference')}`}`;
  for (const { source, directory } of report.libraries)
    yield `  Source    ${source}${directory && ` as ${directory}/`}`;
  yield `  Target    ${report.target}`;
  yield `  Made      ${report.date} by ${report.tool}`;
  yield `  Options   time zone ${options.timezone}, encoding ${options.encoding}, ${options.case} case, window ${options.window} s`;
  if (options.authors) yield `  Authors   ${options.authors}`;
  for (const listing of options.listings) yield `  Listing   ${listing}`;
  yield* section(
    'Counts',
    summaryOf(report).map((line) => line.slice(2)),
  );
  yield* section('Differences', failures);
  yield* section('How it was verified', METHOD);
  for (const [kind, [heading]] of Object.entries(FINDING_KINDS)) {
    const findings = report.findings.filter((finding) => finding.kind === kind);
    const remedies = new Set(findings.flatMap(({ remedy }) => (remedy ? [`What to do: ${remedy}`] : [])));
    yield* section(heading, [...findings.map((each) => `${subjectOf(each)}: ${each.reason}`), ...remedies]);
  }
  for (const library of report.libraries)
    yield* section(`Groups${within(library)}, which Git cannot hold`, groupLines(library));
  yield* section(
    'Branches and tags',
    Object.entries(report.refs).map(([name, id]) => `${id} ${name}`),
  );
  for (const library of report.libraries) yield* section(`Checksums${within(library)}`, checksumLines(library));
}

function* section(heading: string, lines: readonly string[]): Generator<string> {
  if (lines.length > 0) yield* ['', heading, '', ...lines.map((line) => `  ${line}`)];
}

function within({ directory }: ReportedLibrary): string {
  return directory && ` of ${directory}`;
}

function groupLines({ groups }: ReportedLibrary): string[] {
  return groups.flatMap(({ name, remark, members }) => [
    `${name} "${remark}"`,
    ...members.map((each) => `    ${each}`),
  ]);
}

function checksumLines({ control, history, elements }: ReportedLibrary): string[] {
  const line = (sha256: string, checksum: string, name: string): string =>
    `${sha256.padEnd(64)} ${checksum.padEnd(8)} ${name}`;
  const fileLine = ({ sha256, file }: ReportedFile): string => line(sha256, '', file);
  return [
    line('SHA-256 of the file', 'CMS', 'file or element'),
    fileLine(control),
    ...(history ? [fileLine(history)] : []),
    ...elements.map(({ sha256, checksum, name, generations }) =>
      line(sha256 ?? 'left out', checksum, `${name}, ${counted(generations.length, 'generation')}`),
    ),
  ];
}

/** Indented, except that an object with nothing nested in it takes one line. */
export function* reportAsJson(value: unknown, indent = ''): Generator<string> {
  const entries = typeof value === 'object' && value ? Object.entries(value) : [];
  const isList = Array.isArray(value);
  if (entries.every(([, each]) => typeof each !== 'object' || each === null)) {
    yield JSON.stringify(value);
    return;
  }
  for (const [index, [key, each]] of entries.entries()) {
    yield `${index ? ',' : isList ? '[' : '{'}\n${indent}  ${isList ? '' : `${JSON.stringify(key)}: `}`;
    yield* reportAsJson(each, `${indent}  `);
  }
  yield `\n${indent}${isList ? ']' : '}'}${indent ? '' : '\n'}`;
}

/** Hands pieces on in batches of a size that is worth a system call. */
export function inBatches(pieces: Iterable<string>, write: (text: string) => void): void {
  let batch = '';
  for (const piece of pieces) {
    batch += piece;
    if (batch.length < 1 << 16) continue;
    write(batch);
    batch = '';
  }
  write(batch);
}
