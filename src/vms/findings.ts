/** What a conversion could not carry over as it was, and why. */
import { message, type CmsMessage, type Severity } from '../model/message.js';

/** For each kind: its heading in a report, and the ident and severity of its message, if it is worth one. */
export const FINDING_KINDS = {
  'missing-file': ['Elements whose delta file is missing', 'EDFMISS', 'W'],
  damaged: ['Damaged, and skipped', 'SKIPPED', 'W'],
  history: ['History that is trimmed or missing', 'PARTHIS', 'W'],
  'incomplete-sets': ['Classes and groups that may be incomplete', 'PARTCLS', 'W'],
  'lost-member': ['Members left out of classes and groups', 'NOMEMBER', 'W'],
  'clamped-date': ['Dates that Git cannot hold', 'CLAMPED', 'W'],
  'changed-name': ['Paths that had to change', 'NEWNAME', 'I'],
  'record-format': ['Record formats that have no one form as bytes', 'RECFORMAT', 'I'],
  'unmapped-user': ['Users that the author map lacks', 'NOAUTHOR', 'W'],
  'qualified-name': ['Elements that have another CMS name in commit trailers'],
  'deleted-element': ['Elements deleted on OpenVMS'],
  'deleted-generation': ['Generations deleted on OpenVMS'],
  'unlinked-merge': ['Merges whose source is gone'],
  reservation: ['Open reservations'],
  'empty-class': ['Empty classes'],
  'not-read': ['Not read from the library'],
} satisfies Record<string, [heading: string, ident?: string, severity?: Severity]>;

export type FindingKind = keyof typeof FINDING_KINDS;

export interface Finding {
  readonly kind: FindingKind;
  /** The library's directory in Git; empty when there is only one library. */
  readonly library: string;
  /** An element, generation, class, user or file. */
  readonly subject: string;
  readonly reason: string;
  /** What the user can do about it. */
  readonly remedy?: string;
}

export type Note = (kind: FindingKind, subject: string, reason: string, remedy?: string) => void;

export function subjectOf({ library, subject }: Finding): string {
  return library ? `[${library}] ${subject}` : subject;
}

export function messageFor(finding: Finding): CmsMessage | undefined {
  const [, ident, severity] = FINDING_KINDS[finding.kind] as [string, string?, Severity?];
  if (!ident || !severity) return undefined;
  const detail = { hint: finding.remedy, args: { subject: finding.subject } };
  return message(severity, ident, `${subjectOf(finding)}: ${finding.reason}`, detail);
}

/** `1 class`, `2 classes` */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : /(s|ch)$/.test(noun) ? 'es' : 's'}`;
}
