/**
 * The output of SHOW CLASS/CONTENTS and SHOW GROUP/CONTENTS, for one library or several:
 *
 *     Classes in CMS Library DISK:[PROJECT.CMS]
 *
 *     V1.0   "remark, which may run on to the next line"
 *         MAIN.C 3
 *
 * A group's members are element names and, having no dot, group names. What is indented further belongs to a subgroup.
 */
import { parseGenerationNumber, type GenerationNumber } from '../../model/generation-number.js';
import { CmsError } from '../../model/message.js';
import { upperCase } from '../../model/names.js';
import { readTypedLines } from './typed-file.js';

export type SetKind = 'class' | 'group';

export interface ListedSet {
  readonly name: string;
  remark: string;
  readonly members: { readonly name: string; readonly generation?: GenerationNumber }[];
}

export interface Listing {
  readonly file: string;
  /** The directory in the heading, or nothing if the heading was cut off. */
  readonly library: string;
  readonly sets: ListedSet[];
}

export const LISTING_COMMANDS: Record<SetKind, string> = {
  class: 'CMS SHOW CLASS/CONTENTS/OUTPUT=CLASSES.LIS',
  group: 'CMS SHOW GROUP/CONTENTS/OUTPUT=GROUPS.LIS',
};

const HEADING = /^\s*(Classes|Groups) in (?:\S+ )?\S*CMS Library\s*(.*)$/i;
/** What a terminal log has around a listing: prompts, messages and comments. */
const NOISE = /^(\$ |\$$|CMS>|[%-]CMS-|[!#])/i;
const SET = /^([\w$.-]+)(?:\s+"(.*))?$/;
const CLASS_MEMBER = /^([^\s()]+)(?:\s+|\s*\()(\w+)\)?(?:\s.*)?$/;

export function readListings(file: string, kind: SetKind, encoding?: string): Listing[] {
  const lines = readTypedLines(file, encoding).map((line) => line.replace(/\t/g, '        '));
  const listings: Listing[] = [];
  let index = 0;
  const fault = (what: string): CmsError =>
    new CmsError('BADLISTING', `${file}, line ${index + 1}: ${what}`, {
      hint: `make the listing with ${LISTING_COMMANDS[kind]}`,
      args: { file, line: index + 1 },
    });
  let memberIndent = Infinity;
  let hasContents = false;
  let margin = 0;
  for (; index < lines.length; index++) {
    const line = lines[index].trimStart();
    const indent = lines[index].length - line.length;
    if (line === '' || (indent <= margin && NOISE.test(line))) continue;
    const heading = HEADING.exec(line);
    if (heading) {
      if (!heading[1].toLowerCase().startsWith(kind)) throw fault(`this lists ${heading[1].toLowerCase()}`);
      listings.push({ file, library: upperCase(heading[2]), sets: [] });
      margin = indent;
    } else if (indent <= margin) {
      const [, name, opening] = SET.exec(line) ?? [];
      if (!name) throw fault(`"${line.slice(0, 60)}" is not a ${kind} and its remark`);
      // No group has a dot in its name; procedures that save listings have been seen to append such lines.
      if (kind === 'group' && name.includes('.') && opening === undefined && listings.at(-1)?.sets.length) continue;
      let remark = opening ?? '"';
      while (!remark.endsWith('"') && lines[index + 1]) remark += ` ${lines[++index].trim()}`;
      if (!remark.endsWith('"')) throw fault('the remark has no closing quote');
      if (!listings.length) listings.push({ file, library: '', sets: [] });
      listings.at(-1)?.sets.push({ name: upperCase(name), remark: remark.slice(0, -1), members: [] });
      hasContents ||= opening !== undefined;
      memberIndent = Infinity;
    } else {
      const set = listings.at(-1)?.sets.at(-1);
      if (!set) throw fault(`"${line.slice(0, 60)}" belongs to no ${kind}`);
      memberIndent = Math.min(memberIndent, indent);
      if (kind === 'group' && indent > memberIndent && !set.members.at(-1)?.name.includes('.')) continue;
      const member = kind === 'class' ? classMember(line) : groupMember(line);
      if (!member) throw fault(`"${line.slice(0, 60)}" is not a member of a ${kind}`);
      set.members.push(member);
      hasContents = true;
    }
  }
  index = 0;
  if (!listings.length) throw fault(`this is not a ${kind} listing`);
  if (!hasContents && listings.some(({ sets }) => sets.length)) throw fault('this lists names without their contents');
  return listings;
}

function classMember(line: string): ListedSet['members'][number] | undefined {
  const [, name, number = ''] = CLASS_MEMBER.exec(line) ?? [];
  const generation = parseGenerationNumber(number);
  return generation && { name: upperCase(name), generation };
}

function groupMember(line: string): ListedSet['members'][number] | undefined {
  const name = /^([^\s"]+)(?:\s+".*)?$/.exec(line)?.[1];
  return name === undefined ? undefined : { name: upperCase(name) };
}
