import { HEADS, type RefName } from '../../model/git-names.js';
import type { VariantName } from '../../model/names.js';
import type { Branch } from '../../store/records.js';
import type { Tables } from '../../store/tables.js';

/** A chain of first parents, newest first: each run that it passes through, and the last changeset that it has of it. */
export type Chain = readonly (readonly [run: number, last: number])[];

/** The branches during a transaction. Tips move in memory, and are written once by `flush`. */
export class Branches {
  private rows: Map<number, Branch> | undefined;
  private readonly moved = new Set<number>();
  private readonly beforeRun = new Map<number, Chain>();

  constructor(private readonly tables: Tables) {}

  /** Deleted ones too. */
  all(): Branch[] {
    return [...this.byId().values()];
  }

  live(): Branch[] {
    return this.all().filter((branch) => !branch.deleted);
  }

  /** The branch as it is now; a `Branch` in hand is out of date once a changeset is added to it. */
  get(id: number): Branch {
    return this.byId().get(id) ?? this.tables.branches.need(id);
  }

  main(): Branch | undefined {
    for (const branch of this.byId().values()) if (branch.main) return branch;
    return undefined;
  }

  /** A branch with no variant is the main line's. */
  create(name: RefName, variant: VariantName | null, tip: number | null): Branch {
    const id = this.byId().size + 1;
    const branch = this.update({ id, name, variant, main: !variant, tip, run: null, lastPush: null, deleted: false });
    this.flush();
    return branch;
  }

  ensureMain(): Branch {
    return this.main() ?? this.create(`${HEADS}main` as RefName, null, null);
  }

  update(branch: Branch): Branch {
    this.byId().set(branch.id, branch);
    this.moved.add(branch.id);
    return branch;
  }

  chainOf(changeset: number | null): Chain {
    if (changeset === null) return [];
    const { run } = this.tables.changesets.need(changeset);
    return [[run, changeset], ...this.chainBefore(run)];
  }

  chainOfBranch(id: number): Chain {
    const { run, tip } = this.get(id);
    return run === null || tip === null ? this.chainOf(tip) : [[run, tip], ...this.chainBefore(run)];
  }

  flush(): void {
    for (const id of this.moved) {
      const { name, tip, main, deleted } = this.tables.branches.put(this.get(id));
      const ref = { name, changeset: tip, object: null, tag: null, class: null, head: main };
      if (deleted) this.tables.refs.remove(ref);
      else this.tables.refs.put(ref);
    }
    this.moved.clear();
  }

  forget(): void {
    this.rows = undefined;
    this.moved.clear();
    this.beforeRun.clear();
  }

  private chainBefore(run: number): Chain {
    let chain = this.beforeRun.get(run);
    if (!chain) this.beforeRun.set(run, (chain = this.chainOf(this.tables.changesets.need(run).parent)));
    return chain;
  }

  private byId(): Map<number, Branch> {
    return (this.rows ??= new Map(this.tables.branches.all().map((branch) => [branch.id, branch])));
  }
}
