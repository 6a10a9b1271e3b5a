import type { Command } from 'commander';
import { writeAll } from '../../helper/pipes.js';
import type { GitPath } from '../../model/git-names.js';
import { CmsError, message } from '../../model/message.js';
import { askGit, gitFailure, runUsersGit } from './git.js';
import { readGroups } from './groups.js';
import { branchOption, type PositionOptions } from './position.js';
import { report } from './printing.js';
import { remoteOption, requireClone } from './remote.js';

interface SparseOptions extends PositionOptions {
  readonly off?: boolean;
  readonly quiet?: boolean;
}

const HELP = `
It sets Git's sparse checkout to the files that the groups have now; give it
again when they change. Files that you have changed stay where they are.`;

export function register(program: Command): void {
  program
    .command('sparse')
    .description('check out only the files of some groups')
    .argument('[groups...]', 'names or wildcards')
    .option('--off', 'check out every file again')
    .addOption(remoteOption())
    .addOption(branchOption())
    .option('-q, --quiet', 'print only warnings and errors')
    .addHelpText('after', HELP)
    .action(sparse);
}

/** A pattern for one path. A line end cannot be written in one, so it is matched as "no ordinary character". */
function patternFor(path: GitPath): string {
  return `/${path.replace(/[\\*?[ ]/g, '\\$&').replace(/[\r\n]/g, '[[:cntrl:]]')}\n`;
}

function sparseCheckout(args: readonly string[], patterns = ''): void {
  const top = askGit('rev-parse', '--show-toplevel') as string;
  const { status, stderr } = runUsersGit(['-C', top, 'sparse-checkout', ...args], {}, Buffer.from(patterns, 'latin1'));
  if (status !== 0) throw gitFailure('sparse-checkout', stderr);
  writeAll(2, stderr);
}

async function sparse(names: string[], options: SparseOptions, command: Command): Promise<void> {
  if (names.length > 0 === Boolean(options.off)) command.error('error: give either groups or --off');
  requireClone();
  if (options.off) {
    sparseCheckout(['disable']);
    return report([message('S', 'SPARSE', 'every file is checked out')], options.quiet);
  }
  const { items, messages } = await readGroups(names, options);
  if (messages.length > 0) throw CmsError.from({ ...messages[0], hint: '"git cms groups" lists them' });
  const paths = new Set(items.flatMap(({ files }) => files.flatMap(({ path }) => path ?? [])));
  const title = `group${items.length > 1 ? 's' : ''} ${items.map(({ name }) => name).join(', ')}`;
  if (paths.size === 0) throw new CmsError('NOELE', `this branch has no file of ${title}; nothing was changed`);
  sparseCheckout(['set', '--no-cone', '--stdin'], [...paths].map(patternFor).join(''));
  const hint = '"git cms sparse --off" brings back the rest';
  report(
    [message('S', 'SPARSE', `the checkout is limited to the ${paths.size} file(s) of ${title}`, { hint })],
    options.quiet,
  );
}
