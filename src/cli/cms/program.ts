/** The `cms` program, apart from its process. */
import { wordsOfArguments } from '../../dcl/words.js';
import { Reporter } from '../reporter.js';
import { execute } from './execute.js';
import { type Host, Session } from './session.js';

/** Runs `cms` with these arguments, and gives its exit status. */
export async function runCms(args: readonly string[], host: Host): Promise<number> {
  const session = new Session(host);
  if (/^--complet(e|ion)(=|$)/.test(args[0] ?? '')) {
    const { answerShell } = await import('./completion.js');
    return new Reporter(host.terminal).guard(() => answerShell(session, args));
  }
  return execute(session, () =>
    wordsOfArguments(args[0] === '--version' ? ['show', 'version', ...args.slice(1)] : args),
  );
}
