/** The `cms` program, apart from its process. */
import { wordsOfArguments } from '../../dcl/words.js';
import { messageOf } from '../../model/message.js';
import { Reporter } from '../reporter.js';
import { execute } from './execute.js';
import { type Host, Session } from './session.js';

/** Runs `cms` with these arguments, and gives its exit status. */
export async function runCms(args: readonly string[], host: Host): Promise<number> {
  const session = new Session(host);
  try {
    if (/^--complet(e|ion)(=|$)/.test(args[0] ?? '')) {
      await (await import('./completion.js')).answerShell(session, args);
      return 0;
    }
    const words = wordsOfArguments(args.length === 1 && args[0] === '--version' ? ['show', 'version'] : args);
    return await execute(session, words);
  } catch (error) {
    const reporter = new Reporter(host.terminal);
    reporter.report(messageOf(error));
    return reporter.status;
  }
}
