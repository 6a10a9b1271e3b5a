/** The SHOW commands on elements, generations, classes, groups, reservations and reviews. */
import { descendsFrom } from '../../model/generation-number.js';
import { textOf } from '../../model/git-names.js';
import { CmsError, type CmsMessage } from '../../model/message.js';
import { upperCase } from '../../model/names.js';
import type { Element, Generation } from '../../store/records.js';
import type * as api from '../api/index.js';
import { generationsOf } from '../core/descent.js';
import { reservationsOf } from '../core/reservations.js';
import type { Transaction } from '../core/transaction.js';
import { lineageOf } from '../retrieval.js';
import { NO_ELEMENTS } from './batch.js';
import { CLASSES } from './class-members.js';
import { classInfo, elementInfo, generationInfo, groupInfo, numberOf, pathText, stampOf } from './descriptions.js';
import { GenerationChoice, isPassedBy } from './generation-choice.js';
import { GROUPS } from './group-members.js';
import { commentsOn, pendingReviews } from './notices.js';
import { NO_RESERVATIONS, replacementsSince } from './reservation-choice.js';
import { NO_REVIEWS } from './reviews.js';
import { selectCollections, selectElements, type Selection } from './selection.js';
import { checkExclusive } from './wording.js';

/** By name. A row that cannot be shown is reported, and the rest are shown. */
export function listing<Row extends { name: string }, Item>(
  selection: Selection<Row>,
  nothing: CmsMessage,
  show: (row: Row, named: boolean) => Item[],
): api.Listing<Item> {
  const messages = selection.failures.map(({ error }) => error);
  const matches = selection.matches.toSorted((a, b) => (a.row.name < b.row.name ? -1 : 1));
  const items = matches.flatMap(({ row, named }) => {
    try {
      return show(row, named);
    } catch (error) {
      if (!(error instanceof CmsError) || error.detail.severity === 'F') throw error;
      messages.push(error.detail);
      return [];
    }
  });
  return { items, messages: items.length + messages.length > 0 ? messages : [nothing] };
}

/** The test for /SINCE, /BEFORE and /USER. */
export function stampFilter(
  request: api.Period & { user?: string },
): (stamp: { user: string; time: number }) => boolean {
  const { since = -Infinity, before = Infinity } = request;
  if (since > before) {
    throw new CmsError('TIMEORDER', '/BEFORE and /SINCE time values cannot be resolved', {
      hint: 'the /SINCE time must come first',
    });
  }
  const wanted = request.user && upperCase(request.user);
  return ({ user, time }) => time >= since && time < before && (wanted ?? user) === user;
}

export function showElement(tx: Transaction, request: api.ShowElementRequest): api.Listing<api.ElementInfo> {
  return listing(selectElements(tx, request), NO_ELEMENTS, (element, named) => {
    return isPassedBy(tx, element, named) ? [] : [elementInfo(tx, element)];
  });
}

function ancestorsOf(tx: Transaction, element: Element, newest: Generation, from?: GenerationChoice): Generation[] {
  const lineage = lineageOf(tx, newest);
  const oldest = from?.need(element) ?? lineage[0];
  const start = lineage.findIndex(({ id }) => id === oldest.id);
  if (start >= 0) return lineage.slice(start);
  throw new CmsError(
    'GENNOTANC',
    `generation ${oldest.number} of ${element.name} is not an ancestor of ${newest.number}`,
  );
}

export function showGeneration(tx: Transaction, request: api.ShowGenerationRequest): api.Listing<api.GenerationInfo> {
  const { ancestors, descendants } = request;
  checkExclusive({ ANCESTORS: ancestors, DESCENDANTS: descendants });
  if (request.from !== undefined && !ancestors) throw new CmsError('QUALCONFLICT', '/FROM needs /ANCESTORS');
  const choice = new GenerationChoice(tx, request.generation);
  const from = GenerationChoice.ifGiven(tx, request.from);
  const isWanted = stampFilter(request);
  const related = (element: Element, named: boolean): Generation[] => {
    if (descendants && request.generation === undefined) return generationsOf(tx, element.id);
    const chosen = choice.pick(element, named);
    if (!chosen) return [];
    if (descendants) return generationsOf(tx, element.id).filter(({ number }) => descendsFrom(number, chosen.number));
    return ancestors ? ancestorsOf(tx, element, chosen, from) : [chosen];
  };
  return listing(selectElements(tx, request), NO_ELEMENTS, (element, named) => {
    const generations = related(element, named).filter(isWanted).reverse();
    return generations.map((generation) => generationInfo(tx, element, generation));
  });
}

export function showClass(tx: Transaction, request: api.ShowCollectionRequest): api.Listing<api.ClassInfo> {
  const selection = selectCollections('class', tx.tables.classes, request.names);
  return listing(selection, CLASSES.nothing, (cmsClass) => [classInfo(tx, cmsClass, request.contents)]);
}

export function showGroup(tx: Transaction, request: api.ShowGroupRequest): api.Listing<api.GroupInfo> {
  const { depth = request.contents ? 1 : 0 } = request;
  const selection = selectCollections('group', tx.tables.groups, request.names);
  return listing(selection, GROUPS.nothing, (group) => [groupInfo(tx, group, depth === 'all' ? Infinity : depth)]);
}

export function showReservations(
  tx: Transaction,
  request: api.ShowReservationsRequest,
): api.Listing<api.ElementReservations> {
  const choice = GenerationChoice.ifGiven(tx, request.generation);
  const isWanted = stampFilter(request);
  return listing(selectElements(tx, request), NO_RESERVATIONS, (element) => {
    const all = reservationsOf(tx, element.id);
    const shown = all.filter((held) => isWanted(held) && (!choice || choice.find(element)?.id === held.generation));
    if (shown.length === 0) return [];
    const oldest = shown.reduce((a, b) => (b.since < a.since ? b : a));
    const made = replacementsSince(tx, oldest);
    if (request.concurrent && all.length === 1 && made.length === 0) return [];
    const reservations = shown.map((held) => ({
      identification: held.number,
      generation: tx.tables.generations.need(held.generation).number,
      ...stampOf(held),
      merged: numberOf(tx, held.merged),
      concurrent: held.concurrent,
    }));
    const listed = request.replacements === false ? [] : made;
    const replacements = listed.map((generation) => ({ generation: generation.number, ...stampOf(generation) }));
    return [{ element: element.name, path: pathText(tx, element), reservations, replacements }];
  });
}

export function showReviewsPending(tx: Transaction, request: api.ShowReviewsRequest): api.Listing<api.PendingReview> {
  const choice = GenerationChoice.ifGiven(tx, request.generation);
  const isWanted = stampFilter(request);
  return listing(selectElements(tx, request), NO_REVIEWS, (element) =>
    pendingReviews(tx, element)
      .filter(({ user, time, marked }) => isWanted({ user, time: marked ?? time }))
      .filter(({ id }) => !choice || choice.find(element)?.id === id)
      .map((generation) => ({
        element: element.name,
        path: textOf(generation.path),
        generation: generation.number,
        ...stampOf(generation),
        comments: commentsOn(tx, generation).map(stampOf),
      })),
  );
}
