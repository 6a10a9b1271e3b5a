/** One changed file as CMS transactions, under CMS's rules: a CREATE ELEMENT, or a RESERVE and a REPLACE. */
import { guarded } from '../../engine/core/access.js';
import { tipOf, titleOf } from '../../engine/core/descent.js';
import { nameForPath } from '../../engine/core/element-naming.js';
import { addElement } from '../../engine/core/elements.js';
import { recordGeneration } from '../../engine/core/generations.js';
import { log } from '../../engine/core/history.js';
import { describeHolder, reservationsOf } from '../../engine/core/reservations.js';
import type { Stamp } from '../../engine/core/transaction.js';
import { type Line, MAIN_LINE, numberOn, variantLine, variantOf } from '../../model/generation-number.js';
import { type GitPath, textOf } from '../../model/git-names.js';
import { CmsError, message } from '../../model/message.js';
import type { VariantName } from '../../model/names.js';
import { EMPTY_BLOB } from '../../store/object-id.js';
import type { Element, Generation } from '../../store/records.js';
import type { Push } from './push.js';
import type { File } from './tree-diff.js';

/** What a push asks of an element. No file means that it is deleted; no variant, the main line. */
export interface Replacement {
  readonly path: GitPath;
  readonly file: File | undefined;
  readonly variant: VariantName | null;
  readonly stamp: Stamp;
  readonly merged?: number;
}

export interface Held {
  readonly element: Element;
  readonly generation: Generation;
}

/** Uses up the pusher's reservation, and refuses to cross another's. Tells what the history must say. */
function obeyReservations(push: Push, { element, generation }: Held, line: Line): { own: boolean; unusual: boolean } {
  const { tx } = push;
  const outcome = { own: false, unusual: false };
  for (const reservation of push.reserved.has(element.id) ? reservationsOf(tx, element.id) : []) {
    const reserved = tx.tables.generations.need(reservation.generation);
    if (reservation.user === tx.actor.user) {
      if (outcome.own || (reserved.line !== line && reserved.line !== generation.line)) continue;
      tx.tables.reservations.remove(reservation);
      outcome.own = true;
      continue;
    }
    const concurrent = reservation.concurrent && element.concurrent && tx.attributes.concurrent;
    if (concurrent && reserved.line !== line) continue;
    const text = `${textOf(generation.path)} (element ${element.name}) is reserved by ${describeHolder(tx, reservation)}`;
    const args = { name: element.name, path: textOf(generation.path), user: reservation.user };
    if (!concurrent || !push.options.concurrent) {
      const other = concurrent ? ', or push with "-o concurrent"' : '; it allows no concurrent change';
      throw new CmsError('ISRESERVED', text, { args, hint: `wait until it is replaced or unreserved${other}` });
    }
    const warning = message('W', 'CONCURRENT', `${text}, who will have to make a variant or merge`, { args });
    if (!push.tally.messages.some((told) => told.text === warning.text)) push.tell(warning);
    outcome.unusual = true;
  }
  return outcome;
}

function announce(push: Push, { name }: Element, { number, path, removed, review }: Generation, ident: string): void {
  const notes = `${textOf(path)}${removed ? ' removed' : ''}${review === 'pending' ? ', review pending' : ''}`;
  const args = { name, generation: number, path: textOf(path) };
  push.tally.generations++;
  push.tell(message('S', ident, `generation ${number} of element ${name} created (${notes})`, { args }));
}

/** The generation that follows `held`, on the main line or a variant. A taken number continues its line. */
export function replaceFile(push: Push, held: Held, replacement: Replacement): Generation {
  const { tx } = push;
  const { element, generation: from } = held;
  const { path, file, variant, stamp, merged } = replacement;
  const object = guarded('element', element);
  push.allow('RESERVE', object, 'RESERVE');
  push.allow('REPLACE', object, 'REPLACE');
  const line = !variant || variantOf(from.number) === variant ? from.line : variantLine(from.number, variant);
  const parent = (variant && tipOf(tx, element.id, line)) || from;
  const number = numberOn(line, parent.line === line ? parent.ordinal + 1 : 1);
  const { own, unusual } = obeyReservations(push, { element, generation: parent }, line);
  const what = { content: file?.content ?? EMPTY_BLOB, mode: file?.mode, removed: !file };
  const generation = recordGeneration(tx, element, { number, parent, stamp, path, merged, ...what });
  if (!own) log(tx, stamp, 'RESERVE', titleOf(element, parent), unusual);
  log(tx, stamp, 'REPLACE', titleOf(element, generation), unusual);
  announce(push, element, generation, 'GENCREATED');
  return generation;
}

/** A new element. If its file is not on the main line, it hangs from a generation 1 in which it does not exist. */
export function createFile(push: Push, replacement: Replacement & { file: File }): Held {
  const { tx } = push;
  const { path, file, variant, stamp } = replacement;
  push.allow('CREATE_ELEMENT', { type: 'library', name: 'ELEMENT_LIST' }, 'CREATE');
  const element = addElement(tx, nameForPath(tx, path), stamp.remark);
  const first = { number: numberOn(MAIN_LINE, 1), parent: undefined, stamp, path };
  const what = variant ? { content: EMPTY_BLOB, removed: true } : file;
  const generation = recordGeneration(tx, element, { ...first, ...what });
  log(tx, stamp, 'CREATE ELEMENT', element.name);
  if (variant) return { element, generation: replaceFile(push, { element, generation }, replacement) };
  announce(push, element, generation, 'CREATED');
  return { element, generation };
}

/** Gives an element the name that fits its new path. */
export function followRename(push: Push, element: Element, path: GitPath, stamp: Stamp): Element {
  const name = nameForPath(push.tx, path, element.id);
  if (name === element.name) return element;
  push.allow('MODIFY_ELEMENT', guarded('element', element), 'MODIFY');
  log(push.tx, stamp, 'MODIFY ELEMENT', `${element.name} ${name}`);
  push.tell(message('S', 'MODIFIED', `element ${element.name} renamed to ${name}`, { args: { name } }));
  return push.tx.tables.elements.put({ ...element, name });
}

/** What a variant hangs from when its branch or tag holds no generation of the element. */
export function firstGeneration({ tx }: Push, element: Element): Generation {
  return tx.tables.generations.first(
    "element = ? AND line = '' AND deleted = 0 ORDER BY ordinal",
    element.id,
  ) as Generation;
}

/** The generations of an element that are this file, oldest first. */
export function generationsLike({ tx }: Push, element: Element, path: GitPath, file: File): Generation[] {
  const condition = 'element = ? AND deleted = 0 AND content = ? AND mode = ? AND path = ? AND removed = 0';
  return tx.tables.generations.where(condition, element.id, file.content, file.mode, path).sort((a, b) => a.id - b.id);
}
