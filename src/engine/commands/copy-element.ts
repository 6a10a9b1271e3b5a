import { lineOf, parseGenerationNumber, variantOf } from '../../model/generation-number.js';
import { escapePath, fileNameOf, MODE, pathFromText, withFileName } from '../../model/git-names.js';
import type { GitPath, ObjectId } from '../../model/git-names.js';
import { CmsError, message } from '../../model/message.js';
import { parseElementName, parseUserName, parseVariantName } from '../../model/names.js';
import { EMPTY_BLOB } from '../../store/object-id.js';
import type { Element, Generation } from '../../store/records.js';
import type {
  CopyRequest,
  ElementSelection,
  Export,
  ExportedElement,
  ExportedGeneration,
  Result,
} from '../api/index.js';
import { checkAccess, checkReading, guarded } from '../core/access.js';
import { pathOf } from '../core/changesets.js';
import { generationsOf, tipOf } from '../core/descent.js';
import { addElement } from '../core/elements.js';
import { addGeneration } from '../core/generations.js';
import { elementsInTheWay } from '../core/holdings.js';
import { publish } from '../core/publish.js';
import { reservationsOf } from '../core/reservations.js';
import type { Transaction } from '../core/transaction.js';
import { checkEmbedding, detailsOf } from './attributes.js';
import type { Batch } from './batch.js';
import { copyEach, exportOf, substitute } from './copying.js';
import { elementInfo, exportedGeneration } from './descriptions.js';
import { selectElements } from './selection.js';

export function exportElements(tx: Transaction, request: ElementSelection): Export<ExportedElement> {
  return exportOf(tx, selectElements(tx, request), (element) => {
    checkAccess(tx, guarded('element', element), 'COPY');
    checkReading(tx, element);
    const generations = generationsOf(tx, element.id).map((each) => exportedGeneration(tx, element, each));
    return { ...elementInfo(tx, element), generations, reserved: reservationsOf(tx, element.id).length > 0 };
  });
}

/** A `*` before the last dot stands for the old name, and one after it for the old type. */
function renamed(pattern: string, old: string): string {
  if (!pattern.includes('*')) return pattern;
  const split = (name: string, type: string): string[] => {
    const dot = name.lastIndexOf('.');
    return dot < 0 ? [name, type] : [name.slice(0, dot), name.slice(dot + 1)];
  };
  const before = split(old, '');
  const [name, type] = split(pattern, '*').map((part, index) => substitute(part, before[index]));
  return type === '' && !old.includes('.') ? name : `${name}.${type}`;
}

function malformed({ element, generation }: ExportedGeneration): CmsError {
  return new CmsError('BADEXPORT', `generation ${generation} of ${element} did not arrive as it was exported`);
}

function storeContent(tx: Transaction, source: ExportedGeneration, parent: Generation | undefined): ObjectId {
  if (source.removed) return EMPTY_BLOB;
  const isLink = source.mode === MODE.submodule && /^[0-9a-f]{40}$/.test(source.blob);
  const id = isLink ? (source.blob as ObjectId) : tx.store.contents.put(source.content, { base: parent?.content });
  if (id !== source.blob) throw malformed(source);
  return id;
}

/** An export may come over a connection, so the shape of its tree is checked. */
function copyGeneration(
  tx: Transaction,
  element: Element,
  source: ExportedGeneration,
  path: GitPath,
  copies: Map<string | undefined, Generation>,
): Generation {
  const number = parseGenerationNumber(source.generation);
  const parent = copies.get(source.parent);
  const tip = number && tipOf(tx, element.id, lineOf(number));
  const variant = number && variantOf(number);
  const follows = tip ? tip.id === parent?.id : variant ? parent !== undefined : copies.size === 0;
  const hasMode = Object.values<number>(MODE).includes(source.mode);
  if (!number || copies.has(number) || !follows || !hasMode || !Number.isFinite(source.time)) throw malformed(source);
  if (variant) parseVariantName(variant, tx.attributes.longVariantNames);
  return addGeneration(tx, element, {
    number,
    parent,
    merged: copies.get(source.merged)?.id,
    stamp: { user: parseUserName(source.user), time: source.time, remark: source.remark },
    content: storeContent(tx, source, parent),
    path,
    mode: source.mode,
    removed: source.removed,
    file: detailsOf(source),
    review: source.review === 'accepted' || source.review === 'rejected' ? source.review : null,
  });
}

/** An element with a past gets a commit for each generation, by its own author. The rest share the command's. */
function copyGenerations({ tx, stamp }: Batch, element: Element, source: ExportedElement, pattern: string): void {
  const pathFor = ({ path }: ExportedGeneration): GitPath =>
    withFileName(path, escapePath(renamed(pathFromText(pattern), fileNameOf(path)) as GitPath));
  const isTaken = (path: GitPath): boolean =>
    elementsInTheWay(tx, element.id, path, (id) => pathOf(tipOf(tx, id))).length > 0;
  const newest = source.generations.findLast(({ generation }) => /^\d+$/.test(generation));
  if (!newest) throw new CmsError('BADEXPORT', `${source.name} arrived without a main line`);
  const hasPast = source.generations.length > 1;
  if (hasPast) publish(tx, stamp);
  const copies = new Map<string | undefined, Generation>();
  for (const generation of source.generations) {
    // A path that the file has left may be another's by now.
    const path = pathFor(isTaken(pathFor(generation)) ? newest : generation);
    const copy = copyGeneration(tx, element, generation, path, copies);
    copies.set(copy.number, copy);
    if (hasPast) publish(tx);
  }
}

export function copyElement(tx: Transaction, request: CopyRequest<ExportedElement>): Result {
  checkAccess(tx, { type: 'library', name: 'ELEMENT_LIST' }, 'CREATE');
  const pattern = request.newName || '*.*';
  const result = copyEach(tx, request, {
    word: 'element',
    exportHere: (elements) => exportElements(tx, { elements }),
    copy(batch, source) {
      checkEmbedding(source);
      const name = parseElementName(renamed(pattern, source.name), tx.attributes.extendedFilenames);
      const referenceCopy = source.referenceCopy && tx.attributes.referenceCopy !== null;
      const element = addElement(tx, name, request.remark || source.remark, { ...source, referenceCopy });
      const details = source.generations
        .filter(({ review }) => review === 'pending')
        .map(({ generation }) => `Generation ${generation} of element ${source.name} has a review pending`);
      const unusual = details.length > 0;
      batch.confirm(`Copy element ${source.name} to ${name}?`, unusual ? { details } : undefined);
      if (source.reserved) batch.tell(message('I', 'ISRESERVED', `a generation of ${source.name} is reserved`));
      copyGenerations(batch, element, source, pattern);
      return { name, unusual };
    },
  });
  publish(tx, tx.stamp(request.remark ?? ''));
  return result;
}
