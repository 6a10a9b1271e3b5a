/** One command, from its words to its exit status. */
import type { Parameter } from '../../dcl/command.js';
import type { Invocation } from '../../dcl/invocation.js';
import { checkInvocation } from '../../dcl/qualifiers.js';
import { type Word, wordsOfLine } from '../../dcl/words.js';
import { CmsError } from '../../model/message.js';
import { Reporter } from '../reporter.js';
import { handlerFor } from './handlers.js';
import { interpret } from './interpret.js';
import { Questioner } from './questions.js';
import type { Session } from './session.js';

/** A remark needs no quotes at its own prompt. Any other answer goes on with the command line. */
function wordsOfAnswer(answer: string, { kind, optional }: Parameter): Word[] {
  const text = answer.trim();
  const plain = kind === 'remark' ? !/^"([^"]|"")*"?$/.test(text) : optional && text === '';
  return wordsOfLine(plain ? `"${text.replaceAll('"', '""')}"` : text);
}

/** Asks for the parameters that are missing, then for the remark.  */
async function completeByAsking(session: Session, words: Word[]): Promise<Invocation> {
  for (;;) {
    const invocation = await interpret(session, words);
    const { next, command } = invocation;
    const wanted = next && (!next.optional || command.parameters.at(-1)?.kind === 'remark');
    if (!wanted || !session.terminal.interactive) return invocation;
    if (next.kind === 'remark') checkInvocation(invocation);
    const answer = await session.terminal.ask(`_${next.prompt}: `);
    if (typeof answer !== 'string') throw new CmsError('CONTROLC', 'operation aborted', { severity: 'W' });
    words.push(...wordsOfAnswer(answer, next));
  }
}

async function run(session: Session, words: Word[], reporter: Reporter): Promise<void> {
  const invocation = await completeByAsking(session, words);
  checkInvocation(invocation);
  reporter.log = invocation.flag('LOG') ?? true;
  const handler = await handlerFor(invocation.command.name);
  const asker = { session, invocation, reporter };
  await handler({ ...asker, questioner: new Questioner(asker) });
}

/** Cutting the command into words can fail too, so that is left to `read`. */
export function execute(session: Session, read: () => Word[]): Promise<number> {
  const reporter = new Reporter(session.terminal);
  return reporter.guard(() => run(session, read(), reporter).finally(() => session.closeLibraries()));
}
