/** A program's standard streams. Tests and other hosts supply their own. */
import { fstatSync } from 'node:fs';
import { writeAll } from '../helper/pipes.js';
import type { LineEditor } from './line-editor.js';

/** What makes a prompt a command line. */
export interface Editing {
  /** Newest first. The editor adds to it. */
  readonly history: string[];
  /** The words that could stand in place of the end of the line, and that end. */
  complete(line: string): Promise<[words: string[], replaced: string]>;
}

export interface Terminal {
  write(data: string | Buffer): void;
  writeError(text: string): void;
  /** Whether someone is there to see a question and answer it. */
  readonly interactive: boolean;
  /** The width of standard output, if that is a terminal. */
  readonly columns?: number;
  /** One typed line: nothing at the end of input, and null after Ctrl-C. Only for an interactive terminal. */
  ask(prompt: string, editing?: Editing): Promise<string | null | undefined>;
  input(): AsyncIterable<Buffer> | Iterable<Buffer>;
}

/** Node's own streams are slow to set up, so they are touched only for a device. */
function isDevice(descriptor: number): boolean {
  return fstatSync(descriptor).isCharacterDevice();
}

export function processTerminal(): Terminal {
  let editor: LineEditor | undefined;
  let commandLine: Editing | undefined;
  return {
    write: (data) => writeAll(1, data),
    writeError: (text) => writeAll(2, text),
    get interactive() {
      return isDevice(0) && isDevice(2) && process.stdin.isTTY === true && process.stderr.isTTY === true;
    },
    get columns() {
      return isDevice(1) ? process.stdout.columns : undefined;
    },
    async ask(prompt, editing) {
      commandLine ??= editing;
      // Ctrl-D closes an editor, but at a question it ends only the command.
      if (!editor || editor.ended) editor = new (await import('./line-editor.js')).LineEditor(commandLine);
      return editor.ask(prompt, editing !== undefined);
    },
    input: () => process.stdin,
  };
}
