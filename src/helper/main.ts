/** `git-remote-cms REMOTE URL`, which Git starts for a `cms::` URL. */
import { messageOf } from '../model/message.js';
import { Conversation } from './conversation.js';
import { writeAll } from './pipes.js';

const USAGE = `usage: git clone cms::PATH
       git clone cms::ssh://[USER@]HOST[:PORT]/PATH

Git starts git-remote-cms by itself. See "git cms --help" and "cms help".
`;

async function main([remote, url]: string[]): Promise<number> {
  if (remote === undefined || (url === undefined && remote.startsWith('-'))) {
    const asked = ['--version', '--help', '-h'].includes(remote);
    writeAll(asked ? 1 : 2, remote === '--version' ? `git-remote-cms ${PACKAGE_VERSION}\n` : USAGE);
    return asked ? 0 : 2;
  }
  const conversation = new Conversation(remote, url ?? '');
  try {
    return await conversation.run();
  } catch (error) {
    conversation.voice.say(messageOf(error));
    return 1;
  }
}

void main(process.argv.slice(2)).then((status) => (process.exitCode = status));
