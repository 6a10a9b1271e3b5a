/** The SHOW commands. */
import type { Command, Qualifier } from '../command.js';
import { OBJECTS, OBJECT_TYPE } from './libraries.js';
import * as part from './parts.js';
import { OCCLUDE_ALL, TEXT, TIME, flag, negatable, occlude, optional, valued } from './parts.js';

const ALL = 'The default is all of them.';
const ELEMENTS = optional(part.ELEMENTS, ALL);
const DETAIL = ['BRIEF', 'INTERMEDIATE', 'FULL'];
const OUTPUT: Qualifier[] = [
  part.APPEND,
  { name: 'JSON', help: 'Writes the facts as JSON, for programs.' },
  valued('OUTPUT', part.OPTIONAL_FILE, 'Writes to this file in place of standard output.'),
];

function detail(brief: string, intermediate: string, full: string): Qualifier[] {
  return [
    { name: 'BRIEF', help: `Shows ${brief}.` },
    { name: 'INTERMEDIATE', help: `Shows ${intermediate}.`, byDefault: true },
    { name: 'FULL', help: `Adds ${full}.` },
  ];
}

function period(what: string): Qualifier[] {
  return [
    valued('BEFORE', TIME, `Shows only ${what} before this time. With no value it is TODAY.`),
    valued('SINCE', TIME, `Shows only ${what} from this time on. With no value it is TODAY.`),
  ];
}

const COLLECTION_DETAIL = detail('names alone', 'names and remarks', 'which are read-only');

const LISTINGS: Command[] = [
  {
    name: 'SHOW ACL',
    summary: 'Lists access lists.',
    parameters: [optional(OBJECTS, ALL)],
    qualifiers: [OBJECT_TYPE, occlude('ELEMENT', 'GROUP', 'CLASS', 'OTHER')],
    oneOf: ['OBJECT_TYPE'],
    example: 'SHOW ACL/OBJECT_TYPE=ELEMENT parser.c',
  },
  {
    name: 'SHOW ARCHIVE',
    summary: 'Lists what archive files hold. It needs no library.',
    parameters: [part.ARCHIVES],
    qualifiers: detail('who archived what, when and why', 'each generation too', 'the details of their files'),
    exclusive: [DETAIL],
    example: 'SHOW ARCHIVE parser.cms_archive',
  },
  {
    name: 'SHOW CLASS',
    summary: 'Lists classes.',
    parameters: [optional(part.CLASSES, ALL)],
    qualifiers: [...COLLECTION_DETAIL, flag('CONTENTS', 'Adds the generations in each class.'), occlude('CLASS')],
    exclusive: [DETAIL],
    example: 'SHOW CLASS/CONTENTS V1.0',
  },
  {
    name: 'SHOW ELEMENT',
    summary: 'Lists elements.',
    parameters: [ELEMENTS],
    qualifiers: [
      ...detail('names alone', 'names and remarks', 'attributes and Git paths'),
      negatable('FORMAT', TEXT, 'Writes just this line for each element, with #E as its name and ## as a number sign.'),
      flag('MEMBER', 'Adds the groups that hold each element.'),
      occlude('ELEMENT', 'GROUP'),
    ],
    exclusive: [
      [...DETAIL, 'FORMAT'],
      ['FORMAT', 'MEMBER'],
      ['FORMAT', 'JSON'],
    ],
    example: 'SHOW ELEMENT/FORMAT="$ CMS FETCH #E"/OUTPUT=fetch.com',
  },
  {
    name: 'SHOW GENERATION',
    summary: 'Lists generations, with who made them, when and why.',
    parameters: [ELEMENTS],
    qualifiers: [
      flag('ANCESTORS', 'Adds the generations that it descends from, newest first.'),
      ...period('generations made'),
      ...detail('names and numbers alone', 'time, user and remark', 'the details of each file'),
      flag('DESCENDANTS', 'Adds all that descend from it, variants included. The default generation is then 1.'),
      negatable('FORMAT', TEXT, 'Writes just this line for each, with #E as the element and #G as the generation.'),
      valued('FROM', { kind: 'generation' }, 'The oldest ancestor to show.'),
      part.generation('The generation to show. The default is the newest on the main line.'),
      flag('MEMBER', 'Adds the classes that hold each generation.'),
      OCCLUDE_ALL,
    ],
    exclusive: [
      [...DETAIL, 'FORMAT'],
      ['ANCESTORS', 'DESCENDANTS'],
      ['FORMAT', 'MEMBER'],
      ['FORMAT', 'JSON'],
    ],
    needs: { FROM: ['ANCESTORS'] },
    example: 'SHOW GENERATION/DESCENDANTS/MEMBER parser.c',
  },
  {
    name: 'SHOW GROUP',
    summary: 'Lists groups.',
    parameters: [optional(part.GROUPS, ALL)],
    qualifiers: [
      ...COLLECTION_DETAIL,
      negatable(
        'CONTENTS',
        { kind: 'name', label: 'n|ALL', optional: true },
        'Adds the members, to this depth of nesting. With no value it is 1.',
      ),
      occlude('GROUP'),
    ],
    exclusive: [DETAIL],
    example: 'SHOW GROUP/CONTENTS=ALL KIT',
  },
  {
    name: 'SHOW HISTORY',
    summary: 'Lists the transactions, oldest first. An asterisk flags the unusual ones.',
    parameters: [optional({ ...OBJECTS, help: 'Element, group and class names, or wildcards.' }, ALL)],
    qualifiers: [
      ...period('records'),
      occlude('OTHER'),
      part.TRANSACTIONS,
      flag('UNUSUAL', 'Shows only unusual records, such as concurrent reservations and repairs.'),
      part.user("Shows only this user's records."),
    ],
    example: 'SHOW HISTORY/SINCE=YESTERDAY/TRANSACTIONS=(CREATE,REPLACE)',
  },
  {
    name: 'SHOW LIBRARY',
    summary: 'Lists the search list.',
    parameters: [],
    qualifiers: detail('the list without opening the libraries', 'the list and checks it', 'counts and attributes'),
    exclusive: [DETAIL],
    example: 'SHOW LIBRARY/FULL',
  },
  {
    name: 'SHOW RESERVATIONS',
    summary: 'Lists reservations, and the replacements made while they lasted.',
    parameters: [ELEMENTS],
    qualifiers: [
      ...period('reservations made'),
      flag('CONCURRENT', 'Shows only elements that have several reservations or a concurrent replacement.'),
      part.generation('Shows only reservations of this generation.'),
      OCCLUDE_ALL,
      part.flagByDefault('REPLACEMENTS', 'Shows concurrent replacements.'),
      part.user("Shows only this user's reservations."),
    ],
    example: 'SHOW RESERVATIONS *.c',
  },
  {
    name: 'SHOW REVIEWS_PENDING',
    summary: 'Lists the generations under review, with their comments.',
    parameters: [ELEMENTS],
    qualifiers: [
      ...period('reviews begun'),
      part.generation('Shows only this generation.'),
      OCCLUDE_ALL,
      part.user('Shows only generations that this user made.'),
    ],
    example: 'SHOW REVIEWS_PENDING/SINCE=-7-',
  },
  {
    name: 'SHOW VERSION',
    summary: 'Shows the version of cms.',
    parameters: [],
    qualifiers: [],
    example: 'SHOW VERSION',
  },
];

export const SHOW_COMMANDS = LISTINGS.map((show) => ({ ...show, qualifiers: [...show.qualifiers, ...OUTPUT] }));
