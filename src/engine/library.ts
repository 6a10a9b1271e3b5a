import { mkdirSync, statSync } from 'node:fs';
import { CmsError, type CmsMessage } from '../model/message.js';
import { upperCase } from '../model/names.js';
import type * as api from './api/index.js';
import { setAcl, showAcl } from './commands/access-lists.js';
import { annotate } from './commands/annotate.js';
import { CLASSES, insertGeneration, removeGeneration } from './commands/class-members.js';
import { createCollections, deleteCollections, modifyCollections } from './commands/collections.js';
import { copyClass, copyGroup, exportClasses, exportGroups } from './commands/copy-collections.js';
import { copyElement, exportElements } from './commands/copy-element.js';
import { createElement } from './commands/create-element.js';
import { differences, differencesClass } from './commands/differences.js';
import { deleteElement, modifyElement } from './commands/elements.js';
import { fetch, reserve } from './commands/fetch.js';
import { deleteGeneration, modifyGeneration } from './commands/generations.js';
import { GROUPS, insertElement, insertGroup, removeElement, removeGroup } from './commands/group-members.js';
import { deleteHistory, remark, showHistory } from './commands/history.js';
import { describeLibrary, fillNewLibrary, modifyLibrary, showLibrary } from './commands/library-settings.js';
import { replace } from './commands/replace.js';
import { reservedFiles } from './commands/reservation-choice.js';
import { markGeneration, reviewCommand } from './commands/reviews.js';
import { resolve } from './commands/selection.js';
import {
  showClass,
  showElement,
  showGeneration,
  showGroup,
  showReservations,
  showReviewsPending,
} from './commands/show.js';
import { modifyReservation, unreserve } from './commands/unreserve.js';
import { verify } from './commands/verify.js';
import { actorNamed, localActor } from './core/actor.js';
import { Session, type SessionOptions } from './core/session.js';
import { CommandRunner } from './command-runner.js';

export interface LibraryOptions {
  /** By default CMS_USER, or the login name. */
  readonly user?: string;
  /** For access lists. By default the operating system's groups of that user. */
  readonly groups?: readonly string[];
  /** OpenVMS's BYPASS privilege. By default it is off, unless `user` is left out and CMS_BYPASS is 1. */
  readonly bypass?: boolean;
  /** Told when a wait for another process's lock grows long. The wait goes on. */
  readonly onWait?: (message: CmsMessage) => void;
  /** The clock. By default `Date.now`. */
  readonly now?: () => number;
}

function sessionOptions({ user, groups, bypass, onWait, now }: LibraryOptions): SessionOptions {
  const known = user === undefined ? localActor() : actorNamed(user);
  const actor = {
    user: known.user,
    bypass: bypass ?? known.bypass,
    groups: () => groups?.map(upperCase) ?? known.groups(),
  };
  return { actor, onWait, now };
}

/** A library on this machine. `LibraryApi` describes the commands. */
export class Library extends CommandRunner implements api.LibraryApi {
  static open(directory: string, options: LibraryOptions = {}): Library {
    return new Library(Session.open(directory, sessionOptions(options)));
  }

  /** CREATE LIBRARY, in an empty directory. */
  static create(directory: string, request: api.CreateLibraryRequest = {}, options: LibraryOptions = {}): Library {
    if (request.createDirectory) mkdirSync(directory, { recursive: true });
    if (!statSync(directory, { throwIfNoEntry: false })) {
      throw new CmsError('NOCREATE', `error creating library ${directory}: there is no such directory`, {
        hint: 'make it first, or add /CREATE_DIRECTORY',
      });
    }
    return new Library(Session.create(directory, sessionOptions(options), (tx) => fillNewLibrary(tx, request)));
  }

  describe(): api.LibraryDescription {
    return this.session.read(describeLibrary);
  }

  resolve(request: api.ResolveRequest): api.Resolution {
    return this.session.read((tx) => resolve(tx, request));
  }

