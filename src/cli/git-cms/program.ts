import { Command } from 'commander';
import { register as authors } from './authors.js';
import { register as backup } from './backup.js';
import { register as find } from './find.js';
import { register as groups } from './groups.js';
import { register as init } from './init.js';
import { register as migrate } from './migrate.js';
import { register as preview } from './preview.js';
import { register as reserve } from './reserve.js';
import { register as serve } from './serve.js';
import { register as sparse } from './sparse.js';
import { register as status } from './status.js';

/** In the order of the help. */
const SUBCOMMANDS = [init, status, reserve, find, preview, groups, sparse, migrate, authors, backup, serve];

export function makeProgram(): Command {
  const program = new Command('git cms')
    .description('CMS libraries for Git users')
    .version(PACKAGE_VERSION)
    .showHelpAfterError('(add -h for help)')
    .addHelpText(
      'after',
      '\nClone a library with "git clone cms::PATH" or "git clone cms::ssh://[USER@]HOST[:PORT]/PATH".',
    );
  for (const register of SUBCOMMANDS) register(program);
  return program;
}
