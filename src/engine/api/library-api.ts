import type * as admin from './administration.js';
import type * as collections from './collections.js';
import type { ElementSelection, Listing, Resolution, ResolveRequest, Result } from './command.js';
import type * as elements from './elements.js';
import type * as files from './files.js';
import type * as reports from './reports.js';
import type * as show from './show.js';

/** One library, as one user sees it. Each method is the CMS command of its name, and one transaction. */
export interface LibraryApi {
  describe(): admin.LibraryDescription;
  /** The names that an expression stands for here. */
  resolve(request: ResolveRequest): Resolution;
  /** The files that `replace` would want for a selection. Elements that it would refuse are left for it to report. */
  reservedFiles(request: files.ReservationSelection): readonly files.ReservedFile[];

  createElement(request: files.CreateElementRequest): files.StoreResult;
  /** With no remark it writes nothing. */
  fetch(request: files.FetchRequest): files.FetchResult;
  reserve(request: files.ReserveRequest): files.FetchResult;
  replace(request: files.ReplaceRequest): files.StoreResult;
  unreserve(request: files.UnreserveRequest): files.UnreserveResult;
  modifyReservation(request: files.ModifyReservationRequest): Result;

  modifyElement(request: elements.ModifyElementRequest): Result;
  deleteElement(request: elements.DeleteElementRequest): Result;
  modifyGeneration(request: elements.ModifyGenerationRequest): Result;
  deleteGeneration(request: elements.DeleteGenerationRequest): elements.DeleteGenerationResult;

  markGeneration(request: elements.ReviewRequest): Result;
  reviewGeneration(request: elements.ReviewRequest): Result;
  acceptGeneration(request: elements.ReviewRequest): Result;
  rejectGeneration(request: elements.ReviewRequest): Result;
  cancelReview(request: elements.ReviewRequest): Result;

  createClass(request: collections.CreateCollectionRequest): Result;
  modifyClass(request: collections.ModifyCollectionRequest): Result;
  deleteClass(request: collections.DeleteCollectionRequest): Result;
  insertGeneration(request: collections.InsertGenerationRequest): Result;
  removeGeneration(request: collections.RemoveGenerationRequest): Result;

  createGroup(request: collections.CreateCollectionRequest): Result;
  modifyGroup(request: collections.ModifyCollectionRequest): Result;
  deleteGroup(request: collections.DeleteCollectionRequest): Result;
  insertElement(request: collections.InsertElementRequest): Result;
  removeElement(request: collections.RemoveElementRequest): Result;
  insertGroup(request: collections.InsertGroupRequest): Result;
  removeGroup(request: collections.RemoveGroupRequest): Result;

  /** Contents load when they are read, so keep this library open until the copy is done. */
  exportElements(request: ElementSelection): elements.Export<elements.ExportedElement>;
  exportClasses(request: show.ShowCollectionRequest): elements.Export<show.ClassInfo>;
  exportGroups(request: show.ShowCollectionRequest): elements.Export<show.GroupInfo>;
  copyElement(request: elements.CopyRequest<elements.ExportedElement>): Result;
  copyClass(request: elements.CopyRequest<show.ClassInfo>): Result;
  copyGroup(request: elements.CopyRequest<show.GroupInfo>): Result;

  differences(request: reports.DifferencesRequest): reports.DifferencesResult;
  differencesClass(request: reports.ClassDifferencesRequest): reports.DifferencesResult;
  annotate(request: reports.AnnotateRequest): reports.AnnotateResult;

  modifyLibrary(request: admin.ModifyLibraryRequest): Result;
  remark(request: admin.RemarkRequest): Result;
  deleteHistory(request: admin.DeleteHistoryRequest): admin.DeleteHistoryResult;
  setAcl(request: admin.SetAclRequest): Result;
  verify(request: admin.VerifyRequest): Result;

  showElement(request: show.ShowElementRequest): Listing<show.ElementInfo>;
  /** By element name, and within an element newest first. */
  showGeneration(request: show.ShowGenerationRequest): Listing<show.GenerationInfo>;
  showClass(request: show.ShowCollectionRequest): Listing<show.ClassInfo>;
  showGroup(request: show.ShowGroupRequest): Listing<show.GroupInfo>;
  showReservations(request: show.ShowReservationsRequest): Listing<show.ElementReservations>;
  showReviewsPending(request: show.ShowReviewsRequest): Listing<show.PendingReview>;
  showHistory(request: admin.HistoryFilter): Listing<admin.HistoryInfo>;
  showAcl(request: admin.ShowAclRequest): Listing<admin.AclInfo>;
  showLibrary(): admin.LibraryInfo;

  close(): void;
}
