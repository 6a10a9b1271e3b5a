/** VERIFY's look at the reference copy directory. */
import { lstatSync, readlinkSync, type Stats } from 'node:fs';
import { bytesOf, MODE } from '../../model/git-names.js';
import { CmsError, message, type CmsMessage } from '../../model/message.js';
import { contentOfFile } from '../../store/file-content.js';
import { BLOB, objectId } from '../../store/object-id.js';
import type { Element, Generation } from '../../store/records.js';
import { tipOf } from '../core/descent.js';
import { isWanted, writeCopy } from '../core/reference-copies.js';
import { removeInside } from '../core/safe-write.js';
import type { Transaction } from '../core/transaction.js';
import { expansionFor, withoutExpansion } from '../retrieval.js';

export interface CopyFault {
  readonly element: Element;
  readonly message: CmsMessage;
  /** Whether mending it destroys what is there. */
  readonly destroys: boolean;
  /** Whether only the file's permissions are wrong. */
  readonly attributesOnly: boolean;
  mend(): void;
}

function statsOf(file: Buffer): Stats | undefined {
  try {
    return lstatSync(file, { throwIfNoEntry: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOTDIR') return undefined;
    throw error;
  }
}

/** The embedded history is left out, since it lists variants and remarks that may be newer than the copy. */
function holds(tx: Transaction, element: Element, generation: Generation, file: Buffer, stats: Stats): boolean {
  if (generation.mode === MODE.submodule) return stats.isDirectory();
  if (generation.mode === MODE.symlink) {
    return stats.isSymbolicLink() && objectId(BLOB, readlinkSync(file, 'buffer')) === generation.content;
  }
  if (!stats.isFile()) return false;
  const retrieval = { element, generation, expansion: expansionFor(tx, element, generation, element) };
  try {
    return objectId(BLOB, withoutExpansion(tx, retrieval, contentOfFile(file))) === generation.content;
  } catch (error) {
    if (error instanceof CmsError && error.detail.severity !== 'F') return false;
    throw error;
  }
}

export function copyFault(tx: Transaction, directory: string, element: Element): CopyFault | undefined {
  const tip = tipOf(tx, element.id);
  if (!tip) return undefined;
  const file = Buffer.concat([Buffer.from(`${directory}/`), bytesOf(tip.path)]);
  const stats = statsOf(file);
  const fault = (ident: string, what: string, more: Partial<CopyFault> = {}): CopyFault => ({
    element,
    message: message('E', ident, `reference copy for element ${element.name} ${what}`, {
      args: { name: element.name },
    }),
    destroys: false,
    attributesOnly: false,
    mend: () => writeCopy(tx, directory, element),
    ...more,
  });
  if (!element.referenceCopy || tip.removed) {
    if (!stats || stats.isDirectory() || isWanted(tx, tip.path)) return undefined;
    const mend = (): void => removeInside(directory, tip.path);
    return fault('NOREFELE', 'found, though it is to have none', { destroys: true, mend });
  }
  if (!stats) return fault('REFMISS', 'is missing');
  if (!holds(tx, element, tip, file, stats)) return fault('BADREF', 'is bad', { destroys: true });
  const isExecutable = (stats.mode & 0o100) !== 0;
  if (!stats.isFile() || isExecutable === (tip.mode === MODE.executable)) return undefined;
  return fault('BADREFHDR', 'has the wrong permissions', { attributesOnly: true });
}
