import { type Command, Argument } from 'commander';
import type { ServerSettings } from '../../helper/ssh/serve.js';
import { CmsError } from '../../model/message.js';
import { parseUserName } from '../../model/names.js';

const HELP = `
As a forced command it reads the client's request from SSH_ORIGINAL_COMMAND.
Without one, clients start it themselves, and the user is the login.

Example, one line of ~/.ssh/authorized_keys for each key:
  restrict,command="git cms serve --user alice --root /srv/cms" ssh-ed25519 AAAA...`;

export function register(program: Command): void {
  program
    .command('serve')
    .description('serve libraries to one SSH client')
    .addArgument(new Argument('[request...]', 'what the client asks for, where there is no forced command'))
    .option('--user <name>', "the CMS user that the client's key belongs to (default: the login)")
    .option('--root <directory>', 'serve only this directory and what is below it')
    .addHelpText('after', HELP)
    .action(serve);
}

function clientsCommand(request: readonly string[], { user, root }: ServerSettings): string {
  const forced = process.env.SSH_ORIGINAL_COMMAND;
  if (request.length === 0 && forced !== undefined) return forced;
  if (request.length > 0 && user === undefined && root === undefined) return ['git cms serve', ...request].join(' ');
  if (request.length > 0) throw new CmsError('NOSHELL', '--user and --root are for a forced command, not for a client');
  throw new CmsError('NOSHELL', 'this serves CMS libraries over SSH, and gives no shell', {
    hint: 'reach it with "git clone cms::ssh://HOST/PATH"; "git cms serve -h" shows how to set it up',
  });
}

async function serve(request: string[], settings: ServerSettings): Promise<void> {
  if (settings.user !== undefined) parseUserName(settings.user);
  const command = clientsCommand(request, settings);
  process.exitCode = await (await import('../../helper/ssh/serve.js')).serve(command, settings);
}
