import { formatMessage } from '../../model/message.js';
import { type OpenLibrary, type Visitor, openLibrary } from '../open-library.js';
import type { Terminal } from '../terminal.js';

/** What `cms` runs in. */
export interface Host {
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  readonly terminal: Terminal;
}

/** What lasts from one command to the next, at the prompt or in a script. */
export class Session implements Host, Visitor {
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  readonly terminal: Terminal;
  /** The search list, once a command of this session has set it. */
  chosen?: readonly string[];
  /** Whether commands are being read from standard input. EXIT ends that. */
  reading = false;
  /** `--yes` for every command. */
  yes = false;
  private readonly opened = new Map<string, OpenLibrary>();

  constructor(host: Host) {
    this.cwd = host.cwd;
    this.env = host.env;
    this.terminal = host.terminal;
  }

  readonly onWait: Visitor['onWait'] = (message) => this.terminal.writeError(`${formatMessage(message)}\n`);

  /** A library, which stays open until the command ends. */
  async open(location: string): Promise<OpenLibrary> {
    const library = this.opened.get(location) ?? (await openLibrary(location, this));
    this.opened.set(location, library);
    return library;
  }

  async closeLibraries(): Promise<void> {
    const libraries = [...this.opened.values()];
    this.opened.clear();
    for (const library of libraries) await library.close();
  }
}
