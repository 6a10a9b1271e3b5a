/** SHOW ELEMENT and SHOW GENERATION. */
import type { Invocation } from '../../../dcl/invocation.js';
import type { ElementInfo, GenerationInfo } from '../../../engine/api/index.js';
import { MODE } from '../../../model/git-names.js';
import { CmsError } from '../../../model/message.js';
import { printable } from '../../../model/printable.js';
import { formatVmsTime } from '../../../model/time.js';
import { type Zone, across, cell, nameCell, quoted, stamped } from './columns.js';

const KINDS: Record<number, string> = {
  [MODE.file]: 'Plain file',
  [MODE.executable]: 'Executable file',
  [MODE.symlink]: 'Symbolic link',
  [MODE.submodule]: 'Submodule',
};

/** A line of /FORMAT, where `#E` and `#G` are fields and `##` is a number sign. */
function formatted(format: string, fields: Record<string, string>): string {
  return format.replace(/#(.?)/gs, (parameter, letter: string) => {
    const field = letter === '#' ? '#' : fields[letter.toUpperCase()];
    if (field !== undefined) return printable(field);
    throw new CmsError('ILLFORMAT', `illegal /FORMAT qualifier string: ${parameter} means nothing`, {
      hint: `use #${Object.keys(fields).join(', #')}, and ## for a number sign`,
    });
  });
}

function memberLines(names: readonly string[], indent: string): string[] {
  return names.length > 0 ? [`${indent}Member list:    ${printable(names.join(', '))}`] : [];
}

function attributeLines(element: ElementInfo): string[] {
  const switches = { CONCURRENT: element.concurrent, REFERENCE_COPY: element.referenceCopy, REVIEW: element.review };
  const attributes = Object.entries(switches).map(([name, on]) => `/${on ? '' : 'NO'}${name}`);
  if (element.binary) attributes.push('/BINARY');
  if (element.history) attributes.push(`/HISTORY=${quoted(element.history)}`);
  if (element.notes) attributes.push(`/NOTES=${quoted(element.notes)}`, `/POSITION=${element.position}`);
  return [`    Attributes:     ${attributes.join(' ')}`, `    Git path:       ${printable(element.path)}`];
}

export function elementLines(elements: readonly ElementInfo[], given: Invocation): string[] {
  const format = given.value('FORMAT');
  if (format !== undefined) return elements.map(({ name }) => formatted(format, { E: name }));
  if (given.has('BRIEF') && !given.has('MEMBER')) return across(elements.map(({ name }) => name));
  return elements.flatMap((element) => [
    given.has('BRIEF') ? printable(element.name) : nameCell(element.name) + quoted(element.remark),
    ...(given.has('FULL') ? attributeLines(element) : []),
    ...(given.has('MEMBER') ? memberLines(element.groups, '    ') : []),
  ]);
}

type Described = Omit<GenerationInfo, 'classes'>;

export function generationRecord(generation: Described, zone: Zone): string {
  return cell(generation.generation, 8) + stamped(generation, zone);
}

/** What /FULL adds. Where OpenVMS has a record format, a file here has a path, a kind and a size. */
export function fileDetails(generation: Described, zone: Zone): string[] {
  const { created, modified, path, mode, size, removed, merged, review } = generation;
  const minute = (time: number): string => formatVmsTime(time, zone).slice(0, -3).trimStart();
  const details = {
    'File creation': minute(created),
    'File revision': minute(modified),
    'File contents': removed ? 'Removed in Git' : `${KINDS[mode]}, ${size} bytes`,
    'Git path': printable(path),
    'Merged with': merged,
    'Review status': review[0].toUpperCase() + review.slice(1),
  };
  return Object.entries(details).flatMap(([label, value]) => (value ? [`        ${label}:`.padEnd(24) + value] : []));
}

export function generationLines(generations: readonly GenerationInfo[], given: Invocation, zone: Zone): string[] {
  const format = given.value('FORMAT');
  if (format !== undefined) return generations.map(({ element: E, generation: G }) => formatted(format, { E, G }));
  const brief = ({ element, generation }: GenerationInfo): string => `${element}/${generation}`;
  if (given.has('BRIEF') && !given.has('MEMBER')) return across(generations.map(brief));
  const descent = given.has('ANCESTORS') || given.has('DESCENDANTS');
  const firstLines = (item: GenerationInfo, index: number): string[] => {
    if (given.has('BRIEF')) return [printable(brief(item))];
    if (!descent) return [nameCell(item.element) + generationRecord(item, zone)];
    const name = generations[index - 1]?.element === item.element ? [] : [printable(item.element)];
    return [...name, `    ${generationRecord(item, zone)}`];
  };
  return generations.flatMap((item, index) => [
    ...firstLines(item, index),
    ...(given.has('FULL') ? fileDetails(item, zone) : []),
    ...(given.has('MEMBER') ? memberLines(item.classes, '        ') : []),
  ]);
}
