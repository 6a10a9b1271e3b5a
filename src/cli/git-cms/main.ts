import { Command } from 'commander';
import { formatMessage, messageOf } from '../../model/message.js';
import { register as registerAuthors } from './authors.js';
import { register as registerMigrate } from './migrate.js';

const program = new Command('git cms').description('CMS libraries for Git users').version(PACKAGE_VERSION);
registerMigrate(program);
registerAuthors(program);
program.parseAsync().catch((error: unknown) => {
  process.stderr.write(`${formatMessage(messageOf(error))}\n`);
  process.exitCode = 1;
});
