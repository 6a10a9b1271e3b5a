// Writes man/git-cms.1 from the definitions of the subcommands. Build first.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { makeProgram } from '../dist/lib/cli/git-cms/program.js';
import { roff, term } from './roff.mjs';

/** What a subcommand's help has after its options. */
function notesOf(command) {
  let help = '';
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  return help.slice(command.helpInformation().length).trim();
}

/** Prose is filled, and an example stays as it is. */
function paragraph(text) {
  const lines = text.split('\n').map(roff);
  return text.includes('\n  ') ? ['.PP', '.nf', ...lines, '.fi'] : ['.PP', ...lines];
}

function section(command) {
  const description = command.description();
  return [
    `.SS ${roff(`git cms ${command.name()} ${command.usage()}`)}`,
    roff(`${description[0].toUpperCase()}${description.slice(1)}.`),
    ...command.registeredArguments.flatMap((argument) => term([argument.name(), argument.description])),
    ...command.options.flatMap((option) => term([option.flags, option.description])),
    ...notesOf(command).split('\n\n').filter(Boolean).flatMap(paragraph),
  ];
}

export function gitCmsManual() {
  const lines = [
    '.\\" Generated from src/cli/git-cms by scripts/generate-git-manual.mjs.',
    '.TH GIT-CMS 1 "" git-remote-cms "User Commands"',
    '.nh',
    '.ad l',
    '.SH NAME',
    'git\\-cms \\- CMS libraries for Git users',
    '.SH SYNOPSIS',
    roff('git cms COMMAND [OPTION]... [ARGUMENT]...'),
    '.br',
    roff('git cms [COMMAND] -h | --version'),
    '.SH DESCRIPTION',
    roff('Git clones, fetches from and pushes to a CMS library through git-remote-cms(1). These commands reach what'),
    roff(
      'Git has no words for: reservations, reviews, groups and generation numbers. They also make, migrate, back up',
    ),
    roff('and serve libraries. The exit status is 0 on success, even with warnings, and 1 after an error.'),
    '.SH COMMANDS',
    ...makeProgram().commands.flatMap(section),
    '.SH ENVIRONMENT',
    ...term(['CMS_LIB', 'The library, where there is no CMS remote.']),
    ...term(['CMS_USER', 'The user name, in place of the login name. A server ignores it.']),
    ...term(['GIT_SSH_COMMAND, GIT_SSH', 'The ssh to run, as for Git.']),
    '.SH SEE ALSO',
    roff('git-remote-cms(1), cms(1)'),
  ];
  return `${lines.join('\n')}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  writeFileSync(new URL('../man/git-cms.1', import.meta.url), gitCmsManual());
}
