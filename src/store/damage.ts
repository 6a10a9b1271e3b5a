import { CmsError } from '../model/message.js';

/** The error for a library whose own checks fail. */
export function damaged(what: string): CmsError {
  return new CmsError('BADLIB', `the library is damaged: ${what}`, {
    severity: 'F',
    hint: 'run "cms verify"; what "cms verify/repair" cannot mend needs a backup',
  });
}

export function isDamage(error: unknown): error is CmsError {
  return error instanceof CmsError && error.ident === 'BADLIB';
}
