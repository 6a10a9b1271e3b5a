/** `cms` with no command: the CMS> prompt, or a script. With them, HELP and EXIT. */
import { helpFor } from '../../../dcl/help.js';
import { continued, withoutPrefix, wordsOfLine } from '../../../dcl/words.js';
import { CmsError, message, messageOf } from '../../../model/message.js';
import { EXIT_STATUS } from '../../reporter.js';
import { completeLine } from '../completion.js';
import { execute } from '../execute.js';
import type { Handlers } from '../handlers.js';
import type { Job } from '../job.js';
import { scriptLines } from '../script.js';
import type { Session } from '../session.js';
import { recall, remember } from '../state.js';

function executeLine(session: Session, line: string): Promise<number> {
  return execute(session, () => wordsOfLine(withoutPrefix(line)));
}

async function runScript({ session, reporter }: Job): Promise<void> {
  let start: string | undefined;
  let number = 0;
  for await (const line of scriptLines(session.terminal.input())) {
    number++;
    const text = (start ?? '') + line;
    start = continued(text);
    if (start !== undefined) continue;
    const status = await executeLine(session, text);
    reporter.status = Math.max(reporter.status, status);
    if (status >= EXIT_STATUS.E) session.terminal.writeError(`-CMS-I-ATLINE, at line ${number} of the script\n`);
    if (!session.reading) return;
  }
  // A script that was cut short could otherwise run a command without its last qualifiers.
  if (start !== undefined) reporter.report(message('E', 'EOF', 'the script ends in the middle of a continued command'));
}

async function runPrompt({ session, reporter }: Job): Promise<void> {
  const editing = {
    history: recall(session, 'command-history'),
    complete: (line: string) => completeLine(session, line),
  };
  let start: string | undefined;
  while (session.reading) {
    const line = await session.terminal.ask(start === undefined ? 'CMS> ' : '_CMS> ', editing);
    if (line === undefined) break;
    const text = line === null ? '' : (start ?? '') + line;
    start = continued(text);
    if (start === undefined) await executeLine(session, text);
  }
  try {
    remember(session, 'command-history', editing.history);
  } catch (error) {
    reporter.report(message('I', 'NOTSAVED', 'these commands cannot be recalled later', { because: messageOf(error) }));
  }
}

export const HANDLERS: Handlers = {
  async CMS(job) {
    const { session, invocation } = job;
    if (invocation.value('INTERFACE') === 'DECWINDOWS') {
      throw new CmsError('VMSONLY', 'the DECwindows interface exists only on OpenVMS', {
        hint: 'any Git viewer can browse a clone of the library',
      });
    }
    // An empty line, or a script's own `$ CMS`.
    if (session.reading) return;
    session.reading = true;
    session.yes = invocation.switches.yes;
    await (session.terminal.interactive ? runPrompt(job) : runScript(job));
  },

  EXIT({ session }) {
    if (!session.reading) throw new CmsError('EXIT', 'EXIT can be used only to leave subsystem level');
    session.reading = false;
  },

  HELP({ invocation, reporter }) {
    reporter.tell(helpFor(invocation.items(0)));
  },
};
