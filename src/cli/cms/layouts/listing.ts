/** Sends a SHOW command's answer to standard output or /OUTPUT, as lines or as JSON. */
import { pathFromText } from '../../../model/git-names.js';
import type { Job } from '../job.js';
import { textOfLines } from './columns.js';

const TIME_FIELDS = new Set(['time', 'created', 'modified']);

/** Times become ISO strings, and the characters that JSON allows but a terminal obeys become escapes. */
function json(facts: unknown): string {
  const readable = (key: string, value: unknown): unknown =>
    TIME_FIELDS.has(key) && typeof value === 'number' ? new Date(value).toISOString() : value;
  return JSON.stringify(facts, readable, 2).replace(
    /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export async function sendListing(job: Job, facts: unknown, lines: () => string[]): Promise<void> {
  const { session, invocation, reporter } = job;
  const text = textOfLines(invocation.has('JSON') ? [json(facts)] : lines());
  const destination = invocation.value('OUTPUT');
  reporter.outputIsData = invocation.has('JSON') || invocation.has('FORMAT');
  if (destination === undefined) return session.terminal.write(text);
  const { Output } = await import('../files/output.js');
  new Output(job, destination).write(pathFromText('cms.lis'), text, { append: invocation.has('APPEND') });
}
