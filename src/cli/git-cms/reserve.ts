/** `git cms reserve` and `git cms unreserve`. */
import type { Command } from 'commander';
import type { FileSelection } from '../../bridge/queries/clone-api.js';
import type { Result } from '../../engine/api/index.js';
import { writeAll } from '../../helper/pipes.js';
import { CmsError } from '../../model/message.js';
import type { LibraryOfClone } from '../open-library.js';
import { selectFiles } from './paths.js';
import { branchOption, type PositionOptions, positionOf } from './position.js';
import { report } from './printing.js';
import { chooseRemote, remoteOption, requireClone, withLibrary } from './remote.js';

interface ReserveOptions extends PositionOptions {
  readonly message?: string;
  readonly exclusive?: boolean;
  readonly yes?: boolean;
  readonly quiet?: boolean;
}

const HELP = `
It reserves the generation that your branch builds on, and leaves your working
file alone. The push that changes the file ends the reservation.

Example:
  git cms reserve src/menu.c -m "rework the menu"`;

function withFiles(command: Command): Command {
  return command
    .argument('<paths...>', 'files, directories or Git pathspecs')
    .option('-m, --message <remark>', 'the remark for the history')
    .addOption(remoteOption())
    .addOption(branchOption())
    .option('-q, --quiet', 'print only warnings and errors');
}

export function register(program: Command): void {
  withFiles(program.command('reserve'))
    .description('reserve files, so that others know you are changing them')
    .option('--exclusive', 'let no one reserve or push them meanwhile, on any branch (/NOCONCURRENT)')
    .option('-y, --yes', "go ahead despite another user's reservation or a pending review")
    .addHelpText('after', HELP)
    .action((paths: string[], options: ReserveOptions) =>
      onFiles(paths, options, (library, files) =>
        library.reserveFiles({ ...files, concurrent: !options.exclusive, yes: options.yes }),
      ),
    );
  withFiles(program.command('unreserve'))
    .description('end your reservations of files, and keep your changes to them')
    .addHelpText('after', '\nExample, for all that you have reserved:\n  git cms unreserve :/')
    .action((paths: string[], options: ReserveOptions) =>
      onFiles(paths, options, (library, files) => library.unreserveFiles(files)),
    );
}

async function onFiles(
  paths: readonly string[],
  options: ReserveOptions,
  work: (library: LibraryOfClone, files: FileSelection) => Result | Promise<Result>,
): Promise<void> {
  requireClone();
  const remote = chooseRemote(options.remote);
  const files = { ...selectFiles(paths), position: positionOf(remote, options.branch), remark: options.message };
  const { messages, questions } = await withLibrary(remote, 'write', async (library) => work(library, files));
  report(messages, options.quiet);
  if (questions.length === 0) return;
  for (const line of questions.flatMap(({ details }) => details)) writeAll(2, `${line}\n`);
  throw new CmsError('NORESERVATION', 'nothing was reserved', { hint: 'to reserve all the same, add --yes' });
}
