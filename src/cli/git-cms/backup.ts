import type { Command } from 'commander';
import { CmsError, formatMessage, message } from '../../model/message.js';
import { processTerminal, type Terminal } from '../terminal.js';

const NOTES = `
The library is by default this clone's, or else the one that "cms" would use.
The copy is verified, and is itself a library. To restore it, put its 00CMS.DB into an empty directory.`;

async function libraryToCopy(given: string | undefined, terminal: Terminal): Promise<string> {
  const { libraryOfClone } = await import('../clone-remote.js');
  const { lastingSearchList, locationsOf } = await import('../cms/search-list.js');
  const { isRemote } = await import('../open-library.js');
  const host = { cwd: process.cwd(), env: process.env, terminal };
  const named = given ?? libraryOfClone(host.cwd);
  const locations = named ? locationsOf(host, [named]) : lastingSearchList(host).locations;
  if (locations.length !== 1) {
    throw new CmsError(
      'UNDEFLIB',
      locations.length === 0 ? 'library is undefined' : 'the search list has several libraries',
      {
        hint: 'name one: git cms backup LIBRARY TARGET',
      },
    );
  }
  if (!isRemote(locations[0])) return locations[0];
  throw new CmsError('NETNOTALL', `${locations[0]} is on another machine`, {
    hint: 'run "git cms backup" on the server, and copy the result',
  });
}

async function backUpLibrary(given: string | undefined, target: string, options: { json?: boolean }): Promise<void> {
  const { checkMayClone } = await import('../../bridge/clone-access.js');
  const { Session } = await import('../../engine/core/session.js');
  const { backUp } = await import('../../store/backup.js');
  const terminal = processTerminal();
  const session = Session.open(await libraryToCopy(given, terminal), {
    onWait: (waiting) => terminal.writeError(`${formatMessage(waiting)}\n`),
  });
  try {
    session.read(checkMayClone);
    const library = session.store.directory;
    const backup = backUp(session.store, target);
    const done = message('S', 'BACKUP', `library ${library} copied to ${backup.directory} and verified`);
    terminal.write(`${options.json ? JSON.stringify({ library, ...backup }) : formatMessage(done)}\n`);
  } finally {
    session.close();
  }
}

export function register(program: Command): void {
  program
    .command('backup')
    .description('take a consistent, verified copy of a library, even while it is in use')
    .usage('[options] [library] <target>')
    .argument('<directories...>', 'the library, which may be left out, and a new or empty directory for the copy')
    .option('--json', 'print the result as JSON')
    .addHelpText('after', NOTES)
    .action(async (directories: string[], options: { json?: boolean }, command: Command) => {
      if (directories.length > 2) command.error('error: give at most a library and a target');
      await backUpLibrary(directories.at(-2), directories[directories.length - 1], options);
    });
}
