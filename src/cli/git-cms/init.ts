import { chmodSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { isRemote, locationOfUrl } from '../../helper/url.js';
import { CmsError, message } from '../../model/message.js';
import { report } from './printing.js';
import { VISITOR } from './remote.js';

interface InitOptions {
  readonly message?: string;
  readonly shared?: boolean;
  readonly quiet?: boolean;
}

const GROUP_SHARES = 0o2070;

const HELP = `
The library has long variant names and extended file names, so that it takes
any branch and any path.

Example:
  git cms init /srv/cms/payroll
  git remote add origin cms::/srv/cms/payroll && git push -u origin main`;

export function register(program: Command): void {
  program
    .command('init')
    .description('make a library for use with Git')
    .argument('<location>', 'an empty or new directory, or an ssh:// URL of one')
    .option('-m, --message <remark>', 'the remark for the history')
    .option('--shared', "let the directory's Unix group write the library")
    .option('-q, --quiet', 'print only warnings and errors')
    .addHelpText('after', HELP)
    .action(init);
}

/** A directory that is not empty is left as it is, for CREATE LIBRARY to refuse. */
function share(location: string): void {
  if (isRemote(location)) {
    throw new CmsError('NETNOTALL', 'permissions cannot be set over the network', {
      hint: 'use --shared on the server',
    });
  }
  mkdirSync(location, { recursive: true });
  if (readdirSync(location).length === 0) chmodSync(location, statSync(location).mode | GROUP_SHARES);
}

async function init(typed: string, options: InitOptions): Promise<void> {
  const { createLibrary } = await import('../open-library.js');
  const place = locationOfUrl(typed);
  const location = isRemote(place) ? place : resolve(place);
  if (options.shared) share(location);
  const request = { remark: options.message, createDirectory: true, longVariantNames: true, extendedFilenames: true };
  const library = await createLibrary(location, request, VISITOR);
  await library.close();
  const hint = `its URL for "git clone" and "git remote add" is cms::${location}`;
  report([message('S', 'CREATED', `CMS Library ${location} created`, { hint })], options.quiet);
}
