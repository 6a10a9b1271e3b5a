/** The calls that a server takes. Any other method, field or type is refused before the engine sees it. */
import type * as clone from '../../bridge/queries/clone-api.js';
import type * as api from '../../engine/api/index.js';
import { CmsError } from '../../model/message.js';
import type { MethodName, Methods } from './methods.js';
import { classInfo, exportedElement, exportOf, groupInfo, mode } from './record-shapes.js';
import { bytes, cmsMessage, content, count, either, type Fields, flag, having, list, malformed } from './shape.js';
import { object, objectId, oneOf, optional, refName, type Shape, text, time, wordOr } from './shape.js';

const texts = list(text);
const [word, words, toggle, number] = [optional(text), optional(texts), optional(flag), optional(count)];
const answers = optional(wordOr('all', texts));
const pattern = optional(wordOr(false, text));
const nothing = oneOf(undefined);

const request: Fields<api.Request> = {
  remark: word,
  confirm: toggle,
  confirmed: answers,
  declined: answers,
  dryRun: toggle,
};
const period: Fields<api.Period> = { since: optional(time), before: optional(time) };
const elements: Fields<api.ElementSelection> = { elements: texts, except: words };
const generations = { ...elements, generation: word };
const reservations = { ...generations, identification: number };
const shown = { elements: words, except: words };
const embedding: Fields<api.Embedding> = { history: pattern, notes: pattern, position: number };
const attributes = { ...embedding, concurrent: toggle, referenceCopy: toggle, review: toggle };
const historyFilter = {
  objects: words,
  transactions: words,
  notTransactions: words,
  user: word,
  before: period.before,
};
const aclType = oneOf('element', 'class', 'group', 'library', 'command');
const layout: Fields<api.ReportLayout> = { full: toggle, parallel: toggle, width: number, output: toggle };
const dataFormat: Fields<api.DataFormat> = {
  radix: optional(oneOf('ascii', 'decimal', 'hexadecimal', 'octal')),
  partition: optional(oneOf('byte', 'word', 'longword', 'records')),
};

function noDirectory(value: unknown): false | undefined {
  if (value === undefined || value === false) return value;
  throw new CmsError('NETNOTALL', 'a reference copy directory cannot be set over the network', {
    hint: 'give this command on the machine that holds the library',
  });
}

const libraryAttributes: Fields<api.LibraryAttributes> = {
  concurrent: toggle,
  extendedFilenames: toggle,
  longVariantNames: toggle,
  keep: toggle,
  revisionTime: optional(oneOf('original', 'storage')),
  referenceCopy: noDirectory,
};

function inputs<Label>(label: Fields<Label>): Shape<(Label & (api.InputFile | api.UnreadableFile))[]> {
  const read = { content, mode: optional(mode), created: optional(time), modified: optional(time) };
  const file = object({ ...label, ...read } as Fields<Label & api.InputFile>);
  const unreadable = object({ ...label, error: cmsMessage } as Fields<Label & api.UnreadableFile>);
  return list(either(having('error'), unreadable, file));
}

function copying<Item>(item: Shape<Item>): Shape<api.CopyRequest<Item>> {
  return object<api.CopyRequest<Item>>({
    ...request,
    source: either(Array.isArray, texts, exportOf(item)),
    newName: word,
  });
}

const sentinel: Shape<readonly [string, string]> = (value, at, strict) => {
  const marks = texts(value, at, strict);
  if (marks.length !== 2) throw malformed(at);
  return [marks[0], marks[1]];
};

const compared = either(
  having('content'),
  object<api.ComparedFile>({ name: text, content }),
  object<api.ComparedGeneration>({ element: text, generation: word }),
);
const ignorable = oneOf('case', 'form_feeds', 'history', 'leading_blanks', 'notes', 'spacing', 'trailing_blanks');
const fetching = { ...request, ...generations, ...embedding, merge: word };
const review = object<api.ReviewRequest>({ ...request, ...generations });
const creation = object<api.CreateCollectionRequest>({ ...request, names: texts });
const modification = object<api.ModifyCollectionRequest>({
  ...request,
  names: texts,
  newName: word,
  newRemark: word,
  readOnly: toggle,
});
const deletion = object<api.DeleteCollectionRequest>({ ...request, names: texts, removeContents: toggle });
const collections = object<api.ShowCollectionRequest>({ names: words, contents: toggle });
const position = object<clone.Position>({ branch: optional(refName), commits: list(objectId) });
const files: Fields<clone.FileSelection> = { position, named: list(bytes), matched: list(bytes), remark: word };

