/** SQLite's failures as messages for users. */
import { CmsError } from '../model/message.js';
import { damaged } from './damage.js';

const CODE = { perm: 3, busy: 5, readOnly: 8, io: 10, corrupt: 11, full: 13, cannotOpen: 14, notADb: 26 };
/** Extended codes of `readOnly`. */
const NEEDS_ROLLBACK = 776;
const MOVED = 1032;
/** What SQLite and its driver say of a file whose schema or values are not what we wrote. */
const SIGNS_OF_DAMAGE =
  /no such (table|column)|malformed database schema|has no column|unsupported file format|too large to be represented/;

/** A statement that gives many rows fails with SQLite's text alone, since the driver drops the code. */
const CODE_OF_TEXT: Record<string, number | undefined> = {
  'database is locked': CODE.busy,
  'attempt to write a readonly database': CODE.readOnly,
  'disk I/O error': CODE.io,
  'database disk image is malformed': CODE.corrupt,
  'database or disk is full': CODE.full,
  'unable to open database file': CODE.cannotOpen,
  'file is not a database': CODE.notADb,
};

function extendedCode(error: unknown): number {
  const { errcode, message } = error as Error & { errcode?: number };
  return errcode ?? CODE_OF_TEXT[message] ?? 0;
}

export function isBusy(error: unknown): boolean {
  return (extendedCode(error) & 0xff) === CODE.busy;
}

function fatal(ident: string, text: string, hint: string): CmsError {
  return new CmsError(ident, text, { severity: 'F', hint });
}

function notWritable(error: unknown, file: string): CmsError {
  if (extendedCode(error) === NEEDS_ROLLBACK) {
    const hint = 'any command by a user who may write the library undoes it';
    return fatal('NOPRIV', `${file} holds a command that was cut short, and you may not write it`, hint);
  }
  if (extendedCode(error) === MOVED) {
    return fatal('LIBMOVED', `${file} was moved or replaced while it was open; nothing was changed`, 'try again');
  }
  const hint = 'this needs write permission on the file and on its directory';
  return fatal('NOPRIV', `${file} cannot be written; nothing was changed`, hint);
}

/** What has no explanation is given back as it is. An empty `file` is a temporary database. */
export function explain(error: unknown, file: string): unknown {
  const { message } = error as Error;
  file ||= 'a temporary file';
  switch (extendedCode(error) & 0xff) {
    case CODE.perm:
    case CODE.readOnly:
    case CODE.cannotOpen:
      return notWritable(error, file);
    case CODE.io: {
      const hint = 'check the disk, its free space and your quota, then try again';
      return fatal('IOERROR', `cannot read or write ${file}: ${message}`, hint);
    }
    case CODE.full:
      return fatal(
        'DISKFULL',
        `the disk that holds ${file} is full; nothing was changed`,
        'free some space and try again',
      );
    case CODE.corrupt:
    case CODE.notADb:
      return damaged(`${file}: ${message}`);
    default:
      return SIGNS_OF_DAMAGE.test(message) ? damaged(`${file}: ${message}`) : error;
  }
}