  reservedFiles(request: api.ReservationSelection): readonly api.ReservedFile[] {
    return this.read('REPLACE', reservedFiles, request);
  }

  fetch(request: api.FetchRequest): api.FetchResult {
    return request.remark ? this.write('FETCH', fetch, request) : this.read('FETCH', fetch, request);
  }

  createElement(request: api.CreateElementRequest): api.StoreResult {
    return this.write('CREATE_ELEMENT', createElement, request);
  }

  reserve(request: api.ReserveRequest): api.FetchResult {
    return this.write('RESERVE', reserve, request);
  }

  replace(request: api.ReplaceRequest): api.StoreResult {
    return this.write('REPLACE', replace, request);
  }

  unreserve(request: api.UnreserveRequest): api.UnreserveResult {
    return this.write('UNRESERVE', unreserve, request);
  }

  modifyReservation(request: api.ModifyReservationRequest): api.Result {
    return this.write('MODIFY_RESERVATION', modifyReservation, request);
  }

  modifyElement(request: api.ModifyElementRequest): api.Result {
    return this.write('MODIFY_ELEMENT', modifyElement, request);
  }

  deleteElement(request: api.DeleteElementRequest): api.Result {
    return this.write('DELETE_ELEMENT', deleteElement, request);
  }

  modifyGeneration(request: api.ModifyGenerationRequest): api.Result {
    return this.write('MODIFY_GENERATION', modifyGeneration, request);
  }

  deleteGeneration(request: api.DeleteGenerationRequest): api.DeleteGenerationResult {
    return this.write('DELETE_GENERATION', deleteGeneration, request);
  }

  markGeneration(request: api.ReviewRequest): api.Result {
    return this.write('MARK_GENERATION', markGeneration, request);
  }

  reviewGeneration(request: api.ReviewRequest): api.Result {
    return this.write('REVIEW_GENERATION', reviewCommand('review'), request);
  }

  acceptGeneration(request: api.ReviewRequest): api.Result {
    return this.write('ACCEPT_GENERATION', reviewCommand('accept'), request);
  }

  rejectGeneration(request: api.ReviewRequest): api.Result {
    return this.write('REJECT_GENERATION', reviewCommand('reject'), request);
  }

  cancelReview(request: api.ReviewRequest): api.Result {
    return this.write('CANCEL_REVIEW', reviewCommand('cancel'), request);
  }

  createClass(request: api.CreateCollectionRequest): api.Result {
    return this.write('CREATE_CLASS', (tx) => createCollections(tx, CLASSES, request), request);
  }

  modifyClass(request: api.ModifyCollectionRequest): api.Result {
    return this.write('MODIFY_CLASS', (tx) => modifyCollections(tx, CLASSES, request), request);
  }

  deleteClass(request: api.DeleteCollectionRequest): api.Result {
    return this.write('DELETE_CLASS', (tx) => deleteCollections(tx, CLASSES, request), request);
  }

  createGroup(request: api.CreateCollectionRequest): api.Result {
    return this.write('CREATE_GROUP', (tx) => createCollections(tx, GROUPS, request), request);
  }

  modifyGroup(request: api.ModifyCollectionRequest): api.Result {
    return this.write('MODIFY_GROUP', (tx) => modifyCollections(tx, GROUPS, request), request);
  }

  deleteGroup(request: api.DeleteCollectionRequest): api.Result {
    return this.write('DELETE_GROUP', (tx) => deleteCollections(tx, GROUPS, request), request);
  }

  insertGeneration(request: api.InsertGenerationRequest): api.Result {
    return this.write('INSERT_GENERATION', insertGeneration, request);
  }

  removeGeneration(request: api.RemoveGenerationRequest): api.Result {
    return this.write('REMOVE_GENERATION', removeGeneration, request);
  }

  insertElement(request: api.InsertElementRequest): api.Result {
    return this.write('INSERT_ELEMENT', insertElement, request);
  }

