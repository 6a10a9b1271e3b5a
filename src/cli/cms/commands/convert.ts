/** CONVERT LIBRARY. */
import { parseSource, runConversion } from '../../conversion.js';
import { absolutePath } from '../files/file-spec.js';
import type { Handlers } from '../handlers.js';
import type { Job } from '../job.js';

import { choose } from './libraries.js';

async function convert(job: Job): Promise<void> {
  const { session, invocation, reporter } = job;
  const files = (name: string): string[] => invocation.everyValue(name).map((spec) => absolutePath(session, spec));
  const sources = invocation.items(0).map((item) => parseSource(item, (spec) => absolutePath(session, spec)));
  const target = absolutePath(session, invocation.items(1)[0]);
  const options = {
    authors: files('AUTHORS').at(-1),
    timezone: invocation.value('TIMEZONE'),
    encoding: invocation.value('ENCODING'),
    case: invocation.value('CASE'),
    window: invocation.value('WINDOW'),
    classes: files('CLASSES'),
    groups: files('GROUPS'),
    dryRun: invocation.flag('DRY_RUN'),
    skipDamaged: invocation.flag('SKIP_DAMAGED'),
  };
  await runConversion(sources, target, options, reporter);
  if (!options.dryRun) choose(job, [target]);
}

export const HANDLERS: Handlers = { 'CONVERT LIBRARY': convert };
