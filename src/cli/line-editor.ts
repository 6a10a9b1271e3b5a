import { type Interface, createInterface } from 'node:readline';
import type { Editing } from './terminal.js';

/** Reads lines from the keyboard. Between questions it lets go of the terminal, so that Ctrl-C stops a command. */
export class LineEditor {
  private readonly lines: Interface;
  /** Lines that came before they were asked for, as in a paste. */
  private readonly typedAhead: string[] = [];
  private answer?: (line: string | null | undefined) => void;
  private isCommand = false;
  ended = false;

  constructor(editing: Editing | undefined) {
    this.lines = createInterface({
      input: process.stdin,
      output: process.stderr,
      history: editing?.history,
      historySize: 500,
      completer: (line: string, done: (error: null, result: [string[], string]) => void) => {
        if (editing && this.isCommand) void editing.complete(line).then((result) => done(null, result));
        else done(null, [[], line]);
      },
    });
    this.lines.on('line', (line) => (this.answer ? this.deliver(line) : this.typedAhead.push(line)));
    this.lines.on('history', (history) => this.isCommand || history.shift());
    this.lines.on('SIGINT', () => {
      this.lines.write(null, { ctrl: true, name: 'e' });
      this.lines.write(null, { ctrl: true, name: 'u' });
      process.stderr.write('^C\n');
      this.deliver(null);
    });
    this.lines.on('close', () => {
      this.ended = true;
      process.stderr.write('\n');
      this.deliver(undefined);
    });
  }

  async ask(prompt: string, isCommand: boolean): Promise<string | null | undefined> {
    if (this.typedAhead.length > 0) return this.typedAhead.shift();
    this.isCommand = isCommand;
    process.stdin.setRawMode(true);
    this.lines.setPrompt(prompt);
    this.lines.prompt(true);
    const line = await new Promise<string | null | undefined>((resolve) => (this.answer = resolve));
    if (!this.ended) this.lines.pause();
    process.stdin.setRawMode(false);
    return line;
  }

  private deliver(line: string | null | undefined): void {
    this.answer?.(line);
    this.answer = undefined;
  }
}
