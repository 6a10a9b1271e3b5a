/** Classes and groups, and the COPY commands, which are alike for those and for elements. */
import type { Command, Parameter } from '../command.js';
import * as part from './parts.js';
import { CLASSES, CONFIRM, ELEMENTS, GROUPS, LOG, REMARK, flag, occlude, valued } from './parts.js';

const IF_ABSENT = flag('IF_ABSENT', 'Passes over what is already there, where that would be an error.');
const IF_PRESENT = flag('IF_PRESENT', 'Passes over what is not there. It is the default with wildcards.');
const SUBGROUPS: Parameter = { ...GROUPS, name: 'subgroups', prompt: 'Subgroup name' };

function copy(kind: part.ObjectKind, source: Parameter, carried: string, example: string): Command {
  const noun = kind.toLowerCase();
  const target: Parameter = {
    name: 'new-name',
    kind: source.kind,
    prompt: `New ${noun} name`,
    optional: true,
    single: true,
    help: 'The name of the copy, where * stands for the old name. With /LIBRARY it may be left out.',
  };
  return {
    name: `COPY ${kind}`,
    summary: `Copies ${source.name}, ${carried}, within a library or from another.`,
    parameters: [source, target, REMARK],
    qualifiers: [
      CONFIRM,
      valued('LIBRARY', { kind: 'directory', optional: true }, 'The library to copy from.'),
      LOG,
      kind === 'ELEMENT' ? occlude(kind, 'GROUP') : occlude(kind),
    ],
    example: `COPY ${kind} ${example} "an experiment"`,
  };
}

function lifeCycle(kind: 'CLASS' | 'GROUP', names: Parameter, example: string): Command[] {
  const noun = kind.toLowerCase();
  return [
    {
      name: `CREATE ${kind}`,
      summary: `Makes empty ${names.name}.`,
      details: 'No class and group may share a name.',
      parameters: [{ ...names, help: 'The new names, with commas between.' }, REMARK],
      qualifiers: [LOG, occlude(kind)],
      example: `CREATE ${kind} ${example} ""`,
    },
    {
      name: `MODIFY ${kind}`,
      summary: `Renames a ${noun}, changes its remark, or freezes it.`,
      parameters: [names, REMARK],
      qualifiers: [
        CONFIRM,
        LOG,
        valued('NAME', { kind: 'name' }, `Renames one ${noun}.`),
        occlude(kind),
        flag('READ_ONLY', `Refuses every change to the ${noun} until /NOREAD_ONLY.`),
        part.newRemark(noun),
      ],
      oneOf: ['NAME', 'READ_ONLY', 'REMARK'],
      example: `MODIFY ${kind} ${example}/READ_ONLY "frozen"`,
    },
    {
      name: `DELETE ${kind}`,
      summary: `Deletes ${names.name} that are empty and not read-only.`,
      parameters: [names, REMARK],
      qualifiers: [CONFIRM, LOG, occlude(kind), flag('REMOVE_CONTENTS', `Empties the ${noun} first.`)],
      example: `DELETE ${kind}/REMOVE_CONTENTS ${example} "obsolete"`,
    },
    copy(kind, names, 'with their members', `${example} TRIAL`),
  ];
}

export const COLLECTION_COMMANDS: Command[] = [
  copy('ELEMENT', ELEMENTS, 'with all their generations', 'parser.c trial.c'),
  ...lifeCycle('CLASS', CLASSES, 'V1.0'),
  ...lifeCycle('GROUP', GROUPS, 'SOURCES'),
  {
    name: 'INSERT GENERATION',
    summary: 'Puts generations into classes.',
    details: 'A class holds at most one generation of an element. Git sees a class as a tag.',
    parameters: [ELEMENTS, CLASSES, REMARK],
    qualifiers: [
      flag('ALWAYS', 'Inserts whether or not the class holds another generation of the element, which it replaces.'),
      valued('BEFORE', part.TIME, 'Takes the newest ancestor of the generation that is older than this time.'),
      CONFIRM,
      part.generation('The generation to insert. The default is the newest on the main line.'),
      IF_ABSENT,
      LOG,
      part.OCCLUDE_ALL,
      flag('SUPERSEDE', 'Replaces the generation that the class holds. It is an error if there is none.'),
    ],
    exclusive: [['ALWAYS', 'IF_ABSENT', 'SUPERSEDE']],
    example: 'INSERT GENERATION *.* V1.0 "first release"',
  },
  {
    name: 'REMOVE GENERATION',
    summary: 'Takes generations out of classes. They stay in the library.',
    parameters: [ELEMENTS, CLASSES, REMARK],
    qualifiers: [
      CONFIRM,
      part.generation('Removes the generation only if it is this one.'),
      IF_PRESENT,
      LOG,
      part.OCCLUDE_ALL,
    ],
    example: 'REMOVE GENERATION scratch.c V1.0 "not shipped"',
  },
  {
    name: 'INSERT ELEMENT',
    summary: 'Puts elements into groups.',
    details: 'A group among the elements stands for its members of today. INSERT GROUP makes a lasting link.',
    parameters: [ELEMENTS, GROUPS, REMARK],
    qualifiers: [CONFIRM, IF_ABSENT, LOG, occlude('ELEMENT', 'GROUP')],
    example: 'INSERT ELEMENT *.c,*.h SOURCES ""',
  },
  {
    name: 'REMOVE ELEMENT',
    summary: 'Takes elements out of groups. They stay in the library.',
    parameters: [ELEMENTS, GROUPS, REMARK],
    qualifiers: [CONFIRM, IF_PRESENT, LOG, occlude('ELEMENT', 'GROUP')],
    example: 'REMOVE ELEMENT scratch.c SOURCES ""',
  },
  {
    name: 'INSERT GROUP',
    summary: 'Nests groups in other groups.',
    details: 'The outer group follows later changes to the inner one. No group may come to hold itself.',
    parameters: [SUBGROUPS, GROUPS, REMARK],
    qualifiers: [CONFIRM, IF_ABSENT, LOG, occlude('GROUP')],
    example: 'INSERT GROUP SOURCES KIT ""',
  },
  {
    name: 'REMOVE GROUP',
    summary: 'Takes groups out of other groups. They stay in the library.',
    parameters: [SUBGROUPS, GROUPS, REMARK],
    qualifiers: [CONFIRM, IF_PRESENT, LOG, occlude('GROUP')],
    example: 'REMOVE GROUP SOURCES KIT ""',
  },
];
