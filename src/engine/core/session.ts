import { Store, type StoreOptions } from '../../store/store.js';
import { type Actor, localActor } from './actor.js';
import { settleClassTags } from './class-tags.js';
import { publish } from './publish.js';
import { copyFailure, updateReferenceCopies } from './reference-copies.js';
import { Transaction } from './transaction.js';

export interface SessionOptions extends StoreOptions {
  /** The default is `localActor()`. */
  readonly actor?: Actor;
  /** The clock; the default is `Date.now`. */
  readonly now?: () => number;
}

function finish<Result>(tx: Transaction, work: (tx: Transaction) => Result): Result {
  const result = work(tx);
  publish(tx);
  settleClassTags(tx);
  tx.branches.flush();
  return result;
}

/** One user's connection to one library. */
export class Session {
  private constructor(
    readonly store: Store,
    readonly actor: Actor,
    private readonly now: () => number,
  ) {}

  static open(directory: string, options: SessionOptions = {}): Session {
    const { actor = localActor(), now = Date.now } = options;
    return new Session(Store.open(directory, options), actor, now);
  }

  /** Makes a library in an empty directory and runs `fill` on it, all in one transaction. */
  static create(directory: string, options: SessionOptions, fill: (tx: Transaction) => void): Session {
    const { actor = localActor(), now = Date.now } = options;
    const store = Store.create(directory, options, (store) => finish(new Transaction(store, actor, now()), fill));
    return new Session(store, actor, now);
  }

  read<Result>(work: (tx: Transaction) => Result): Result {
    return this.store.read(() => work(new Transaction(this.store, this.actor, this.now())));
  }

  /**
   * Runs `work` as one transaction. What it leaves unpublished becomes one changeset a branch, and the tags of the
   * classes that it changed are moved. Once that is durable the reference copies follow; `tx.warnings` has their failures.
   */
  write<Result>(work: (tx: Transaction) => Result): Result {
    const { tx, result } = this.store.write(() => {
      const tx = new Transaction(this.store, this.actor, this.now());
      return { tx, result: finish(tx, work) };
    });
    if (tx.staleCopies.size === 0) return result;
    try {
      for (const warning of this.read((now) => updateReferenceCopies(now, tx.staleCopies))) tx.warnings.push(warning);
    } catch (error) {
      tx.warnings.push(copyFailure('the reference copies were not updated', error));
    }
    return result;
  }

  close(): void {
    this.store.close();
  }
}
