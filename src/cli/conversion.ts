/** What CONVERT LIBRARY and `git cms migrate` share: their options, progress and messages. */
import { existsSync } from 'node:fs';
import { CmsError, message } from '../model/message.js';
import type { ConversionResult } from '../vms/convert.js';
import { counted } from '../vms/findings.js';
import type { ConversionOptions, LetterCase, Source } from '../vms/options.js';
import { ProgressMeter } from './progress-meter.js';
import type { Reporter } from './reporter.js';

/** The options as they were typed. */
export interface TypedOptions {
  readonly authors?: string;
  readonly timezone?: string;
  readonly encoding?: string;
  readonly case?: string;
  readonly window?: string;
  readonly classes?: string | readonly string[];
  readonly groups?: string | readonly string[];
  readonly dryRun?: boolean;
  readonly skipDamaged?: boolean;
}

const SECONDS: Record<string, number> = { '': 1, s: 1, m: 60, min: 60, h: 3600 };

/** `PATH`, or `DIRECTORY=PATH` where no file has that very name. */
export function parseSource(text: string, resolvePath: (path: string) => string = (path) => path): Source {
  const [, directory, path] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  return path === undefined || existsSync(text) ? resolvePath(text) : { directory, path: resolvePath(path) };
}

function parseWindow(text: string): number {
  const [, number, unit] = /^(\d+(?:\.\d+)?) *(s|m|min|h|)$/.exec(text.toLowerCase()) ?? [];
  if (number) return Number(number) * SECONDS[unit];
  throw new CmsError('BADWINDOW', `${text} is not a grouping window`, {
    hint: 'give seconds, such as 300, or a time such as 5m; 0 gives each generation a commit of its own',
  });
}

/** Runs a conversion with progress and messages. */
export async function withFrontEnd<Result>(
  typed: TypedOptions,
  reporter: Reporter,
  run: (options: ConversionOptions) => Promise<Result>,
): Promise<Result> {
  const meter = new ProgressMeter((text) => reporter.terminal.writeError(text));
  try {
    const { authors, timezone, encoding, dryRun, skipDamaged } = typed;
    return await run({
      ...{ authors, timezone, encoding, dryRun, skipDamaged },
      case: typed.case?.toLowerCase() as LetterCase | undefined,
      window: typed.window === undefined ? undefined : parseWindow(typed.window),
      classes: [typed.classes ?? []].flat(),
      groups: [typed.groups ?? []].flat(),
      onProgress: reporter.log ? (progress) => meter.show(progress) : undefined,
      onMessage(each) {
        meter.clear();
        reporter.report(each);
      },
    });
  } finally {
    meter.clear();
  }
}

/** `41 elements, 57 generations, 1 class, 0 groups` */
function describeTotals({ totals }: ConversionResult): string {
  const { elements, generations, classes, groups } = totals;
  const parts = [counted(elements, 'element'), counted(generations, 'generation'), counted(classes, 'class')];
  return [...parts, counted(groups, 'group')].join(', ');
}

/** CONVERT LIBRARY. */
export async function runConversion(
  sources: readonly Source[],
  target: string,
  typed: TypedOptions,
  reporter: Reporter,
): Promise<ConversionResult> {
  const { convertLibrary } = await import('../vms/convert.js');
  const result = await withFrontEnd(typed, reporter, (options) => convertLibrary(sources, target, options));
  const { outcome, libraries, added } = result;
  for (const { source, directory } of libraries) {
    if (directory) reporter.report(message('I', 'CONLIB', `library ${source} is the directory ${directory}`));
  }
  const what = libraries.length === 1 ? `library ${libraries[0].source}` : `${libraries.length} libraries`;
  const news = `${counted(added.generations, 'generation')}, ${counted(added.commits, 'commit')} and ${counted(added.historyRecords, 'history record')}`;
  const would = typed.dryRun ? 'would be ' : '';
  const text = {
    created: `${what} ${would}converted to ${target}: ${describeTotals(result)}`,
    'caught-up': `${target} ${would}caught up with ${what}: ${news} added`,
    unchanged: `${target} is up to date with ${what}`,
  }[outcome];
  const args = { target, ...result.totals };
  if (typed.dryRun) reporter.report(message('S', 'DRYRUN', `${text}; nothing was written`, { args }));
  else reporter.report(message('S', 'CONVERTED', text, { args }));
  return result;
}
