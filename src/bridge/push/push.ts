/** What the parts of one push share. */
import type { Guarded } from '../../engine/core/access.js';
import { checkAccess } from '../../engine/core/access.js';
import type { Transaction } from '../../engine/core/transaction.js';
import type { ObjectId, RefName } from '../../model/git-names.js';
import type { CmsMessage } from '../../model/message.js';
import { linksOf } from '../git/commit-fields.js';
import type { Packs } from '../pack/packs.js';
import type { OnProgress } from '../progress.js';
import type { View } from '../view/view.js';
import { TreeSizes } from './tree-checks.js';

/** One ref of a push. No id stands for a ref that does not exist. */
export interface RefUpdate {
  readonly name: RefName;
  readonly from: ObjectId | undefined;
  readonly to: ObjectId | undefined;
}

export interface PushOptions {
  /** The repository that received the objects, which has the view as its alternate. */
  readonly repository: string;
  /** Go past other users' concurrent reservations. */
  readonly concurrent?: boolean;
  /** The most messages to keep for a ref; the rest are only counted. */
  readonly maxMessages: number;
  readonly onProgress?: OnProgress;
}

/** What a ref's update did in CMS. */
export interface Tally {
  readonly messages: CmsMessage[];
  /** How many more there were. */
  omitted: number;
  generations: number;
}

export class Push {
  readonly sizes: TreeSizes;
  /** The elements that had reservations when the push began. */
  readonly reserved: ReadonlySet<number>;
  tally: Tally = { messages: [], omitted: 0, generations: 0 };
  private readonly restricted: boolean;

  constructor(
    readonly tx: Transaction,
    readonly view: View,
    readonly objects: Packs,
    readonly options: PushOptions,
  ) {
    this.sizes = new TreeSizes(objects);
    this.reserved = new Set(tx.tables.reservations.all().map(({ element }) => element));
    this.restricted = tx.tables.accessLists.count() > 0;
  }

  /** Warnings are always kept. */
  tell(message: CmsMessage): void {
    const { tally } = this;
    if (tally.messages.length < this.options.maxMessages || message.severity === 'W') tally.messages.push(message);
    else tally.omitted++;
  }

  /** Checks the right to give a command, and to do to an object what the command does. */
  allow(command: string, object?: Guarded, access?: string): void {
    if (!this.restricted) return;
    checkAccess(this.tx, { type: 'command', name: command }, 'EXECUTE');
    if (object && access) checkAccess(this.tx, object, access);
  }

  linksOf(commit: ObjectId): { tree: ObjectId; parents: ObjectId[] } {
    return linksOf(this.objects.read(commit).bytes);
  }

  /** The changesets of a commit, whether CMS made it or a push, this one included. */
  changesetsOf(commit: ObjectId): number[] {
    const pushed = this.tx.store.database.rows<[number]>('SELECT id FROM changesets WHERE pushed = ?', commit).flat();
    return [...new Set([...this.view.commits.changesetsOf(commit), ...pushed])];
  }

  /** One changeset of a commit: the main branch's if it has one, else the newest. */
  changesetOf(commit: ObjectId): number | undefined {
    const all = this.changesetsOf(commit);
    if (all.length < 2) return all[0];
    const main = this.tx.branches.main()?.id;
    return all.find((id) => this.tx.tables.changesets.need(id).branch === main) ?? Math.max(...all);
  }
}
