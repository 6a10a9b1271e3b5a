/** CREATE LIBRARY, MODIFY LIBRARY and SHOW LIBRARY. */
import { realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { CmsError, message } from '../../model/message.js';
import { isLegalElementName } from '../../model/names.js';
import { holdsLibrary } from '../../store/store.js';
import type * as api from '../api/index.js';
import { checkAccess } from '../core/access.js';
import { allElements } from '../core/elements.js';
import { log } from '../core/history.js';
import type { Transaction } from '../core/transaction.js';
import { Batch } from './batch.js';
import { modifications, modifying } from './wording.js';

function referenceDirectory(given: string): string {
  const directory = resolve(given);
  if (!statSync(directory, { throwIfNoEntry: false })?.isDirectory()) {
    throw new CmsError('MUSTBEDIR', `${directory} must be a directory`, {
      hint: 'make the reference copy directory first',
    });
  }
  for (let above = realpathSync(directory); !holdsLibrary(above); above = dirname(above)) {
    if (above === dirname(above)) return directory;
  }
  throw new CmsError('ILLREFDIR', 'reference copy directory cannot be a CMS library, or be within one');
}

function apply(tx: Transaction, request: api.LibraryAttributes): void {
  const { concurrent, extendedFilenames, longVariantNames, keep, revisionTime, referenceCopy: given } = request;
  const referenceCopy = typeof given === 'string' ? referenceDirectory(given) : given === false ? null : undefined;
  tx.setAttributes({ concurrent, extendedFilenames, longVariantNames, keep, revisionTime, referenceCopy });
}

export function fillNewLibrary(tx: Transaction, request: api.CreateLibraryRequest): void {
  const { remark = '' } = request;
  apply(tx, request);
  tx.setAttributes({ remark });
  log(tx, tx.stamp(remark), 'CREATE LIBRARY', tx.store.directory);
}

/** An attribute cannot be turned off while something depends on it. */
function checkUnused(tx: Transaction, request: api.LibraryAttributes): void {
  const { elements, generations } = tx.tables;
  const extended =
    request.extendedFilenames === false && allElements(tx).find((e) => !isLegalElementName(e.name, false));
  if (extended) {
    throw new CmsError('EXTFOUND', `element ${extended.name} is an extended filename`, { hint: 'rename it first' });
  }
  const long =
    request.longVariantNames === false &&
    generations.first("deleted = 0 AND (line GLOB '*[A-Z][A-Z]*' OR line GLOB '*_*')");
  if (long) {
    const title = `${elements.need(long.element).name}(${long.number})`;
    throw new CmsError('LONGVARFOUND', `generation ${title} contains a long variant name`);
  }
  if (request.referenceCopy === false && elements.first('deleted = 0 AND referenceCopy')) {
    throw new CmsError('NOTNOREF', 'not all elements are set to /NOREFERENCE_COPY', {
      hint: 'cms modify element/noreference_copy "*.*" ""',
    });
  }
}

export function modifyLibrary(tx: Transaction, request: api.ModifyLibraryRequest): api.Result {
  const { directory } = tx.store;
  const qualifiers = modifications('library', {
    CONCURRENT: request.concurrent,
    EXTENDED_FILENAMES: request.extendedFilenames,
    KEEP: request.keep,
    LONG_VARIANT_NAMES: request.longVariantNames,
    REFERENCE_COPY: request.referenceCopy,
    REVISION_TIME: request.revisionTime,
  });
  checkAccess(tx, { type: 'library', name: 'LIBRARY_ATTRIBUTES' }, 'MODIFY');
  checkUnused(tx, request);
  if (request.referenceCopy) referenceDirectory(request.referenceCopy);
  const batch = new Batch(tx, request, modifying('library'));
  batch.item('', () => {
    batch.confirm(`Modify library ${directory}?`);
    apply(tx, request);
    batch.log(`MODIFY LIBRARY${qualifiers}`, directory);
    if (request.referenceCopy && tx.tables.elements.first('deleted = 0 AND referenceCopy')) {
      batch.tell(message('I', 'USEREPAIR', 'use VERIFY/REPAIR to bring the reference copies into the new directory'));
    }
    return message('S', 'MODIFIED', `library ${directory} modified`);
  });
  return batch.result();
}

export function describeLibrary({ store, actor, attributes }: Transaction): api.LibraryDescription {
  return { directory: store.directory, user: actor.user, timeZone: attributes.timezone ?? undefined };
}

export function showLibrary(tx: Transaction): api.LibraryInfo {
  const { concurrent, extendedFilenames, longVariantNames, keep, revisionTime, referenceCopy } = tx.attributes;
  const { elements, generations, groups, classes, reservations } = tx.tables;
  const madeWhileReserved = `deleted = 0 AND element IN (SELECT element FROM reservations)
    AND id > (SELECT min(since) FROM reservations r WHERE r.element = generations.element)`;
  return {
    ...describeLibrary(tx),
    concurrent,
    extendedFilenames,
    longVariantNames,
    keep,
    revisionTime,
    referenceCopy: referenceCopy ?? false,
    elements: elements.count('deleted = 0'),
    groups: groups.count(),
    classes: classes.count(),
    reservations: reservations.count(),
    concurrentReplacements: generations.count(madeWhileReserved),
    reviewsPending: generations.count("review = 'pending' AND deleted = 0"),
  };
}
