/** The checks on /HISTORY, /NOTES, /POSITION and /REFERENCE_COPY, and on the files that come in. */
import { MODE } from '../../model/git-names.js';
import { CmsError } from '../../model/message.js';
import type { Element, FileDetails } from '../../store/records.js';
import { parseHistoryFormat, parseNotesFormat } from '../../text/format-string.js';
import type { ElementAttributes, Embedding, InputFile, UnreadableFile } from '../api/index.js';
import type { Transaction } from '../core/transaction.js';
import type { Expansion } from '../retrieval.js';

const MAX_POSITION = 511;
const FILE_MODES: number[] = [MODE.file, MODE.executable, MODE.symlink];

export function checkEmbedding({ history, notes, position }: Embedding): void {
  if (typeof history === 'string') parseHistoryFormat(history);
  if (typeof notes === 'string') parseNotesFormat(notes);
  if (position === undefined || (Number.isInteger(position) && position >= 1 && position <= MAX_POSITION)) return;
  throw new CmsError('ILLPOSVAL', `/POSITION value must be from 1 to ${MAX_POSITION}`);
}

export function overridden(old: Expansion, given: Embedding): Expansion {
  const notes = (given.notes ?? old.notes) || null;
  const position = given.position ?? (notes === null ? null : old.position);
  if (notes !== null && position === null) {
    throw new CmsError('POSVALREQ', '/POSITION value required for the notes attribute');
  }
  if (notes === null && position !== null) {
    throw new CmsError('NOTESVALREQ', '/NOTES value required for the position attribute');
  }
  return { history: (given.history ?? old.history) || null, notes, position };
}

export function withAttributes(tx: Transaction, element: Element, given: ElementAttributes): Element {
  if (given.referenceCopy && tx.attributes.referenceCopy === null) {
    throw new CmsError('NOREFDIR', 'no reference copy directory set for current library', {
      hint: 'set one with MODIFY LIBRARY/REFERENCE_COPY',
    });
  }
  const { concurrent = element.concurrent, referenceCopy = element.referenceCopy, review = element.review } = given;
  return { ...element, ...overridden(element, given), concurrent, referenceCopy, review };
}

export function readable(file: InputFile | UnreadableFile | undefined): InputFile {
  if (!file) throw new CmsError('NOFILE', 'no input file found');
  if ('error' in file) throw CmsError.from({ ...file.error, severity: 'E' });
  if (FILE_MODES.includes(file.mode ?? MODE.file)) return file;
  throw new CmsError('UNSUPFRMT', 'the input is neither a file nor a symbolic link');
}

export function detailsOf({ created, modified }: Pick<InputFile, 'created' | 'modified'>): FileDetails | null {
  const whole = (time = NaN): number | undefined => (Number.isFinite(time) ? Math.round(time) : undefined);
  return (whole(created) ?? whole(modified)) === undefined
    ? null
    : { created: whole(created), revised: whole(modified) };
}
