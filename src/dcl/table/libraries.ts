/** Libraries as wholes: making, choosing and checking them, their history and their access lists. */
import type { Command, Parameter, Value } from '../command.js';
import * as part from './parts.js';
import { LIBRARIES, LOG, REMARK, flag, flagByDefault, negatable, occlude, valued } from './parts.js';

const FILE: Value = { kind: 'file' };
const ACES: Value = { kind: 'ace' };
const PLACE = [
  valued('AFTER', { kind: 'directory', optional: true }, 'Adds to the search list after this library, or at its end.'),
  valued(
    'BEFORE',
    { kind: 'directory', optional: true },
    'Adds to the search list before this library, or at its front.',
  ),
];
const ATTRIBUTES = [
  flag('CONCURRENT', 'Lets an element be reserved more than once at a time. A new library does.'),
  flag('EXTENDED_FILENAMES', 'Allows element names that are long, or have spaces, several dots or accents.'),
  flag('KEEP', 'Makes CREATE ELEMENT and REPLACE leave their input files.'),
  flag('LONG_VARIANT_NAMES', 'Allows variant names of more than one letter.'),
  negatable(
    'REFERENCE_COPY',
    { kind: 'directory', list: true },
    'A directory that holds the newest main-line generation of each element. Give one for each library, or one for all.',
  ),
  valued(
    'REVISION_TIME',
    { kind: 'keyword', keywords: ['ORIGINAL', 'STORAGE_TIME'], optional: true },
    'The time that a retrieved file gets: the one it had (the default), or that of its transaction.',
  ),
];

export const OBJECTS: Parameter = {
  name: 'objects',
  kind: 'objects',
  prompt: 'Object expression',
  help:
    'Names or wildcards of the given type. A command is written as INSERT_ELEMENT. The objects of type LIBRARY are ' +
    'ELEMENT_LIST, CLASS_LIST, GROUP_LIST, HISTORY and LIBRARY_ATTRIBUTES.',
};
export const OBJECT_TYPE = valued(
  'OBJECT_TYPE',
  { kind: 'keyword', keywords: ['CLASS', 'COMMAND', 'ELEMENT', 'GROUP', 'LIBRARY'] },
  'What the objects are.',
);

