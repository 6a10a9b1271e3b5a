import type { Command } from 'commander';
import { printable } from '../../model/printable.js';
import { processTerminal } from '../terminal.js';

const HEADING = [
  '# One user a line: USER = Full Name <address>',
  '# After the address may come a time zone, such as Europe/Zurich or -0500.',
];

export function register(program: Command): void {
  program
    .command('authors')
    .description('print a starter author map with every user of OpenVMS libraries')
    .argument('<sources...>', 'libraries, directories above them, or zip archives')
    .option('--json', 'print only the user names, as JSON')
    .addHelpText('after', '\nSave the output, correct it, and give it to "git cms migrate --authors".')
    .action(async (sources: string[], options: { json?: boolean }) => {
      const { parseSource } = await import('../conversion.js');
      const { listUsers } = await import('../../vms/users.js');
      const { starterLine } = await import('../../vms/format/author-map.js');
      const users = await listUsers(sources.map((source) => parseSource(source)));
      const lines = options.json ? [JSON.stringify(users)] : [...HEADING, ...users.map(starterLine).map(printable)];
      processTerminal().write(`${lines.join('\n')}\n`);
    });
}
