/** The strings of /HISTORY and /NOTES: text with at most one parameter such as `#H`, and `##` for a number sign. */
import { CmsError } from '../model/message.js';
import { encode } from './lines.js';

export interface FormatString {
  readonly before: string;
  /** The upper-case letter after `#`. */
  readonly parameter?: string;
  readonly after: string;
}

const MAX_LENGTH = 256;

function parse(text: string, qualifier: string, letters: string, illegal: CmsError): FormatString {
  if (text === '' || text.length > MAX_LENGTH || /[\x00-\x08\x0a-\x1f\x7f]/.test(text)) throw illegal;
  const parts = [''];
  let parameter: string | undefined;
  for (const [piece] of encode(text).matchAll(/#.?|[^#]+/g)) {
    if (piece === '##' || piece[0] !== '#') {
      parts[parts.length - 1] += piece === '##' ? '#' : piece;
      continue;
    }
    if (parameter) throw new CmsError('MULTPAR', `multiple format parameters in ${qualifier} string`);
    parameter = piece.slice(1).toUpperCase();
    if (parameter === '' || !letters.includes(parameter)) {
      throw new CmsError('ILLPAR', `illegal format parameter in ${qualifier} string`, {
        hint: `use ${[...letters].map((letter) => `#${letter}`).join(' or ')}, and ## for a number sign`,
      });
    }
    parts.push('');
  }
  return { before: parts[0], parameter, after: parts[1] ?? '' };
}

const PRINTING = { hint: `give 1 to ${MAX_LENGTH} printing characters` };

export function parseHistoryFormat(text: string): FormatString {
  const format = parse(text, '/HISTORY', 'HB', new CmsError('ILLHIST', 'illegal history string', PRINTING));
  if (format.parameter) return format;
  throw new CmsError('NOHISPAR', 'no history parameter specified in history string', {
    hint: 'use #H for history at the end of the file, or #B for the beginning',
  });
}

export function parseNotesFormat(text: string): FormatString {
  const illegal = new CmsError('ILLNOTE', 'illegal notes string', PRINTING);
  if (text.trim() === '') throw illegal;
  return parse(text, '/NOTES', 'G', illegal);
}
