/** Every command of the language. */
import type { Command } from './command.js';
import { COLLECTION_COMMANDS } from './table/collections.js';
import { COMPARISON_COMMANDS } from './table/comparisons.js';
import { ELEMENT_COMMANDS } from './table/elements.js';
import { LIBRARY_COMMANDS } from './table/libraries.js';
import { SHOW_COMMANDS } from './table/listings.js';
import { valued } from './table/parts.js';
import { RESERVATION_COMMANDS } from './table/reservations.js';
import { REVIEW_COMMANDS } from './table/reviews.js';

/** `cms` with no verb. */
export const SUBSYSTEM: Command = {
  name: 'CMS',
  summary: 'Reads commands from standard input: at a CMS> prompt on a terminal, or as a script.',
  parameters: [],
  qualifiers: [
    valued(
      'INTERFACE',
      { kind: 'keyword', keywords: ['CHARACTER_CELL', 'DECWINDOWS'], optional: true },
      'CHARACTER_CELL is the prompt. DECWINDOWS exists only on OpenVMS, and is refused.',
    ),
  ],
  example: '/INTERFACE=CHARACTER_CELL',
};

export const HELP: Command = {
  name: 'HELP',
  summary: 'Explains a command, a qualifier or a topic.',
  parameters: [
    {
      name: 'topic',
      kind: 'topic',
      prompt: 'Topic',
      optional: true,
      help: 'A command, with a qualifier if you like, or a topic. With none, HELP lists them all.',
    },
  ],
  qualifiers: [],
  example: 'HELP REPLACE/VARIANT',
};

export const COMMANDS: readonly Command[] = [
  ...ELEMENT_COMMANDS,
  ...RESERVATION_COMMANDS,
  ...COLLECTION_COMMANDS,
  ...REVIEW_COMMANDS,
  ...COMPARISON_COMMANDS,
  ...LIBRARY_COMMANDS,
  ...SHOW_COMMANDS,
  HELP,
  {
    name: 'EXIT',
    summary: 'Leaves the CMS> prompt, or ends a script.',
    parameters: [],
    qualifiers: [],
    example: 'EXIT',
  },
];

export function verbOf(command: Command): string {
  return command.name.split(/[ /]/)[0];
}

export const VERBS = [...new Set(COMMANDS.map(verbOf))].sort();

/** The second words that a verb takes: ELEMENT, GENERATION and GROUP for INSERT, none for FETCH. */
export function objectsOf(verb: string): string[] {
  return COMMANDS.filter(({ name }) => name.startsWith(`${verb} `))
    .map(({ name }) => name.slice(verb.length + 1))
    .sort();
}

export function commandNamed(name: string): Command {
  return COMMANDS.find((command) => command.name === name) ?? SUBSYSTEM;
}
