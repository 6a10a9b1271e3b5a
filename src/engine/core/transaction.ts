import type { GitPath } from '../../model/git-names.js';
import type { CmsMessage } from '../../model/message.js';
import type { UserName } from '../../model/names.js';
import type { Element, Generation } from '../../store/records.js';
import type { Store } from '../../store/store.js';
import type { Tables } from '../../store/tables.js';
import type { Actor } from './actor.js';
import { Branches } from './branches.js';
import { type LibraryAttributes, readAttributes, writeAttributes } from './library-attributes.js';

/** Who did something, when and why. */
export interface Stamp {
  readonly user: UserName;
  readonly time: number;
  readonly remark: string;
}

/** A generation that is in no changeset yet. Whatever would change these rows for Git publishes first. */
export interface Unpublished {
  readonly element: Element;
  readonly generation: Generation;
  readonly parent: Generation | undefined;
}

/** The last change of a class whose tag is still to be written. */
export interface ClassChange {
  readonly stamp: Stamp;
  /** The last changeset at that time; undefined until the generations of the same command are published. */
  readonly last: number | undefined;
}

/** One command, push or conversion at work on a library. `Session` makes it, and finishes what it leaves pending. */
export class Transaction {
  readonly tables: Tables;
  readonly branches: Branches;
  /** What went wrong after the transaction was durable, such as a reference copy that could not be written. */
  readonly warnings: CmsMessage[] = [];

  unpublished: Unpublished[] = [];
  changedClasses = new Map<number, ClassChange>();
  /** The elements whose reference copies are out of date, with the paths that they have left. */
  readonly staleCopies = new Map<number, GitPath[]>();

  private known: LibraryAttributes | undefined;
  private readonly lastIds = new Map<string, number>();

  constructor(
    readonly store: Store,
    readonly actor: Actor,
    readonly time: number,
  ) {
    this.tables = store.tables;
    this.branches = new Branches(store.tables);
  }

  get attributes(): LibraryAttributes {
    return (this.known ??= readAttributes(this.store));
  }

  setAttributes(changes: Partial<LibraryAttributes>): void {
    writeAttributes(this.store, changes);
    this.known = undefined;
  }

  /** This user, now. */
  stamp(remark: string): Stamp {
    return { user: this.actor.user, time: this.time, remark };
  }

  /** The id for a new row. A table that takes one from here takes all from here. */
  nextId(table: { readonly name: string; lastId(): number }): number {
    const id = (this.lastIds.get(table.name) ?? table.lastId()) + 1;
    this.lastIds.set(table.name, id);
    return id;
  }

  /** If `work` throws, undoes all that it did and throws on. The caller may go on, unless the error is fatal. */
  attempt<Result>(work: () => Result): Result {
    this.branches.flush();
    const { unpublished } = this;
    const { length } = unpublished;
    const changedClasses = new Map(this.changedClasses);
    try {
      return this.store.attempt(work);
    } catch (error) {
      this.unpublished = unpublished.slice(0, length);
      this.changedClasses = changedClasses;
      this.known = undefined;
      this.lastIds.clear();
      this.branches.forget();
      throw error;
    }
  }
}
