/**
 * The answers that a client takes. A path at which it may read or write must stay below the working directory, and
 * what it prints without `printable` is made printable here.
 */
import type * as clone from '../../bridge/queries/clone-api.js';
import type * as api from '../../engine/api/index.js';
import type { MethodName, Methods } from './methods.js';
import { classInfo, collection, elementInfo, exportedElement, exportOf, generationInfo } from './record-shapes.js';
import { generationNumber, groupInfo, mode, stamp } from './record-shapes.js';
import { cmsMessage, content, count, type Fields, flag, gitPath, line, list, object, objectId } from './shape.js';
import { oneOf, optional, refName, type Shape, text, time, wordOr } from './shape.js';

const messages = list(cmsMessage);
const outcome = object<api.Outcome>({ name: text, status: oneOf('done', 'skipped', 'failed', 'needsConfirmation') });
const question = object<api.Question>({
  id: text,
  name: text,
  kind: oneOf('confirm', 'unusual'),
  details: list(line),
  text: line,
});
const resultFields: Fields<api.Result> = { messages, outcomes: list(outcome), questions: list(question) };
const result = object<api.Result>(resultFields);
const generation = { element: text, generation: generationNumber };
const description: Fields<api.LibraryDescription> = { directory: text, user: text, timeZone: optional(text) };

const reservedFile = object<api.ReservedFile>({ ...generation, path: gitPath, mode });
const outputFile = object<api.OutputFile>({
  ...generation,
  path: gitPath,
  mode,
  created: time,
  modified: time,
  content,
  notices: list(line),
});
const fetched = object<api.FetchResult>({ ...resultFields, files: list(outputFile) });
const stored = object<api.StoreResult>({ ...resultFields, consumed: list(count) });
const reports = list(object({ element: text, path: gitPath, content }));
const differences = object<api.DifferencesResult>({ different: flag, report: optional(content), messages });
const historyInfo = object<api.HistoryInfo>({ ...stamp, unusual: flag, command: text, object: text });
const reservationInfo = object<api.ReservationInfo>({
  identification: count,
  generation: generationNumber,
  ...stamp,
  merged: optional(generationNumber),
  concurrent: flag,
});
const standingReservation = object<clone.StandingReservation>({
  ...generation,
  path: gitPath,
  ...stamp,
  own: flag,
  blocking: oneOf('no', 'passable', 'firm'),
});
const found = list(
  object<clone.FoundGeneration>({
    ...generation,
    path: gitPath,
    removed: flag,
    ...stamp,
    commit: optional(objectId),
    ref: optional(refName),
  }),
);

function listing<Item>(item: Shape<Item>): Shape<api.Listing<Item>> {
  return object<api.Listing<Item>>({ items: list(item), messages });
}

type AnswerOf<Name extends MethodName> = ReturnType<Methods[Name]>;
/** The methods whose answer is more than a plain `Result`. */
type Telling = { [Name in MethodName]: api.Result extends AnswerOf<Name> ? never : Name }[MethodName];

// prettier-ignore
const ANSWERS: { readonly [Name in Telling]: Shape<AnswerOf<Name>> } = {
  createLibrary: object(description),
  describe: object(description),
  resolve: object({ names: list(text), unmatched: list(text) }),
  reservedFiles: list(reservedFile),
  createElement: stored,
  fetch: fetched,
  reserve: fetched,
  replace: stored,
  unreserve: object({ ...resultFields, files: list(reservedFile) }),
  deleteGeneration: object({ ...resultFields, archives: reports }),
  exportElements: exportOf(exportedElement),
  exportClasses: exportOf(classInfo),
  exportGroups: exportOf(groupInfo),
  differences,
  differencesClass: differences,
  annotate: object({ ...resultFields, listings: reports }),
  deleteHistory: object({ ...resultFields, records: list(historyInfo) }),

  showElement: listing(elementInfo),
  showGeneration: listing(generationInfo),
  showClass: listing(classInfo),
  showGroup: listing(groupInfo),
  showReservations: listing(object<api.ElementReservations>({
    element: text, path: text, reservations: list(reservationInfo),
    replacements: list(object({ generation: generationNumber, ...stamp })) })),
  showReviewsPending: listing(object<api.PendingReview>({
    ...generation, path: text, ...stamp, comments: list(object(stamp)) })),
  showHistory: listing(historyInfo),
  showAcl: listing(object<api.AclInfo>({ name: text, entries: list(text) })),
  showLibrary: object({
    ...description, concurrent: flag, extendedFilenames: flag, longVariantNames: flag, keep: flag,
    revisionTime: oneOf('original', 'storage'), referenceCopy: wordOr(false, text), elements: count, groups: count,
    classes: count, reservations: count, concurrentReplacements: count, reviewsPending: count }),

  standing: object({
    branch: refName, tip: optional(objectId), base: optional(objectId), behind: count,
    reservations: list(standingReservation) }),
  findElement: found,
  findCommit: object({ role: oneOf('step', 'class', 'stored', 'unknown'), generations: found }),
  groupFiles: listing(object<clone.GroupFiles>({
    ...collection, subgroups: list(text), files: list(object({ element: text, path: optional(gitPath) })) })),
};

export function answerShape(method: MethodName): Shape<unknown> {
  return method in ANSWERS ? ANSWERS[method as Telling] : result;
}