export const LIBRARY_COMMANDS: Command[] = [
  {
    name: 'CREATE LIBRARY',
    summary: 'Makes libraries in empty directories, and makes them the search list.',
    parameters: [LIBRARIES, REMARK],
    qualifiers: [...PLACE, ...ATTRIBUTES, flag('CREATE_DIRECTORY', 'Makes the directory if there is none.'), LOG],
    exclusive: [['AFTER', 'BEFORE']],
    example: 'CREATE LIBRARY/CREATE_DIRECTORY [.cmslib] "the compiler"',
  },
  {
    name: 'MODIFY LIBRARY',
    summary: "Changes a library's attributes. Those that you leave out stay as they are.",
    parameters: [REMARK],
    qualifiers: [...ATTRIBUTES, LOG, occlude('OTHER')],
    oneOf: ATTRIBUTES.map(({ name }) => name),
    example: 'MODIFY LIBRARY/LONG_VARIANT_NAMES "for Git branches"',
  },
  {
    name: 'SET LIBRARY',
    summary: 'Chooses the search list: the libraries that later commands work on.',
    details: 'The list is remembered between commands. CMS_LIB outranks it, and so does the remote of a clone.',
    parameters: [LIBRARIES],
    qualifiers: [...PLACE, LOG, flagByDefault('VERIFY', 'Checks that each directory holds a library.')],
    exclusive: [['AFTER', 'BEFORE']],
    example: 'SET LIBRARY [.cmslib],/srv/cms/common',
  },
  {
    name: 'SET NOLIBRARY',
    summary: 'Takes libraries off the search list.',
    parameters: [part.optional(LIBRARIES, 'The default is all of them.')],
    qualifiers: [LOG],
    example: 'SET NOLIBRARY /srv/cms/common',
  },
  {
    name: 'CONVERT LIBRARY',
    summary: 'Reads libraries copied from OpenVMS into a library of this format.',
    details: 'The sources are never written to. Converting a newer copy into the same target adds what is new.',
    parameters: [
      {
        ...LIBRARIES,
        name: 'sources',
        prompt: 'OpenVMS library',
        help: 'Directories or zip archives from OpenVMS. NAME=SOURCE puts one under the directory NAME.',
      },
      { ...LIBRARIES, name: 'target', single: true, help: 'An empty or new directory, or an earlier conversion.' },
    ],
    qualifiers: [
      valued('AUTHORS', FILE, 'Maps users to Git authors, a line each: USER = Full Name <address>.'),
      valued('CASE', { kind: 'name', label: 'lower|upper' }, 'The letter case of Git paths. The default is lower.'),
      valued('CLASSES', FILE, 'Takes the classes from this SHOW CLASS/CONTENTS listing.'),
      flag('DRY_RUN', 'Reads and checks everything, and writes nothing.'),
      valued('ENCODING', { kind: 'name' }, 'The character set of remarks. The default is DEC MCS.'),
      valued('GROUPS', FILE, 'Takes the groups from this SHOW GROUP/CONTENTS listing.'),
      LOG,
      flag('SKIP_DAMAGED', 'Converts what can be read, and lists the rest.'),
      valued(
        'TIMEZONE',
        { kind: 'name', label: 'zone' },
        'The time zone of the OpenVMS system, such as Europe/Zurich.',
      ),
      valued(
        'WINDOW',
        { kind: 'name', label: 'seconds' },
        'How far apart generations with one user and remark may be, and still make one commit.',
      ),
    ],
    example: 'CONVERT LIBRARY/TIMEZONE=America/Chicago payroll.zip [.cmslib]',
  },
  {
    name: 'VERIFY',
    summary: 'Checks the library: its file, its journal, every content and the reference copies.',
    parameters: [part.optional(part.ELEMENTS, 'The default is everything, in every library of the search list.')],
    qualifiers: [
      flagByDefault('CONFIRM', 'Asks before /REPAIR deletes or overwrites a reference copy.'),
      flag('FILE_ATTRIBUTES', 'Repairs only the permissions of reference copies.'),
      LOG,
      occlude('ELEMENT', 'GROUP', 'OTHER'),
      valued('OUTPUT', part.OPTIONAL_FILE, 'Writes the messages to a file, by default verify.log.'),
      flag('RECOVER', 'Reports that no recovery is needed: any command undoes a transaction that was cut short.'),
      flag('REPAIR', 'Rebuilds what can be derived, such as reference copies.'),
      flag('WARN_ON_REPAIR', 'Reports each repair as a warning.'),
    ],
    exclusive: [['RECOVER', 'REPAIR']],
    needs: { FILE_ATTRIBUTES: ['REPAIR'], WARN_ON_REPAIR: ['REPAIR'] },
    example: 'VERIFY/REPAIR',
  },
  {
    name: 'REMARK',
    summary: 'Adds a remark to the history.',
    parameters: [{ ...REMARK, help: 'What to record.' }],
    qualifiers: [LOG, occlude('OTHER'), flag('UNUSUAL', 'Flags the record as unusual.')],
    example: 'REMARK "code freeze starts here"',
  },
  {
    name: 'DELETE HISTORY',
    summary: 'Moves history records out of the library, into a file.',
    details: "The record of the library's creation stays. Generations and Git commits are untouched.",
    parameters: [REMARK],
    qualifiers: [
      valued('BEFORE', part.TIME, 'Takes only records older than this time. The default is now.'),
      part.CONFIRM_BY_DEFAULT,
      LOG,
      valued('OBJECT', { kind: 'name', list: true }, 'Takes only the records of these elements, groups or classes.'),
      occlude('OTHER'),
      valued('OUTPUT', part.OPTIONAL_FILE, 'The file for the deleted records. The default is history.dmp.'),
      part.TRANSACTIONS,
      part.user("Takes only this user's records."),
    ],
    example: 'DELETE HISTORY/BEFORE=1-JAN-2020/TRANSACTIONS=FETCH "old fetches"',
  },
  {
    name: 'SET ACL',
    summary: 'Changes the access list of elements, classes, groups, commands or parts of the library.',
    details:
      'With no list, everyone has access. With one, the first entry that matches a user decides. See HELP ACCESS.',
    parameters: [OBJECTS, REMARK],
    qualifiers: [
      valued('ACL', { ...ACES, optional: true }, 'The entries to add at the top, or to delete or replace.'),
      valued('AFTER', ACES, 'Adds the entries after this one.'),
      part.CONFIRM,
      flag('DEFAULT', 'Gives the object the list that it would get if it were created now.'),
      flag('DELETE', 'Deletes the entries of /ACL, or the whole list.'),
      valued('LIKE', { kind: 'name', label: 'object' }, 'Copies the list of another object of the same type.'),
      LOG,
      flag('NEW', 'Makes the entries of /ACL the whole list.'),
      OBJECT_TYPE,
      occlude('ELEMENT', 'GROUP', 'CLASS', 'OTHER'),
      valued('REPLACE', ACES, 'Puts these entries in the place of those of /ACL.'),
    ],
    exclusive: [
      ['AFTER', 'DEFAULT', 'DELETE', 'LIKE', 'NEW', 'REPLACE'],
      ['ACL', 'DEFAULT', 'LIKE'],
    ],
    needs: { AFTER: ['ACL'], NEW: ['ACL'], REPLACE: ['ACL'] },
    oneOf: ['OBJECT_TYPE'],
    example: 'SET ACL/OBJECT_TYPE=ELEMENT parser.c/ACL=(IDENTIFIER=STAFF,ACCESS=FETCH+CONTROL) ""',
  },
];
