import { type CmsMessage, type Severity, formatMessage, messageOf } from '../model/message.js';
import type { Terminal } from './terminal.js';

export const EXIT_STATUS: Record<Severity, number> = { S: 0, I: 0, W: 1, E: 2, F: 4 };

/** Prints messages, and keeps the exit status of the worst. Warnings and errors go to standard error. */
export class Reporter {
  status = 0;
  /** Off for /NOLOG. */
  log = true;
  /** Set when standard output carries data, which no message may get into. */
  outputIsData = false;

  constructor(readonly terminal: Terminal) {}

  report(...messages: readonly CmsMessage[]): void {
    this.reportAll(messages);
  }

  reportAll(messages: readonly CmsMessage[]): void {
    for (const message of messages) {
      const status = EXIT_STATUS[message.severity];
      this.status = Math.max(this.status, status);
      if (status > 0) this.terminal.writeError(`${formatMessage(message)}\n`);
      else if (this.log) this.tell([formatMessage(message)]);
    }
  }

  /** Runs a command, reports what it throws, and gives the exit status. */
  async guard(work: () => Promise<void>): Promise<number> {
    try {
      await work();
    } catch (error) {
      this.report(messageOf(error));
    }
    return this.status;
  }

  /** Lines that are printable already, and are no message. */
  tell(lines: readonly string[]): void {
    const text = lines.map((line) => `${line}\n`).join('');
    if (this.outputIsData) this.terminal.writeError(text);
    else this.terminal.write(text);
  }
}
