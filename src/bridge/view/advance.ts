/** Takes a view from a checkpoint to the journal's head, in one new pack. */
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { CommitEvent, PushedEvent } from '../../engine/core/changesets.js';
import { classFiles } from '../../engine/core/class-tags.js';
import type { RefName } from '../../model/git-names.js';
import { crc32 } from '../../store/checksums.js';
import { damaged } from '../../store/damage.js';
import type { Ref } from '../../store/records.js';
import type { Store } from '../../store/store.js';
import { peel } from '../git/commit-fields.js';
import { PackWriter } from '../pack/pack-writer.js';
import { Packs } from '../pack/packs.js';
import { counter, type OnProgress } from '../progress.js';
import { type Checkpoint, COMMITS, packDirectory, packPaths, START, type ViewRef } from './checkpoint.js';
import { CommitList } from './commit-list.js';
import { Renderer } from './render.js';
import { ViewObjects } from './view-objects.js';

export function readCommits(view: string, checkpoint: Checkpoint): CommitList {
  const records = readFileSync(join(view, COMMITS));
  if (crc32(records) !== checkpoint.commitsCrc) throw new RangeError('the list of commits in the view is damaged');
  return new CommitList(records);
}

class Advance {
  private readonly renderer: Renderer;
  private readonly changedRefs = new Map<RefName, Ref | undefined>();

  constructor(
    private readonly store: Store,
    private readonly from: Checkpoint,
    private readonly objects: ViewObjects,
    private readonly commits: CommitList,
  ) {
    this.renderer = new Renderer(objects, commits);
  }

  run(onProgress: OnProgress | undefined): Pick<Checkpoint, 'objects' | 'refs' | 'head'> {
    const { store, from, commits } = this;
    const stored = store.database.value<number>('SELECT max(id) FROM objects') ?? 0;
    const copied = counter(onProgress, 'Packing contents', stored - from.objects);
    this.objects.copyStored(store.contents, from.objects + 1, stored, copied);
    const made = counter(onProgress, 'Making commits', store.tables.changesets.lastId() - commits.count);
    if (this.readJournal(made) !== stored) throw damaged('the journal and the stored contents disagree');

    const refs = from.refs.filter(({ name }) => !this.changedRefs.has(name));
    let { head } = from;
    for (const ref of this.changedRefs.values()) {
      if (ref) refs.push(this.resolve(ref));
      if (ref?.head) head = ref.name;
    }
    return { objects: stored, refs: refs.sort((a, b) => (a.name < b.name ? -1 : 1)), head };
  }

  /** Gives the number of objects that the journal says are stored. */
  private readJournal(onCommit: () => void): number {
    let { objects } = this.from;
    for (const lines of this.store.journal.entriesAfter(this.from.journal)) {
      for (const line of lines) {
        const [kind, value] = line;
        if (kind === '@commit') this.renderer.changeset(value as CommitEvent);
        else if (kind === '@pushed') this.commits.add(...(value as PushedEvent));
        else if (kind === '@objects') objects = value as number;
        else if (kind === 'refs') this.changedRefs.set(value as RefName, this.store.tables.refs.decode(line.slice(1)));
        else if (kind === '-refs') this.changedRefs.set(value as RefName, undefined);
        else if (kind === 'changesets') onCommit();
      }
    }
    return objects;
  }

  /** Only a class's last state becomes a tag, so its files come from the tables, and the journal vouches for them. */
  private resolve({ name, changeset, object, tag, class: cmsClass }: Ref): ViewRef {
    if (object) {
      const peeled = peel(this.objects, object);
      return peeled === object ? { name, oid: object } : { name, oid: object, peeled };
    }
    if (!tag) return { name, oid: this.commits.commitOf(changeset as number) };
    const { files, digest } = classFiles(this.store, cmsClass as number);
    if (digest !== tag.digest) throw damaged(`the contents of class ${tag.name} differ from the journal`);
    return { name, ...this.renderer.classTag(name, tag, files) };
  }
}

export function advance(store: Store, view: string, from: Checkpoint, onProgress: OnProgress | undefined): Checkpoint {
  const commits = from === START ? new CommitList() : readCommits(view, from);
  const known = commits.count;
  const packs = new Packs(packPaths(view, from));
  const writer = new PackWriter(packDirectory(view));
  try {
    const reached = new Advance(store, from, new ViewObjects(packs, writer), commits).run(onProgress);
    const pack = writer.finish();
    const added = commits.bytesAfter(known);
    (from === START ? writeFileSync : appendFileSync)(join(view, COMMITS), added);
    return {
      ...reached,
      journal: store.journal.head(),
      commitsCrc: crc32(added, from.commitsCrc),
      packs: pack ? [...from.packs, pack] : from.packs,
    };
  } finally {
    writer.close();
    packs.close();
  }
}
