/** One run of ssh, with `git cms serve` at its other end. */
import { type ChildProcess, spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { CmsError, messageOf } from '../../model/message.js';
import { printable } from '../../model/printable.js';
import { Inbox } from '../calls/inbox.js';
import { writeAll } from '../pipes.js';
import { parseAddress } from './address.js';
import { isWelcome, type Order, remoteCommand } from './remote-command.js';
import { type Place, sshCommand } from './ssh-command.js';

export interface Surroundings extends Place {
  /** Whether ssh reads this process's standard input itself. */
  readonly sharesInput?: boolean;
}

/** What a login script may print before the greeting. */
const MAX_NOISE = 1 << 16;
/** A master connection that ssh leaves running can hold standard error open for good. */
const LAST_WORDS_MS = 200;
const SSH_FAILED = 255;

export class Connection {
  readonly inbox: Inbox;
  private readonly ended: Promise<number>;
  private startFailure: Error | undefined;

  private constructor(private readonly ssh: ChildProcess) {
    const [output, errors] = [ssh.stdout as Socket, ssh.stderr as Socket];
    this.inbox = new Inbox(output);
    // A broken pipe shows as an answer that never comes.
    ssh.stdin?.on('error', () => {});
    errors.setEncoding('utf8').on('data', (text: string) => writeAll(2, text.replace(/[^\t\r\n]+/g, printable)));
    const silent = new Promise((resolve) => errors.once('close', resolve));
    const exited = new Promise<number>((resolve) => {
      ssh.once('exit', (status) => resolve(status ?? 1));
      ssh.once('error', (error) => {
        this.startFailure = error;
        resolve(SSH_FAILED);
      });
    });
    this.ended = exited.then(async (status) => {
      await Promise.race([silent, delay(LAST_WORDS_MS, undefined, { ref: false })]);
      errors.destroy();
      return status;
    });
  }

  /** Returns once the server has agreed to serve. */
  static async open(url: string, order: Order, surroundings: Surroundings): Promise<Connection> {
    const { cwd, env, sharesInput } = surroundings;
    const address = parseAddress(url);
    const [program, ...args] = sshCommand(surroundings, address, remoteCommand(order, address.path));
    const connection = new Connection(
      spawn(program, args, { cwd, env, stdio: [sharesInput ? 0 : 'pipe', 'pipe', 'pipe'] }),
    );
    try {
      if (await connection.awaitWelcome()) return connection;
    } catch (error) {
      await connection.abandon();
      throw error;
    }
    throw connection.failure(url, await connection.close());
  }

  /** Returns when the bytes have left, so that memory stays bounded. */
  write(bytes: Buffer): Promise<void> {
    return new Promise((resolve) => (this.ssh.stdin as Socket).write(bytes, () => resolve()));
  }

  /** Gives the exit status. */
  async close(): Promise<number> {
    this.ssh.stdin?.end();
    if (await this.inbox.hasMore()) return this.abandon();
    return this.ended;
  }

  async abandon(): Promise<number> {
    this.ssh.stdin?.destroy();
    this.ssh.stdout?.destroy();
    this.ssh.kill();
    return this.ended;
  }

  private async awaitWelcome(): Promise<boolean> {
    let line = '';
    for (let read = 0; read < MAX_NOISE && (await this.inbox.hasMore()); read++) {
      const character = (await this.inbox.read(1)).toString('latin1');
      if (character === '\n' && isWelcome(Buffer.from(line, 'latin1').toString())) return true;
      line = character === '\n' ? '' : line + character;
    }
    return false;
  }

  private failure(url: string, status: number): CmsError {
    if (this.startFailure) {
      return new CmsError('NOSSH', `ssh could not be started for ${url}`, {
        because: messageOf(this.startFailure),
        hint: 'install it, or name it in GIT_SSH_COMMAND',
      });
    }
    const hint =
      status === SSH_FAILED
        ? 'check the host, the port and your key with ssh itself'
        : 'check that git-remote-cms is installed on the server, and that git-cms is on the PATH that ssh commands get there';
    return new CmsError('NETFAIL', `no CMS server answered at ${url}`, { hint });
  }
}
