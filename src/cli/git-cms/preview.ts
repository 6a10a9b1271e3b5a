import type { Command } from 'commander';
import { formatMessage } from '../../model/message.js';
import { askGit } from './git.js';
import { print, printJson, table } from './printing.js';
import { chooseRemote, remoteOption, type RemoteOptions } from './remote.js';
import type { PushFlags, RefVerdict, Trial } from './trial-push.js';

interface PreviewOptions extends RemoteOptions, PushFlags {
  readonly json?: boolean;
}

const HELP = `
The library makes the whole transaction and undoes it, so nothing changes there
or in the clone, and no pre-push hook runs. The exit status is 1 if a ref would
be refused. "git push --dry-run" never gets as far as the library's rules.

Examples:
  git cms preview
  git cms preview origin HEAD:main v1.2`;

export function register(program: Command): void {
  program
    .command('preview')
    .description('show the CMS transactions that a push would make, and what would refuse it')
    .argument('[refspecs...]', 'as for git push, with or without the remote before them')
    .addOption(remoteOption())
    .option('--concurrent', 'as with "git push -o concurrent"')
    .option('--all', 'push all branches')
    .option('--tags', 'push all tags')
    .option('-d, --delete', 'delete the refs')
    .option('-f, --force', 'force the updates')
    .option('--atomic', 'take all the refs or none')
    .option('--json', 'print it as JSON')
    .addHelpText('after', HELP)
    .action(preview);
}

function verdictLines({ ref, verdict, refusal, messages }: RefVerdict): string[] {
  const reasons = [...(refusal ? [refusal] : []), ...messages].flatMap((each) => formatMessage(each).split('\n'));
  return [`${ref} ${verdict === 'up to date' ? 'is' : 'would be'} ${verdict}`, ...reasons.map((line) => `  ${line}`)];
}

function linesOf({ refs, transactions }: Trial): string[] {
  const rows = transactions.map(({ unusual, command, object, remark }) => [
    unusual ? '*' : '',
    `${command} ${object}`,
    `"${remark}"`,
  ]);
  const key = transactions.some(({ unusual }) => unusual) ? ' (* is logged as unusual)' : '';
  const heading =
    rows.length > 0 ? ['', `The push would make these transactions${key}:`] : ['The push would make no transaction.'];
  return [...refs.flatMap(verdictLines), ...heading, ...table(rows)];
}

async function preview(words: string[], options: PreviewOptions): Promise<void> {
  const { tryPush } = await import('./trial-push.js');
  const [first = ''] = words;
  const namesRemote =
    options.remote === undefined && (first.startsWith('cms::') || askGit('remote', 'get-url', '--', first));
  const trial = tryPush(chooseRemote(namesRemote ? first : options.remote), words.slice(namesRemote ? 1 : 0), options);
  const accepted = trial.refs.every(({ verdict }) => verdict !== 'refused');
  if (options.json) printJson({ accepted, ...trial });
  else print(linesOf(trial));
  if (!accepted) process.exitCode = 1;
}
