/** Making, changing and deleting elements and their generations. */
import type { Command } from '../command.js';
import * as part from './parts.js';
import { CONFIRM, ELEMENTS, GENERATION, LOG, REMARK, flag, negatable, occlude, valued } from './parts.js';

const CONCURRENT = 'Lets the element be reserved more than once at a time.';
const REVIEW = flag('REVIEW', 'Marks each new generation for review.');
const REFERENCE_COPY = flag(
  'REFERENCE_COPY',
  "Keeps the newest main-line generation in the library's reference copy directory. New elements do if there is one.",
);

export const ELEMENT_COMMANDS: Command[] = [
  {
    name: 'CREATE ELEMENT',
    summary: 'Puts files into the library, each as generation 1 of a new element.',
    details:
      'The file is deleted once the library holds it safely. Its name as typed, directories included, becomes its path in Git.',
    parameters: [{ ...ELEMENTS, kind: 'files', help: 'File names or wildcards, with commas between.' }, REMARK],
    qualifiers: [
      flag('BINARY', 'Treats the file as binary whatever it holds: no history, notes or merging by lines.'),
      part.flagByDefault('CONCURRENT', CONCURRENT),
      CONFIRM,
      ...part.EMBEDDING,
      valued('INPUT', part.OPTIONAL_FILE, 'Reads this file, or the files of this directory or wildcard.'),
      flag('KEEP', "Leaves the file where it is. The default is the library's KEEP attribute."),
      LOG,
      REFERENCE_COPY,
      flag('RESERVE', 'Reserves generation 1 and leaves the file where it is.'),
      REVIEW,
    ],
    needs: { NOTES: ['POSITION'], POSITION: ['NOTES'] },
    example: 'CREATE ELEMENT/KEEP parser.c "first version"',
  },
  {
    name: 'MODIFY ELEMENT',
    summary: 'Renames elements or changes their attributes.',
    details: 'While an element is reserved, only /REFERENCE_COPY, /REMARK and /REVIEW are allowed.',
    parameters: [ELEMENTS, REMARK],
    qualifiers: [
      flag('CONCURRENT', CONCURRENT),
      CONFIRM,
      ...part.EMBEDDING,
      LOG,
      valued('NAME', { kind: 'name' }, 'Renames one element. Git sees the file name as you type it.'),
      occlude('ELEMENT', 'GROUP'),
      REFERENCE_COPY,
      part.newRemark('element'),
      REVIEW,
    ],
    oneOf: ['CONCURRENT', 'HISTORY', 'NAME', 'NOTES', 'POSITION', 'REFERENCE_COPY', 'REMARK', 'REVIEW'],
    example: 'MODIFY ELEMENT parser.c/NAME=reader.c "a better name"',
  },
  {
    name: 'DELETE ELEMENT',
    summary: 'Deletes elements with all their generations.',
    details:
      'The element must not be reserved, under review, in a group or in a class. Its history records stay, and so do its commits in Git.',
    parameters: [ELEMENTS, REMARK],
    qualifiers: [part.CONFIRM_BY_DEFAULT, LOG, occlude('ELEMENT')],
    example: 'DELETE ELEMENT/NOCONFIRM scratch.c "never used"',
  },
  {
    name: 'MODIFY GENERATION',
    summary: 'Changes the remark of a generation.',
    parameters: [ELEMENTS, REMARK],
    qualifiers: [
      CONFIRM,
      part.generation('The generation to change. The default is the newest on the main line.'),
      LOG,
      part.OCCLUDE_ALL,
      part.newRemark('generation'),
    ],
    oneOf: ['REMARK'],
    example: 'MODIFY GENERATION parser.c/GENERATION=2/REMARK="handles tabs" "wrong remark"',
  },
  {
    name: 'DELETE GENERATION',
    summary: 'Deletes a generation, or a range on one line of descent.',
    details:
      'Later generations keep their numbers and contents. Generation 1 cannot go, nor one that is reserved, under review, in a class or the base of a variant.',
    parameters: [ELEMENTS, REMARK],
    qualifiers: [
      valued('AFTER', GENERATION, 'Starts the range just after this generation.'),
      negatable('ARCHIVE', part.OPTIONAL_FILE, 'First saves the generations in a file, by default NAME.cms_archive.'),
      valued('BEFORE', GENERATION, 'Ends the range just before this generation.'),
      part.CONFIRM_BY_DEFAULT,
      valued('FROM', GENERATION, 'Starts the range with this generation.'),
      part.generation('The one generation to delete. The default is the newest on the main line.'),
      LOG,
      part.OCCLUDE_ALL,
      valued('TO', GENERATION, 'Ends the range with this generation.'),
    ],
    exclusive: [
      ['GENERATION', 'AFTER', 'FROM'],
      ['GENERATION', 'BEFORE', 'TO'],
    ],
    needs: { AFTER: ['BEFORE', 'TO'], FROM: ['BEFORE', 'TO'], BEFORE: ['AFTER', 'FROM'], TO: ['AFTER', 'FROM'] },
    example: 'DELETE GENERATION/ARCHIVE/FROM=2A1/TO=2A1+ parser.c "a dead end"',
  },
  {
    name: 'RETRIEVE ARCHIVE',
    summary: 'Writes out a generation from an archive file. It needs no library.',
    parameters: [part.ARCHIVES],
    qualifiers: [
      CONFIRM,
      part.generation('The generation to write. The default is the last in the archive.'),
      LOG,
      valued(
        'OUTPUT',
        part.OPTIONAL_FILE,
        "The file or directory to write to. The default is the element's file name.",
      ),
    ],
    example: 'RETRIEVE ARCHIVE/GENERATION=2A1 parser.cms_archive',
  },
];
