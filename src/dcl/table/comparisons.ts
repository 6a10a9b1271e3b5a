import type { Command, Parameter, Value } from '../command.js';
import * as part from './parts.js';
import { APPEND, LOG, OPTIONAL_FILE, flag, negatable, occlude, valued } from './parts.js';

const DATA_FORMATS = ['ASCII', 'DECIMAL', 'HEXADECIMAL', 'OCTAL', 'BYTE', 'WORD', 'LONGWORD', 'RECORDS'];
const FORMAT_HELP = 'Shows the data as text (ASCII) or numbers, in RECORDS or in units of a BYTE, WORD or LONGWORD.';

function keywords(...names: string[]): Value {
  return { kind: 'keyword', keywords: names, list: true };
}

function side(name: string, kind: 'files' | 'classes', prompt: string, help: string): Parameter {
  return { name, kind, prompt, help, single: true };
}

const REPORT = [
  APPEND,
  flag('FULL', 'Lists what is the same too, and writes a report even if nothing differs.'),
  LOG,
  occlude('ELEMENT', 'CLASS'),
  negatable('OUTPUT', OPTIONAL_FILE, 'The report, by default NAME.dif. /NOOUTPUT only says whether they differ.'),
  flag('PARALLEL', 'Sets the two sides next to each other.'),
  valued('WIDTH', part.NUMBER, 'The width of the report, from 48 to 511, rounded down to one less than a tab stop.'),
];

export const COMPARISON_COMMANDS: Command[] = [
  {
    name: 'DIFFERENCES',
    summary: 'Compares two files, two generations, or a file and a generation.',
    details: 'Give /OUTPUT=SYS$OUTPUT or --output=- to read the report at once.',
    parameters: [
      side('file1', 'files', 'File 1', 'A file, or an element if /GENERATION follows it.'),
      part.optional(
        side('file2', 'files', 'File 2', 'The same.'),
        'The default is the working file of a generation, or the newest backup of a file.',
      ),
    ],
    qualifiers: [
      ...REPORT,
      negatable(
        'FORMAT',
        keywords(...DATA_FORMATS, 'GENERATION_DIFFERENCES', 'NOGENERATION_DIFFERENCES'),
        `${FORMAT_HELP} GENERATION_DIFFERENCES adds the history of two generations.`,
      ),
      part.generation('Takes the name before it as an element, and this generation of it.'),
      valued(
        'IGNORE',
        keywords('CASE', 'FORM_FEEDS', 'HISTORY', 'LEADING_BLANKS', 'NOTES', 'SPACING', 'TRAILING_BLANKS'),
        'What is not to count as a difference.',
      ),
      flag('PAGE_BREAK', 'Leaves form feeds in the report, where they would read <PAGE>.'),
      valued(
        'SENTINEL',
        { kind: 'text', list: true },
        'Two strings: leaves out all text from the first to the second.',
      ),
      valued('SKIP', part.NUMBER, 'Leaves out this many lines at the start of each side.'),
    ],
    example: 'DIFFERENCES parser.c/GENERATION=1 parser.c/GENERATION=2/OUTPUT=SYS$OUTPUT',
  },
  {
    name: 'DIFFERENCES/CLASS',
    summary: 'Lists the elements whose generations differ between two classes.',
    parameters: [side('class1', 'classes', 'Class 1', 'A class.'), side('class2', 'classes', 'Class 2', 'Another.')],
    qualifiers: [
      ...REPORT,
      { name: 'CLASS', help: 'Compares classes, where DIFFERENCES alone compares files.' },
      valued('IGNORE', keywords('FIRST_VARIANT'), 'Takes a generation and its first variant, 2 and 2A1, as the same.'),
      valued(
        'SHOW',
        keywords('GENERATION_DIFFERENCES', 'VARIANT_DIFFERENCES'),
        'Lists only differences along a line of descent, or only those across a variant.',
      ),
    ],
    example: 'DIFFERENCES/CLASS V1.0 V1.1/PARALLEL',
  },
  {
    name: 'ANNOTATE',
    summary: "Lists an element's history, then each line with the generation that last changed it.",
    parameters: [part.ELEMENTS],
    qualifiers: [
      APPEND,
      part.CONFIRM,
      negatable('FORMAT', keywords(...DATA_FORMATS), FORMAT_HELP),
      flag('FULL', "Adds each generation's file details, and counts of deleted lines."),
      part.generation('The generation to list. The default is the newest on the main line.'),
      LOG,
      negatable('MERGE', { kind: 'generation' }, 'Lists the result of merging in this generation.'),
      part.OCCLUDE_ALL,
      valued('OUTPUT', OPTIONAL_FILE, 'The listing, by default NAME.ann.'),
    ],
    example: 'ANNOTATE parser.c/OUTPUT=SYS$OUTPUT',
  },
];