  removeElement(request: api.RemoveElementRequest): api.Result {
    return this.write('REMOVE_ELEMENT', removeElement, request);
  }

  insertGroup(request: api.InsertGroupRequest): api.Result {
    return this.write('INSERT_GROUP', insertGroup, request);
  }

  removeGroup(request: api.RemoveGroupRequest): api.Result {
    return this.write('REMOVE_GROUP', removeGroup, request);
  }

  copyElement(request: api.CopyRequest<api.ExportedElement>): api.Result {
    return this.write('COPY_ELEMENT', copyElement, request);
  }

  copyClass(request: api.CopyRequest<api.ClassInfo>): api.Result {
    return this.write('COPY_CLASS', copyClass, request);
  }

  copyGroup(request: api.CopyRequest<api.GroupInfo>): api.Result {
    return this.write('COPY_GROUP', copyGroup, request);
  }

  modifyLibrary(request: api.ModifyLibraryRequest): api.Result {
    return this.write('MODIFY_LIBRARY', modifyLibrary, request);
  }

  remark(request: api.RemarkRequest): api.Result {
    return this.write('REMARK', remark, request);
  }

  deleteHistory(request: api.DeleteHistoryRequest): api.DeleteHistoryResult {
    return this.write('DELETE_HISTORY', deleteHistory, request);
  }

  setAcl(request: api.SetAclRequest): api.Result {
    return this.write('SET_ACL', setAcl, request);
  }

  exportElements(request: api.ElementSelection): api.Export<api.ExportedElement> {
    return this.read('COPY_ELEMENT', exportElements, request);
  }

  exportClasses(request: api.ShowCollectionRequest): api.Export<api.ClassInfo> {
    return this.read('COPY_CLASS', exportClasses, request);
  }

  exportGroups(request: api.ShowCollectionRequest): api.Export<api.GroupInfo> {
    return this.read('COPY_GROUP', exportGroups, request);
  }

  differences(request: api.DifferencesRequest): api.DifferencesResult {
    return this.read('DIFFERENCES', differences, request);
  }

  differencesClass(request: api.ClassDifferencesRequest): api.DifferencesResult {
    return this.read('DIFFERENCES', differencesClass, request);
  }

  annotate(request: api.AnnotateRequest): api.AnnotateResult {
    return this.read('ANNOTATE', annotate, request);
  }

  showElement(request: api.ShowElementRequest): api.Listing<api.ElementInfo> {
    return this.read('SHOW_ELEMENT', showElement, request);
  }

  showGeneration(request: api.ShowGenerationRequest): api.Listing<api.GenerationInfo> {
    return this.read('SHOW_GENERATION', showGeneration, request);
  }

  showClass(request: api.ShowCollectionRequest): api.Listing<api.ClassInfo> {
    return this.read('SHOW_CLASS', showClass, request);
  }

  showGroup(request: api.ShowGroupRequest): api.Listing<api.GroupInfo> {
    return this.read('SHOW_GROUP', showGroup, request);
  }

  showReservations(request: api.ShowReservationsRequest): api.Listing<api.ElementReservations> {
    return this.read('SHOW_RESERVATIONS', showReservations, request);
  }

  showReviewsPending(request: api.ShowReviewsRequest): api.Listing<api.PendingReview> {
    return this.read('SHOW_REVIEWS_PENDING', showReviewsPending, request);
  }

  showHistory(request: api.HistoryFilter): api.Listing<api.HistoryInfo> {
    return this.read('SHOW_HISTORY', showHistory, request);
  }

  showAcl(request: api.ShowAclRequest): api.Listing<api.AclInfo> {
    return this.read('SHOW_ACL', showAcl, request);
  }

  showLibrary(): api.LibraryInfo {
    return this.read('SHOW_LIBRARY', showLibrary, undefined);
  }

  verify(request: api.VerifyRequest): api.Result {
    return verify(this.session, request);
  }
}
