import { MAIN_LINE } from '../../model/generation-number.js';
import { escapePath, MODE, pathFromText, type GitPath } from '../../model/git-names.js';
import { foldElementName, parseElementName, upperCase } from '../../model/names.js';
import type { Element } from '../../store/records.js';
import type { CreateElementRequest, StoreResult } from '../api/index.js';
import { checkAccess, guarded } from '../core/access.js';
import { tipOf, titleOf } from '../core/descent.js';
import { nameForPath } from '../core/element-naming.js';
import { addElement, elementNamed, elementsEverAt } from '../core/elements.js';
import { addGeneration, checkPath, nextNumberOn } from '../core/generations.js';
import { addReservation } from '../core/reservations.js';
import type { Transaction } from '../core/transaction.js';
import { NO_EXPANSION } from '../retrieval.js';
import { checkEmbedding, detailsOf, readable, withAttributes } from './attributes.js';
import { Batch, type Step } from './batch.js';
import { creating, objectDone } from './wording.js';

/** An element whose file Git deleted takes the new file as its next generation. */
function elementFor(tx: Transaction, name: string, path: GitPath, remark: string): Element {
  const hasDirectory = name.includes('/');
  const atPath = elementsEverAt(tx, path).filter(({ id }) => tipOf(tx, id)?.path === path);
  const namesake = hasDirectory ? undefined : elementNamed(tx, foldElementName(name));
  const removed = [...atPath, ...(namesake ? [namesake] : [])].find(({ id }) => tipOf(tx, id)?.removed);
  if (removed) {
    checkAccess(tx, guarded('element', removed), 'REPLACE');
    return removed;
  }
  const newName = hasDirectory ? nameForPath(tx, path) : parseElementName(name, tx.attributes.extendedFilenames);
  // A path in use fails here, under the name of its element.
  return addElement(tx, atPath[0]?.name ?? newName, remark, { concurrent: true });
}

function createOne(batch: Batch<number>, request: CreateElementRequest, index: number): Step {
  const { tx, stamp } = batch;
  const { name } = request.files[index];
  const file = readable(request.files[index]);
  const path = name.includes('/') ? pathFromText(name) : escapePath(pathFromText(name));
  checkPath(path);
  const found = elementFor(tx, name, path, stamp.remark);
  const element = { ...withAttributes(tx, found, request), binary: request.binary ?? found.binary };
  if (JSON.stringify(element) !== JSON.stringify(found)) tx.tables.elements.put(element);
  if (request.reserve) checkAccess(tx, guarded('element', element), 'RESERVE');
  batch.confirm(`Create element ${element.name}?`);
  const generation = addGeneration(tx, element, {
    number: nextNumberOn(tx, element.id, MAIN_LINE),
    parent: tipOf(tx, element.id),
    stamp,
    content: tx.store.contents.put(file.content),
    path,
    mode: file.mode ?? MODE.file,
    file: detailsOf(file),
  });
  batch.log(`CREATE ELEMENT${request.reserve ? '/RESERVE' : ''}`, titleOf(element, generation));
  if (request.reserve) addReservation(tx, generation, stamp, { expansion: NO_EXPANSION });
  else if (!(request.keep ?? tx.attributes.keep)) batch.give(index);
  const what = request.reserve ? `created, generation ${generation.number} reserved` : 'created';
  return objectDone(tx, 'CREATED', 'element', element.name, what);
}

export function createElement(tx: Transaction, request: CreateElementRequest): StoreResult {
  checkEmbedding(request);
  checkAccess(tx, { type: 'library', name: 'ELEMENT_LIST' }, 'CREATE');
  const batch = new Batch<number>(tx, request, creating('element'));
  batch.plural = request.files.length > 1;
  request.files.forEach(({ name }, index) => batch.item(upperCase(name), () => createOne(batch, request, index)));
  return { ...batch.result(), consumed: batch.outputs };
}
