/** The Git objects for changesets and classes. These bytes are the mapping: a change here changes commit ids. */
import { type ClassFile } from '../../engine/core/class-tags.js';
import type { CommitEvent } from '../../engine/core/changesets.js';
import { bytesOf, type ObjectId, type RefName, TAGS } from '../../model/git-names.js';
import { printable } from '../../model/printable.js';
import { COMMIT, TAG } from '../../store/object-id.js';
import type { ClassTag } from '../../store/records.js';
import type { CommitList } from './commit-list.js';
import { Directory } from './directory.js';
import type { ViewObjects } from './view-objects.js';

const OPEN_TREES = 64;

export class Renderer {
  /** The trees at the newest changesets, each waiting for the next one on its branch. */
  private readonly tips = new Map<number, Directory>();

  constructor(
    private readonly objects: ViewObjects,
    private readonly commits: CommitList,
  ) {}

  changeset({ parents, author, message, remove, write }: CommitEvent): void {
    const { commits, tips } = this;
    const root = this.takeTree(parents[0]);
    for (const path of remove) root.remove(path);
    for (const [path, mode, content] of write) root.set(path, mode, content);
    const tree = root.write();
    commits.add(this.commit(tree, parents, author, message), tree);
    tips.set(commits.count, root);
    if (tips.size > OPEN_TREES) tips.delete(tips.keys().next().value as number);
  }

  /** Gives the tag and the commit that it points at. */
  classTag(ref: RefName, tag: ClassTag, files: readonly ClassFile[]): { oid: ObjectId; peeled: ObjectId } {
    const { name, author, newest, last } = tag;
    const root = new Directory(this.objects);
    for (const [path, mode, content] of files) root.set(path, mode, content);
    const tree = root.write();
    const matches = this.commits.changesetsWithTree(tree).filter((changeset) => changeset <= last);
    const match = matches.find((changeset) => changeset >= (newest ?? 0)) ?? matches.at(-1);
    const peeled = match
      ? this.commits.commitOf(match)
      : this.commit(tree, newest === null ? [] : [newest], author, `Contents of class ${name}\n\nCMS-Class: ${name}\n`);
    const bytes = Buffer.concat([
      Buffer.from(`object ${peeled}\ntype commit\ntag `),
      bytesOf(ref).subarray(TAGS.length),
      Buffer.from(`\ntagger ${author}\n\n${printable(tag.remark.trim()) || `Class ${name}`}\n`),
    ]);
    return { oid: this.objects.add(TAG, bytes), peeled };
  }

  private commit(tree: ObjectId, parents: readonly number[], author: string, message: string): ObjectId {
    const links = parents.map((parent) => `parent ${this.commits.commitOf(parent)}\n`).join('');
    const text = `tree ${tree}\n${links}author ${author}\ncommitter ${author}\n\n${message}`;
    return this.objects.add(COMMIT, Buffer.from(text));
  }

  private takeTree(changeset: number | undefined): Directory {
    if (changeset === undefined) return new Directory(this.objects);
    const open = this.tips.get(changeset);
    this.tips.delete(changeset);
    return open ?? new Directory(this.objects, this.commits.treeOf(changeset));
  }
}