// prettier-ignore
export const REQUESTS: { readonly [Name in MethodName]: Shape<Parameters<Methods[Name]>[0]> } = {
  createLibrary: object({ ...libraryAttributes, remark: word, createDirectory: toggle }),
  describe: nothing,
  resolve: object({ kind: oneOf('element', 'class', 'group'), expression: texts }),
  reservedFiles: object(reservations),

  createElement: object({
    ...request, ...attributes, files: inputs({ name: text }), reserve: toggle, binary: toggle, keep: toggle }),
  fetch: object(fetching),
  reserve: object({ ...fetching, concurrent: toggle }),
  replace: object({
    ...request, ...reservations, files: inputs({ element: text }), variant: word, ifChanged: toggle, reserve: toggle,
    insertIntoClass: words, keep: toggle }),
  unreserve: object({ ...request, ...reservations }),
  modifyReservation: object({ ...request, ...reservations, newRemark: text }),

  modifyElement: object({ ...request, ...elements, ...attributes, newName: word, newRemark: word }),
  deleteElement: object({ ...request, ...elements }),
  modifyGeneration: object({ ...request, ...generations, newRemark: text }),
  deleteGeneration: object({
    ...request, ...generations, from: word, after: word, to: word, before: word, archive: toggle }),

  markGeneration: review,
  reviewGeneration: review,
  acceptGeneration: review,
  rejectGeneration: review,
  cancelReview: review,

  createClass: creation,
  modifyClass: modification,
  deleteClass: deletion,
  insertGeneration: object({
    ...request, ...generations, classes: texts, always: toggle, ifAbsent: toggle, supersede: toggle,
    before: period.before }),
  removeGeneration: object({ ...request, ...generations, classes: texts, ifPresent: toggle }),

  createGroup: creation,
  modifyGroup: modification,
  deleteGroup: deletion,
  insertElement: object({ ...request, ...elements, groups: texts, ifAbsent: toggle }),
  removeElement: object({ ...request, ...elements, groups: texts, ifPresent: toggle }),
  insertGroup: object({ ...request, subgroups: texts, groups: texts, ifAbsent: toggle }),
  removeGroup: object({ ...request, subgroups: texts, groups: texts, ifPresent: toggle }),

  exportElements: object(elements),
  exportClasses: collections,
  exportGroups: collections,
  copyElement: copying(exportedElement),
  copyClass: copying(classInfo),
  copyGroup: copying(groupInfo),

  differences: object({
    ...layout, first: compared, second: compared, ignore: optional(list(ignorable)), skip: number,
    sentinel: optional(sentinel), format: optional(object({ ...dataFormat, generationDifferences: toggle })),
    pageBreak: toggle }),
  differencesClass: object({
    ...layout, first: text, second: text, ignoreFirstVariant: toggle,
    show: optional(list(oneOf('generation_differences', 'variant_differences'))) }),
  annotate: object({ ...request, ...generations, merge: word, full: toggle, format: optional(object(dataFormat)) }),

  modifyLibrary: object({ ...request, ...libraryAttributes }),
  remark: object({ ...request, unusual: toggle }),
  deleteHistory: object({ ...request, ...historyFilter }),
  setAcl: object({
    ...request, type: aclType, objects: texts, acl: word, after: word, replace: word, like: word, default: toggle,
    delete: toggle, new: toggle }),
  verify: object({
    ...request, elements: words, recover: toggle, repair: toggle, fileAttributes: toggle, warnOnRepair: toggle }),

  showElement: object(shown),
  showGeneration: object({ ...shown, ...period, generation: word, ancestors: toggle, descendants: toggle, from: word }),
  showClass: collections,
  showGroup: object({ names: words, contents: toggle, depth: optional(wordOr('all', count)) }),
  showReservations: object({
    ...shown, ...period, generation: word, user: word, concurrent: toggle, replacements: toggle }),
  showReviewsPending: object({ ...shown, ...period, generation: word, user: word }),
  showHistory: object({ ...historyFilter, ...period, unusual: toggle }),
  showAcl: object({ type: aclType, objects: words }),
  showLibrary: nothing,

  standing: position,
  reserveFiles: object({ ...files, concurrent: toggle, yes: toggle }),
  unreserveFiles: object(files),
  findElement: object({ file: bytes, generation: word }),
  findCommit: object({ commit: objectId }),
  groupFiles: object({ names: words, position }),
};
