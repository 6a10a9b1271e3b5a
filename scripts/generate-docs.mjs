// Writes docs/commands.md and man/cms.1 from the command table. Build first.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { SORTED_COMMANDS, explanationOf, formatOf, qualifiersOf, syntaxOf } from '../dist/lib/dcl/help.js';
import { TOPICS } from '../dist/lib/dcl/topics.js';
import { roff, term } from './roff.mjs';

const description = ({ summary, details }) => (details ? `${summary} ${details}` : summary);
const entries = (command) => [
  ...command.parameters.map(({ name, help }) => [name, help]),
  ...qualifiersOf(command).map((qualifier) => [syntaxOf(qualifier), explanationOf(qualifier)]),
];

function markdown() {
  const prose = (text) => text.replace(/[*<$~|[\\]/g, '\\$&');
  const anchor = (name) => name.toLowerCase().replace('/', '').replace(' ', '-');
  const section = (command) => [
    `## ${command.name}`,
    `\`${formatOf(command)}\``,
    prose(description(command)),
    entries(command).length > 0 &&
      ['| | |', '|---|---|']
        .concat(entries(command).map(([term, text]) => `| \`${term.replace('|', '\\|')}\` | ${prose(text)} |`))
        .join('\n'),
    `\`\`\`\nCMS> ${command.example}\n\`\`\``,
  ];
  const blocks = [
    '<!-- Generated from src/dcl by scripts/generate-docs.mjs. -->\n# Commands',
    'Every command of `cms`, as `cms help` has it. [Using cms](cms.md) covers the command line itself, and\n' +
      '[Compatibility](compatibility.md) the differences from CMS on OpenVMS.',
    ['| command | what it does |', '|---|---|']
      .concat(SORTED_COMMANDS.map(({ name, summary }) => `| [${name}](#${anchor(name)}) | ${prose(summary)} |`))
      .join('\n'),
    ...SORTED_COMMANDS.flatMap(section),
    '## Topics',
    ...Object.entries(TOPICS).flatMap(([name, paragraphs]) => [`### ${name}`, ...paragraphs.map(prose)]),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}

function manual() {
  const lines = [
    '.\\" Generated from src/dcl by scripts/generate-docs.mjs.',
    '.TH CMS 1 "" git-remote-cms "User Commands"',
    '.nh',
    '.ad l',
    '.SH NAME',
    'cms \\- the command language of the Code Management System',
    '.SH SYNOPSIS',
    roff('cms [COMMAND [/QUALIFIER | --qualifier]... [PARAMETER]... ["remark"]] [--yes]'),
    '.br',
    roff('cms --help | --version | --completion=bash|zsh'),
    ...Object.entries(TOPICS).flatMap(([name, paragraphs]) => [
      `.SH ${name.replace('_', ' ')}`,
      paragraphs.map(roff).join('\n.PP\n'),
    ]),
    '.SH COMMANDS',
    ...SORTED_COMMANDS.flatMap((command) => [
      `.SS ${formatOf(command).replaceAll('"', '\\(dq')}`,
      roff(description(command)),
      ...entries(command).flatMap(term),
    ]),
    '.SH ENVIRONMENT',
    ...term(['CMS_LIB, CMS$LIB', 'The search list: libraries, with commas between.']),
    ...term(['CMS_USER', 'The user name to record, in place of the login name.']),
    ...term(['CMS_BYPASS', 'Set to 1, it stands for the BYPASS privilege on a local library.']),
    ...term(['XDG_STATE_HOME', 'Where the list of SET LIBRARY and the history of the prompt are kept.']),
    '.SH SEE ALSO',
    roff('git-cms(1)'),
  ];
  return `${lines.join('\n')}\n`;
}

export function generatedFiles() {
  return { 'docs/commands.md': markdown(), 'man/cms.1': manual() };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [name, text] of Object.entries(generatedFiles())) {
    const file = fileURLToPath(new URL(`../${name}`, import.meta.url));
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  }
}
