import { CmsError } from '../../model/message.js';

export const COPY_PROPERLY =
  'on OpenVMS pack the library with ZIP "-V" -r LIBRARY.ZIP [.LIBRARY...]*.*, and transfer the archive in binary mode';

/** The error for a file that breaks its format. The offset counts bytes from the start of the file. */
export function damaged(file: string, offset: number, fault: string, hint = COPY_PROPERLY): CmsError {
  return new CmsError('BADLIB', `${file} is damaged at offset ${offset}: ${fault}`, { hint, args: { file, offset } });
}
