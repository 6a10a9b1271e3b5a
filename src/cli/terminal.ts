/** A program's standard streams. Tests and other hosts supply their own. */
import { fstatSync, writeSync } from 'node:fs';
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

const PAUSE = new Int32Array(new SharedArrayBuffer(4));

/** Writes before it returns, so that memory stays bounded. Output for a reader who has gone is dropped. */
function writeAll(descriptor: number, data: string | Buffer): void {
  const bytes = typeof data === 'string' ? Buffer.from(data) : data;
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EAGAIN') Atomics.wait(PAUSE, 0, 0, 2);
      else if (code === 'EPIPE' || code === 'ECONNRESET' || descriptor === 2) return;
      else throw error;
    }
  }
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
