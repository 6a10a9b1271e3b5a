import type { Command } from 'commander';
import type { GroupFiles } from '../../bridge/queries/clone-api.js';
import type { Listing } from '../../engine/api/index.js';
import { textOf } from '../../model/git-names.js';
import { message } from '../../model/message.js';
import { branchOption, type PositionOptions, positionOf } from './position.js';
import { print, printJson, table, tell } from './printing.js';
import { chooseRemote, remoteOption, withLibrary } from './remote.js';

export function register(program: Command): void {
  program
    .command('groups')
    .description("list the library's groups with their files")
    .argument('[groups...]', 'names or wildcards (default: all)')
    .addOption(remoteOption())
    .addOption(branchOption())
    .option('--json', 'print them as JSON')
    .addHelpText('after', "\nA group's files include those of its subgroups.")
    .action(groups);
}

/** All of them, if there are no names. */
export function readGroups(names: readonly string[], options: PositionOptions): Promise<Listing<GroupFiles>> {
  const remote = chooseRemote(options.remote);
  const request = { names: names.length > 0 ? names : undefined, position: positionOf(remote, options.branch) };
  return withLibrary(remote, 'read', async (library) => library.groupFiles(request));
}

function linesOf({ name, remark, readOnly, subgroups, files }: GroupFiles): string[] {
  const notes = [
    ...(readOnly ? ['read-only'] : []),
    ...(subgroups.length > 0 ? [`includes ${subgroups.join(', ')}`] : []),
  ];
  const rows = files.map(({ element, path }) => [path ? textOf(path) : '(no file on this branch)', element]);
  return [`${name} "${remark}"${notes.length > 0 ? ` (${notes.join('; ')})` : ''}`, ...table(rows, '  ')];
}

async function groups(names: string[], options: PositionOptions & { readonly json?: boolean }): Promise<void> {
  const { items, messages } = await readGroups(names, options);
  tell(messages);
  const readable = ({ files, ...group }: GroupFiles): object => ({
    ...group,
    files: files.map(({ element, path }) => ({ element, path: path ? textOf(path) : null })),
  });
  if (options.json) printJson(items.map(readable));
  else if (items.length > 0) print(items.flatMap(linesOf));
  else if (names.length === 0)
    tell([message('I', 'NOGRP', 'the library has no groups', { hint: '"cms create group" makes one' })]);
}
