/** The parameters and qualifiers that many commands share. */
import type { Parameter, Qualifier, Value } from '../command.js';

export function flag(name: string, help: string): Qualifier {
  return { name, help, negatable: true };
}

export function flagByDefault(name: string, help: string): Qualifier {
  return { ...flag(name, help), byDefault: true };
}

export function valued(name: string, value: Value, help: string): Qualifier {
  return { name, help, value };
}

export function negatable(name: string, value: Value, help: string): Qualifier {
  return { name, help, value, negatable: true };
}

export function optional(parameter: Parameter, help: string): Parameter {
  return { ...parameter, optional: true, help: `${parameter.help} ${help}` };
}

export const ELEMENTS: Parameter = {
  name: 'elements',
  kind: 'elements',
  prompt: 'Element expression',
  help: 'Element names, Git paths, group names or wildcards, with commas between.',
};
export const CLASSES: Parameter = {
  name: 'classes',
  kind: 'classes',
  prompt: 'Class name',
  help: 'Class names or wildcards, with commas between.',
};
export const GROUPS: Parameter = {
  name: 'groups',
  kind: 'groups',
  prompt: 'Group name',
  help: 'Group names or wildcards, with commas between.',
};
export const LIBRARIES: Parameter = {
  name: 'directories',
  kind: 'libraries',
  prompt: 'Directory for library',
  help: 'Directories, in Unix or OpenVMS form or as logical names, with commas between.',
};
export const ARCHIVES: Parameter = {
  name: 'files',
  kind: 'files',
  prompt: 'Archive file',
  help: 'Files that DELETE GENERATION/ARCHIVE wrote. Wildcards are allowed.',
};
export const REMARK: Parameter = {
  name: '"remark"',
  kind: 'remark',
  prompt: 'Remark',
  optional: true,
  single: true,
  help: 'Why you did it, for the history.',
};

export const TEXT: Value = { kind: 'text' };
export const NUMBER: Value = { kind: 'number' };
export const OPTIONAL_FILE: Value = { kind: 'file', optional: true };
export const GENERATION: Value = { kind: 'generation', optional: true };
export const TIME: Value = { kind: 'time', optional: true };

export const LOG = flagByDefault('LOG', 'Prints success and information. /NOLOG leaves only warnings and errors.');
export const CONFIRM = flag('CONFIRM', 'Asks before each transaction.');
export const CONFIRM_BY_DEFAULT = flagByDefault('CONFIRM', 'Asks before each deletion, if there is a terminal.');
export const APPEND = flag('APPEND', 'Adds to the end of the output file, where it would start a new one.');

export function generation(help: string): Qualifier {
  return valued('GENERATION', GENERATION, help);
}

export function user(help: string): Qualifier {
  return valued('USER', { kind: 'name', label: 'user' }, help);
}

export function newRemark(of: string): Qualifier {
  return valued('REMARK', TEXT, `Replaces the remark kept with the ${of}.`);
}

export const IDENTIFICATION_NUMBER = valued(
  'IDENTIFICATION_NUMBER',
  NUMBER,
  'Picks a reservation by the number that SHOW RESERVATIONS puts in parentheses. It outranks /GENERATION.',
);

export type ObjectKind = 'ELEMENT' | 'GROUP' | 'CLASS' | 'OTHER';

export function occlude(...kinds: ObjectKind[]): Qualifier {
  const keywords = ['ALL', 'NONE', ...kinds.flatMap((kind) => [kind, `NO${kind}`])];
  return valued(
    'OCCLUDE',
    { kind: 'keyword', keywords, list: true, optional: true },
    'With several libraries, a name means its first occurrence. NONE, or a NO keyword, makes it mean every one.',
  );
}

export const OCCLUDE_ALL = occlude('ELEMENT', 'GROUP', 'CLASS');

export const TRANSACTIONS: Qualifier = {
  name: 'TRANSACTIONS',
  negatable: 'with value',
  help: 'Takes only the records of these commands. /NOTRANSACTIONS takes all the others.',
  value: {
    kind: 'keyword',
    list: true,
    optional: true,
    keywords: (
      'ACCEPT ALL CANCEL COPY CREATE DELETE FETCH INSERT MARK MODIFY REJECT REMARK REMOVE REPLACE RESERVE REVIEW SET ' +
      'UNRESERVE VERIFY'
    ).split(' '),
  },
};

export const EMBEDDING: Qualifier[] = [
  negatable(
    'HISTORY',
    TEXT,
    "Puts the element's history in the retrieved file, a line a generation in this form: #H stands for the record " +
      'and puts the block at the end, #B at the beginning; ## is a number sign. /NOHISTORY leaves it out.',
  ),
  negatable(
    'NOTES',
    TEXT,
    'Ends each changed line of the retrieved file with this note, where #G is the generation that last changed it. ' +
      '/NONOTES leaves notes out.',
  ),
  valued(
    'POSITION',
    NUMBER,
    'The column of the notes, from 1 to 511. After a longer line a note takes the next tab stop.',
  ),
];
