/** From OpenVMS libraries to a plain, verified Git repository. */
import { closeSync, fsyncSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { CmsError, message } from '../../model/message.js';
import { convertInto } from '../../vms/convert.js';
import { counted } from '../../vms/findings.js';
import { checkIsOutside, readInputs } from '../../vms/inputs.js';
import type { ConversionOptions, Source } from '../../vms/options.js';
import { checkIsEmpty, Staging } from '../../vms/staging.js';
import { checkGitVersion } from '../git/run-git.js';
import { checkOut, makePlainRepository } from './plain-repository.js';
import { inBatches, reportAsJson, reportAsText } from './report-formats.js';
import { reportOf, type MigrationReport } from './report.js';
import { verifyRepository } from './verify.js';

export type { MigrationReport } from './report.js';

export interface MigrationOptions extends ConversionOptions {
  /** Where a further copy of the report goes, as this path with `.txt` and with `.json`; in a dry run too. */
  readonly report?: string;
}

/** In the repository, where it is no part of the history. */
export const REPORT_STEM = join('.git', 'migration-report');

/**
 * Makes a Git repository with every branch and tag at `target`, an empty or new directory, and checks it out. The
 * target appears only once everything has been read back through Git and found equal to the sources. If not, this
 * throws, and leaves only the report, beside where the target would be.
 */
export async function migrate(
  sources: Source | readonly Source[],
  target: string,
  options: MigrationOptions = {},
): Promise<MigrationReport> {
  const { dryRun = false } = options;
  const copy = options.report?.replace(/\.(txt|json)$/i, '');
  checkIsEmpty(resolve(target));
  checkGitVersion();
  const inputs = await readInputs([sources].flat(), target, options);
  if (copy) for (const { files } of inputs.libraries) checkIsOutside(dirname(copy), files.label);
  const staging = dryRun ? Staging.within(tmpdir()) : Staging.for(target);
  try {
    const library = join(staging.scratch, 'library');
    mkdirSync(library);
    const replayed = convertInto(library, inputs, { user: 'GIT', ...options });
    await makePlainRepository(library, join(staging.scratch, 'view'), staging.result, options);
    const verification = await verifyRepository(staging.result, replayed, options);
    const { failures, refs } = verification;
    if (failures.length === 0 && refs.has('refs/heads/main'))
      failures.push(...(await checkOut(staging.result, options)));
    const listings = [...(options.classes ?? []), ...(options.groups ?? [])];
    const given = { ...replayed.reading, authors: options.authors ?? null, listings };
    const report = reportOf({ target: resolve(target), dryRun, options: given }, replayed, verification);
    if (!report.verified) throw failed(report, copy ?? (dryRun ? undefined : `${resolve(target)}-failed`));
    const copyIsInside = copy !== undefined && resolve(copy).startsWith(join(resolve(target), '/'));
    if (copy && (dryRun || !copyIsInside)) writeReport(report, copy);
    if (dryRun) return report;
    writeReport(report, join(staging.result, REPORT_STEM));
    staging.publish('.git');
    if (copy && copyIsInside) writeReport(report, copy);
    return report;
  } finally {
    staging.discard();
  }
}

function failed(report: MigrationReport, stem: string | undefined): CmsError {
  if (stem) writeReport(report, stem);
  const differences = counted(report.failures.length, 'difference');
  return new CmsError('NOVERIFY', `verification found ${differences} from the source, so no repository was made`, {
    severity: 'F',
    because: message('E', 'DIFFERENT', report.failures[0]),
    hint: `${stem ? `${stem}.txt lists them; ` : ''}unless the source changed during the run, please report this`,
  });
}

function writeReport(report: MigrationReport, stem: string): void {
  mkdirSync(dirname(stem), { recursive: true });
  for (const [type, pieces] of Object.entries({ txt: reportAsText(report), json: reportAsJson(report) })) {
    const descriptor = openSync(`${stem}.${type}`, 'w');
    try {
      inBatches(pieces, (text) => writeFileSync(descriptor, text));
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
  }
}
