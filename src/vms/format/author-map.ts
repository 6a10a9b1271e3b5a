/**
 * An author map has one user a line, as git-svn has it, and may add a time zone, as cvs-fast-export does:
 *
 *     # a comment
 *     JONES = Pat Jones <pat@example.com> Europe/London
 */
import { CmsError } from '../../model/message.js';
import { lowerCase, type UserName } from '../../model/names.js';
import { offsetAt } from '../../model/time.js';
import { userNamed } from './control-file.js';
import { readTypedLines } from './typed-file.js';

export interface MappedAuthor {
  readonly name: string;
  readonly email: string;
  readonly zone?: string;
}

const ENTRY = /^([^=<>]+)=([^<>]*)<([^<>]*)>\s*([^\s#]*)\s*(?:#.*)?$/;

export function readAuthorMap(file: string, encoding?: string): Map<UserName, MappedAuthor> {
  const authors = new Map<UserName, MappedAuthor>();
  readTypedLines(file, encoding).forEach((text, index) => {
    const line = text.trim().replace(/\t/g, ' ');
    if (line === '' || /^[#!]/.test(line)) return;
    const fault = (what: string, hint: string): CmsError =>
      new CmsError('BADAUTHORS', `${file}, line ${index + 1}: ${what}`, { hint, args: { file, line: index + 1 } });
    const [, login, name, email, zone] = ENTRY.exec(line)?.map((part) => part.trim()) ?? [];
    if (!login || !name || /[\x00-\x1f\x7f]/.test(line)) {
      throw fault(
        `cannot read "${line.slice(0, 80)}"`,
        'write USER = Full Name <address>, and if you like a time zone',
      );
    }
    try {
      if (zone) offsetAt(0, zone);
    } catch (error) {
      throw fault((error as CmsError).message, (error as CmsError).detail.hint as string);
    }
    const user = userNamed(login);
    const author = { name: name.replace(/^"(.+)"$/, '$1'), email, ...(zone ? { zone } : {}) };
    if (authors.has(user) && JSON.stringify(authors.get(user)) !== JSON.stringify(author)) {
      throw fault(`${user} is given twice, differently`, 'keep one of the two lines');
    }
    authors.set(user, author);
  });
  return authors;
}

/** A line for the user to correct. */
export function starterLine(user: UserName): string {
  return `${user} = ${user} <${lowerCase(user)}@example.com>`;
}
