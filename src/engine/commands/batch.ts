/** A command's way through its items: each succeeds or fails alone, and a count ends the messages. */
import { join } from 'node:path';
import { CmsError, message, type CmsMessage } from '../../model/message.js';
import type { Outcome, Request, Result } from '../api/index.js';
import { log } from '../core/history.js';
import type { Stamp, Transaction } from '../core/transaction.js';
import { Questions } from './questions.js';

/** A command's own messages. */
export interface Wording {
  /** For an item that fails: the ident, and the words before and after its name. */
  readonly failure: readonly [ident: string, text: string, after?: string];
  /** For the count: the ident, the ident when there were errors, and the words after the number. */
  readonly count?: readonly [ident: string, errorIdent: string, text: string];
  /** For when the expression stands for nothing. */
  readonly nothing?: CmsMessage;
}

/** `ignored` is for an item that a wildcard matched and that turns out not to be meant. */
export type Step = CmsMessage | 'skipped' | 'ignored';

export const NO_ELEMENTS = message('W', 'NOELE', 'no elements found');

/** Leaves an item whose question is open or was answered no. */
class Interruption extends Error {
  constructor(readonly status: Outcome['status']) {
    super(status);
  }
}

/** An object's name as messages give it, with its library. */
export function fullName({ store }: Transaction, name: string): string {
  return `${join(store.directory, '/')}${name}`;
}

export class Batch<Output = never> {
  readonly stamp: Stamp;
  /** Whether the command could cover several items. */
  plural = false;

  private readonly questions: Questions;
  private readonly messages: CmsMessage[] = [];
  private readonly outcomes: Outcome[] = [];
  private readonly given: Output[] = [];
  private current = '';

  constructor(
    readonly tx: Transaction,
    private readonly request: Request,
    private readonly wording: Wording,
  ) {
    this.stamp = tx.stamp(request.remark ?? '');
    this.questions = new Questions(request);
  }

  /** Does one item. If `work` throws an error that is not fatal, the item is undone and reported. */
  item(name: string, work: () => Step): void {
    const [messages, given] = [this.messages.length, this.given.length];
    this.current = name;
    try {
      const step = this.tx.attempt(work);
      if (step === 'ignored') return;
      this.outcomes.push({ name, status: step === 'skipped' ? step : 'done' });
      if (step !== 'skipped') this.tell(this.plural && step.severity === 'S' ? { ...step, severity: 'I' } : step);
    } catch (error) {
      [this.messages.length, this.given.length] = [messages, given];
      if (error instanceof Interruption) this.outcomes.push({ name, status: error.status });
      else if (error instanceof CmsError && error.detail.severity !== 'F') this.fail(name, error.detail);
      else throw error;
    }
  }

  fail(name: string, because: CmsMessage): void {
    const [ident, text, after = ''] = this.wording.failure;
    this.tell(message('E', ident, `${text} ${fullName(this.tx, name)}${after}`, { because, args: { name } }));
    this.outcomes.push({ name, status: 'failed' });
  }

  /**
   * Comes between an item's checks and its changes, and returns only if it is to go ahead. It asks `text` under
   * /CONFIRM, and `unusual` in any case.
   */
  confirm(text: string, unusual?: { readonly details: readonly string[]; readonly text?: string }): void {
    const { current, questions } = this;
    let answer = !this.request.confirm || questions.ask(current, 'confirm', text);
    if (answer && unusual) answer = questions.ask(current, 'unusual', unusual.text ?? 'Proceed?', unusual.details);
    if (answer === undefined) throw new Interruption('needsConfirmation');
    // With a question open, everything will be undone anyway.
    if (!answer || questions.open.length > 0) throw new Interruption('skipped');
  }

  tell(told: CmsMessage): void {
    this.messages.push(told);
  }

  give(output: Output): void {
    this.given.push(output);
  }

  log(command: string, object: string, unusual = false): void {
    log(this.tx, this.stamp, command, object, unusual);
  }

  get outputs(): Output[] {
    return this.questions.open.length > 0 ? [] : this.given;
  }

  result(): Result {
    const { messages, outcomes, wording } = this;
    const having = (wanted: Outcome['status']): Outcome[] => outcomes.filter(({ status }) => status === wanted);
    const questions = this.questions.open;
    if (questions.length > 0) return { messages: [], outcomes: having('needsConfirmation'), questions };
    if (outcomes.length === 0) return { messages: [wording.nothing ?? NO_ELEMENTS], outcomes, questions };
    if (!this.plural || !wording.count) return { messages, outcomes, questions };
    const [ident, errorIdent, text] = wording.count;
    const args = { count: having('done').length, errors: having('failed').length };
    const count = args.errors
      ? message('E', errorIdent, `${args.count} ${text} and ${args.errors} error(s) occurred`, { args })
      : message('S', ident, `${args.count} ${text}`, { args });
    return { messages: [...messages, count], outcomes, questions };
  }
}
