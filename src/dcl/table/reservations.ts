/** Taking generations out of the library, and putting new ones back. */
import type { Command } from '../command.js';
import * as part from './parts.js';
import { CONFIRM, ELEMENTS, LOG, OCCLUDE_ALL, OPTIONAL_FILE, REMARK, flag, negatable, valued } from './parts.js';

const RETRIEVAL = [
  CONFIRM,
  part.generation('The generation to take. The default is the newest on the main line.'),
  ...part.EMBEDDING,
  LOG,
  negatable(
    'MERGE',
    { kind: 'generation' },
    'Merges in the changes of this generation from another line of descent. Conflicts are marked in the file.',
  ),
  OCCLUDE_ALL,
  negatable(
    'OUTPUT',
    OPTIONAL_FILE,
    "The file, directory or wildcard to write to, in place of the generation's path. /NOOUTPUT writes nothing.",
  ),
];
const WHICH_RESERVATION = [
  part.generation('Picks a reservation by its generation, when there are several.'),
  part.IDENTIFICATION_NUMBER,
];
const BACKUP = 'A different file of the same name is kept as a numbered backup.';

export const RESERVATION_COMMANDS: Command[] = [
  {
    name: 'FETCH',
    summary: 'Writes a copy of a generation, without reserving it.',
    details: `${BACKUP} The history records a FETCH only if it has a remark.`,
    parameters: [ELEMENTS, REMARK],
    qualifiers: RETRIEVAL,
    example: 'FETCH *.c/GENERATION=V1.0 ""',
  },
  {
    name: 'RESERVE',
    summary: 'Writes a copy of a generation, and reserves it so that you can replace it.',
    details: `${BACKUP} If the element is already reserved, or the generation is rejected or under review, you are asked whether to proceed.`,
    parameters: [ELEMENTS, REMARK],
    qualifiers: [
      part.flagByDefault('CONCURRENT', '/NOCONCURRENT stops all other reservations while yours lasts.'),
      ...RETRIEVAL,
    ],
    example: 'RESERVE parser.c "handle tabs"',
  },
  {
    name: 'REPLACE',
    summary: 'Makes a new generation from your file, and ends your reservation.',
    details:
      "Embedded history and notes are taken out. The file is deleted once the library holds it safely. With no remark, the reservation's is used. A wildcard means the elements that you have reserved.",
    parameters: [ELEMENTS, REMARK],
    qualifiers: [
      CONFIRM,
      ...WHICH_RESERVATION,
      flag('IF_CHANGED', 'Only ends the reservation if the file is unchanged.'),
      valued('INPUT', OPTIONAL_FILE, 'Reads this file, or looks in this directory.'),
      valued(
        'INSERT_INTO_CLASS',
        { kind: 'name', label: 'class', list: true },
        'Puts the new generation in these classes, in place of any other of its element.',
      ),
      flag('KEEP', "Leaves the file where it is. The default is the library's KEEP attribute."),
      LOG,
      OCCLUDE_ALL,
      flag('RESERVE', 'Reserves the new generation and leaves the file where it is.'),
      negatable('VARIANT', { kind: 'name' }, 'Starts a variant line of this name: variant A of generation 2 is 2A1.'),
    ],
    example: 'REPLACE/IF_CHANGED *.c "handles tabs"',
  },
  {
    name: 'UNRESERVE',
    summary: 'Ends a reservation without making a generation.',
    details: "Ending another user's reservation takes BYPASS access to the element.",
    parameters: [ELEMENTS, REMARK],
    qualifiers: [
      CONFIRM,
      negatable('DELETE', OPTIONAL_FILE, 'Also deletes the working file, or the one named here.'),
      ...WHICH_RESERVATION,
      LOG,
      OCCLUDE_ALL,
    ],
    example: 'UNRESERVE/DELETE parser.c "not needed after all"',
  },
  {
    name: 'MODIFY RESERVATION',
    summary: 'Changes the remark of a reservation.',
    parameters: [ELEMENTS, REMARK],
    qualifiers: [CONFIRM, ...WHICH_RESERVATION, LOG, OCCLUDE_ALL, part.newRemark('reservation')],
    oneOf: ['REMARK'],
    example: 'MODIFY RESERVATION parser.c/REMARK="tabs and form feeds" ""',
  },
];
