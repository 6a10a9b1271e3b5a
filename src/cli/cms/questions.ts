/** Running a transaction that may come back with questions. */
import { candidates } from '../../dcl/abbreviation.js';
import type { Question, Request, Result } from '../../engine/api/index.js';
import { message } from '../../model/message.js';
import { printable } from '../../model/printable.js';
import type { OpenLibrary } from '../open-library.js';
import type { Job } from './job.js';

type Asker = Omit<Job, 'questioner'>;
type Transaction<Answer extends Result> = (request: Request) => Answer | Promise<Answer>;
type Reply = 'yes' | 'no' | 'all' | 'quit';

const REPLIES: Record<string, Reply> = {
  YES: 'yes',
  TRUE: 'yes',
  1: 'yes',
  NO: 'no',
  FALSE: 'no',
  0: 'no',
  ALL: 'all',
  QUIT: 'quit',
};

async function ask({ session: { terminal }, reporter }: Asker, question: Question): Promise<Reply> {
  const prompt = `${printable(question.text)} [Y/N] (N): `;
  terminal.writeError(question.details.map((line) => `${line}\n`).join(''));
  if (!terminal.interactive) {
    terminal.writeError(`${prompt}N\n`);
    const hint = `give --yes${question.kind === 'confirm' ? ' or /NOCONFIRM' : ''} to go ahead`;
    reporter.report(message('W', 'NOTERMINAL', `no terminal to ask on, so ${question.name} was left alone`, { hint }));
    return 'no';
  }
  for (;;) {
    const typed = (await terminal.ask(prompt))?.trim();
    if (typed === undefined) return 'quit';
    const [word] = typed === '' ? ['NO'] : candidates(typed, Object.keys(REPLIES));
    if (word) return REPLIES[word];
  }
}

/** Asks one command's questions. ALL and QUIT hold for the rest of it, though ALL never covers a "Proceed?". */
export class Questioner {
  private standing?: 'all' | 'quit';
  /** The ids of questions are a library's own, so each library has its own answers. */
  private readonly answers = new Map<OpenLibrary, { confirmed: string[]; declined: string[] }>();

  constructor(private readonly asker: Asker) {}

  /** As in CMS's batch mode, a command that asks by default does not ask where there is no terminal. */
  get confirming(): boolean {
    const { invocation, session } = this.asker;
    return invocation.flag('CONFIRM') ?? (invocation.has('CONFIRM') && session.terminal.interactive);
  }

  async agrees(question: Question): Promise<boolean> {
    const { session, invocation, reporter } = this.asker;
    if (session.yes || invocation.switches.yes) {
      reporter.tell(question.details);
      return true;
    }
    if (this.standing === 'quit') return false;
    if (this.standing === 'all' && question.kind === 'confirm') return true;
    const reply = await ask(this.asker, question);
    if (reply === 'all' || reply === 'quit') this.standing = reply;
    return reply === 'yes' || reply === 'all';
  }

  /** Repeats a transaction until it has no questions left. No question is asked twice. */
  async settle<Answer extends Result>(library: OpenLibrary, run: Transaction<Answer>): Promise<Answer> {
    const { invocation } = this.asker;
    const answers = this.answers.get(library) ?? { confirmed: [], declined: [] };
    this.answers.set(library, answers);
    for (;;) {
      const result = await run({ remark: invocation.remark, confirm: this.confirming, ...answers });
      if (result.questions.length === 0) return result;
      for (const question of result.questions) {
        answers[(await this.agrees(question)) ? 'confirmed' : 'declined'].push(question.id);
      }
    }
  }

  /** The same, and prints the messages. */
  async transact<Answer extends Result>(library: OpenLibrary, run: Transaction<Answer>): Promise<Answer> {
    const result = await this.settle(library, run);
    this.asker.reporter.reportAll(result.messages);
    return result;
  }
}
