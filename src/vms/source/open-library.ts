import { CmsError } from '../../model/message.js';
import { readControlFile, type ControlFile } from '../format/control-file.js';
import { HistoryFile } from '../format/history-file.js';
import type { LibraryFiles } from './discover.js';

export interface OpenLibrary {
  readonly files: LibraryFiles;
  readonly control: ControlFile;
  /** Empty if the file is missing. */
  readonly history: HistoryFile;
  /** The text of the CREATE LIBRARY record, which tells one library from another. */
  readonly origin: string | undefined;
}

/** Reads the control file, which must be sound, and the history, whose faults are left in it. */
export function openLibrary(files: LibraryFiles): OpenLibrary {
  const control = readControlFile(files.control.label, files.control.read());
  const history = readHistory(files);
  const created = history.length > 0 && /^CREATE +LIBRARY/i.test(history.at(0).command);
  return { files, control, history, origin: created ? history.textAt(0) : undefined };
}

function readHistory({ history: file }: LibraryFiles): HistoryFile {
  const empty = new HistoryFile('', Buffer.alloc(0));
  try {
    return file ? new HistoryFile(file.label, file.read()) : empty;
  } catch (error) {
    if (!(error instanceof CmsError)) throw error;
    empty.faults.push(error);
    return empty;
  }
}

/** The error with a word on the way round it. */
export function skippable(error: CmsError): CmsError {
  const hint = [error.detail.hint, '--skip-damaged converts the rest and lists what it leaves out'];
  return CmsError.from({ ...error.detail, hint: hint.filter(Boolean).join('; or ') });
}
