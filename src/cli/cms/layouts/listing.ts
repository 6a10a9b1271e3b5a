/** Sends a SHOW command's answer to standard output or /OUTPUT, as lines or as JSON. */
import { pathFromText } from '../../../model/git-names.js';
import { json } from '../../json.js';
import type { Job } from '../job.js';
import { textOfLines } from './columns.js';

export async function sendListing(job: Job, facts: unknown, lines: () => string[]): Promise<void> {
  const { session, invocation, reporter } = job;
  const text = textOfLines(invocation.has('JSON') ? [json(facts)] : lines());
  const destination = invocation.value('OUTPUT');
  reporter.outputIsData = invocation.has('JSON') || invocation.has('FORMAT');
  if (destination === undefined) return session.terminal.write(text);
  const { Output } = await import('../files/output.js');
  new Output(job, destination).write(pathFromText('cms.lis'), text, { append: invocation.has('APPEND') });
}
