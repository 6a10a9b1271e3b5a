import { join } from 'node:path';
import type { Command } from 'commander';
import type { MigrationReport } from '../../bridge/migrate/migrate.js';
import { printable } from '../../model/printable.js';
import type { TypedOptions } from '../conversion.js';
import { Reporter } from '../reporter.js';
import { processTerminal } from '../terminal.js';

interface MigrateOptions extends TypedOptions {
  readonly report?: string;
  readonly json?: boolean;
  readonly quiet?: boolean;
}

const HELP = `
A source is a library's directory, a directory above one or several, or a zip
archive of either. Several libraries each get a directory; DIRECTORY=SOURCE
chooses it. The target appears only when every generation has been read back
through Git and found equal to the source.

Example:
  git cms authors payroll.zip > authors.txt
  git cms migrate --authors authors.txt --timezone America/Chicago payroll.zip payroll`;

const collect = (file: string, earlier: string[] = []): string[] => [...earlier, file];

export function register(program: Command): void {
  program
    .command('migrate')
    .description('turn OpenVMS libraries into a plain, verified Git repository')
    .usage('[options] <source>... <target>')
    .argument('<paths...>', 'the sources, and last an empty or new directory')
    .option('--authors <file>', 'map users to authors: USER = Full Name <address> [ZONE]')
    .option('--timezone <zone>', "the zone of the OpenVMS machine's clock (default: UTC)")
    .option('--encoding <name>', 'the character set of remarks (default: dec-mcs)')
    .option('--case <case>', 'the case of paths: lower, upper or preserve (default: lower)')
    .option('--window <seconds>', 'how far apart the generations of one commit may be (default: 300)')
    .option('--classes <file>', 'take classes from a SHOW CLASS/CONTENTS listing; repeatable', collect)
    .option('--groups <file>', 'take groups from a SHOW GROUP/CONTENTS listing; repeatable', collect)
    .option('--skip-damaged', 'leave out damaged elements and list them, instead of failing')
    .option('--report <name>', 'also write the report to NAME.txt and NAME.json')
    .option('-n, --dry-run', 'convert and verify in a temporary directory, and keep nothing')
    .option('--json', 'print the report as JSON')
    .option('-q, --quiet', 'print only warnings and errors')
    .addHelpText('after', HELP)
    .action(async (paths: string[], options: MigrateOptions, command: Command) => {
      if (paths.length < 2) command.error("error: missing required argument 'target'");
      await run(paths.slice(0, -1), paths[paths.length - 1], options);
    });
}

async function run(sources: string[], target: string, options: MigrateOptions): Promise<void> {
  const { parseSource, withFrontEnd } = await import('../conversion.js');
  const { migrate, REPORT_STEM } = await import('../../bridge/migrate/migrate.js');
  const { inBatches, reportAsJson, reportAsText, shortfallOf, summaryOf } =
    await import('../../bridge/migrate/report-formats.js');
  const reporter = new Reporter(processTerminal());
  reporter.log = !options.quiet;
  reporter.outputIsData = Boolean(options.json);
  const given = sources.map((source) => parseSource(source));
  const report = await withFrontEnd(options, reporter, (common) =>
    migrate(given, target, { ...common, report: options.report }),
  );
  const print = (text: string): void => reporter.terminal.write(text);
  if (options.json) return inBatches(reportAsJson(report), print);
  if (options.quiet) return;
  if (options.dryRun) {
    inBatches(reportAsText(report), print);
    return reporter.tell(['', `Dry run: ${printable(target)} was not made.`]);
  }
  const where = `Report: ${join(target, REPORT_STEM)}.txt, and .json beside it`;
  const lines = [
    `Migrated to ${target} and verified${shortfallOf(report)}.`,
    ...summaryOf(report),
    ...(await omissionsOf(report)),
    where,
  ];
  reporter.tell(lines.map(printable));
}

async function omissionsOf({ findings }: MigrationReport): Promise<string[]> {
  const { FINDING_KINDS } = await import('../../vms/findings.js');
  return Object.entries(FINDING_KINDS).flatMap(([kind, [heading]]) => {
    const { length } = findings.filter((finding) => finding.kind === kind);
    return length > 0 && kind !== 'not-read' ? [`  ${heading}: ${length}`] : [];
  });
}
