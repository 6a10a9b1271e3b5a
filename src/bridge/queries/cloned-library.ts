import type { Listing, Request, Result } from '../../engine/api/index.js';
import type { Actor } from '../../engine/core/actor.js';
import { Session } from '../../engine/core/session.js';
import type { Transaction } from '../../engine/core/transaction.js';
import { Library } from '../../engine/library.js';
import type { ObjectId } from '../../model/git-names.js';
import type { CmsMessage } from '../../model/message.js';
import { checkMayClone } from '../clone-access.js';
import { cacheFor, viewIn } from '../view/cache.js';
import { updateView, type View } from '../view/view.js';
import type * as api from './clone-api.js';
import { findCommit, findElement } from './find.js';
import { groupFiles } from './group-files.js';
import { reserveFiles, unreserveFiles } from './reserve-files.js';
import { standing } from './standing.js';

type Query<In, Out> = (tx: Transaction, view: View, request: In) => Out;

/** A library on this machine, with the methods of `CloneApi` too. Those are only for users who may clone. */
export class ClonedLibrary extends Library implements api.CloneApi {
  private cache: string | undefined;

  constructor(
    directory: string,
    actor: Actor,
    private readonly say: (message: CmsMessage) => void,
  ) {
    super(Session.open(directory, { actor, onWait: say }));
  }

  standing(request: api.Position): api.Standing {
    return this.read('SHOW_RESERVATIONS', this.onView(standing), request);
  }

  reserveFiles(request: api.ReserveFilesRequest): Result {
    return this.write('RESERVE', this.onViewBeforehand(reserveFiles), request);
  }

  unreserveFiles(request: api.FileSelection): Result {
    return this.write('UNRESERVE', this.onViewBeforehand(unreserveFiles), request);
  }

  findElement(request: api.FindElementRequest): readonly api.FoundGeneration[] {
    return this.read('SHOW_GENERATION', this.onView(findElement), request);
  }

  findCommit(request: { readonly commit: ObjectId }): api.CommitGenerations {
    return this.read('SHOW_GENERATION', this.onView(findCommit), request);
  }

  groupFiles(request: api.GroupFilesRequest): Listing<api.GroupFiles> {
    return this.read('SHOW_GROUP', this.onView(groupFiles), request);
  }

  private view(tx: Transaction): View {
    checkMayClone(tx);
    this.cache ??= cacheFor(tx.store.directory, this.say);
    return updateView(tx.store, viewIn(this.cache), { onWait: this.say });
  }

  private onView<In, Out>(query: Query<In, Out>): (tx: Transaction, request: In) => Out {
    return (tx, request) => query(tx, this.view(tx), request);
  }

  /** The write lock is not held while a view is built. The commits that a clone knows are all in the earlier view. */
  private onViewBeforehand<In extends Request>(query: Query<In, Result>): (tx: Transaction, request: In) => Result {
    const view = this.session.read((tx) => this.view(tx));
    return (tx, request) => query(tx, view, request);
  }
}
