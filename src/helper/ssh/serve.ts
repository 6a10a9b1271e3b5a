/** `git cms serve`: one client, on standard input and output. */
import { resolve } from 'node:path';
import { loginName } from '../../engine/core/actor.js';
import { messageOf } from '../../model/message.js';
import { answerCalls } from '../calls/answer-calls.js';
import { libraryAt } from '../location.js';
import { writeAll } from '../pipes.js';
import { serveLibrary } from '../served-library.js';
import { runService } from '../services.js';
import { Voice } from '../voice.js';
import { greeting, parseRemoteCommand } from './remote-command.js';
import { confine } from './root.js';

/** What the server's administrator has decided. Nothing that a client sends, its environment included, changes it. */
export interface ServerSettings {
  /** By default, the login. */
  readonly user?: string;
  readonly root?: string;
}

/** Gives an exit status. Throws only where no client of ours is listening for the reason. */
export async function serve(command: string, { user, root }: ServerSettings): Promise<number> {
  const { service, path, verbosity } = parseRemoteCommand(command);
  const voice = new Voice(verbosity);
  let welcomed = false;
  const welcome = (): void => {
    welcomed = true;
    writeAll(1, greeting());
  };
  try {
    const visitor = { login: user ?? loginName(), bypass: false };
    const directory = root === undefined ? resolve(path) : confine(path, root);
    if (service === 'calls') {
      welcome();
      await answerCalls({ ...visitor, library: directory });
      return 0;
    }
    // Reading an OpenVMS library means searching a directory tree, whose links may lead out of a root.
    const library = root === undefined ? await libraryAt(directory, service === 'receive-pack', voice) : directory;
    return runService(serveLibrary({ ...visitor, library }, voice), `git-${service}`, welcome);
  } catch (error) {
    if (welcomed) throw error;
    writeAll(1, greeting(messageOf(error)));
    return 1;
  }
}
