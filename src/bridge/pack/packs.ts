/** Finished packs, opened for reading. A pack is named by its path without `.pack` or `.idx`. */
import { closeSync, fstatSync, openSync } from 'node:fs';
import type { ObjectId } from '../../model/git-names.js';
import type { ObjectType } from '../../store/object-id.js';
import { EntryReader, type GitObject } from './entry-reader.js';
import { PackIndex } from './pack-index.js';
import { readAt, sha1Of } from './read-at.js';

export class Pack {
  readonly index: PackIndex;
  readonly descriptor: number;
  readonly size: number;
  readonly entries: EntryReader;

  constructor(path: string) {
    this.index = new PackIndex(`${path}.idx`);
    this.descriptor = openSync(`${path}.pack`, 'r');
    this.size = fstatSync(this.descriptor).size;
    this.entries = new EntryReader(this.descriptor, (oid) => {
      const place = this.index.find(oid);
      if (place < 0) throw new RangeError(`${path}.pack lacks the base ${oid}`);
      return this.index.offsetAt(place);
    });
  }

  close(): void {
    this.index.close();
    closeSync(this.descriptor);
  }
}

/** Whether both files of a pack match the SHA-1 at their end. */
export function isIntact(path: string): boolean {
  return ['pack', 'idx'].every((suffix) => {
    const descriptor = openSync(`${path}.${suffix}`, 'r');
    try {
      const length = fstatSync(descriptor).size - 20;
      return length > 0 && sha1Of(descriptor, length).equals(readAt(descriptor, length, 20));
    } finally {
      closeSync(descriptor);
    }
  });
}

export class Packs {
  readonly all: Pack[];

  constructor(paths: readonly string[]) {
    this.all = paths.map((path) => new Pack(path));
  }

  has(oid: ObjectId): boolean {
    return this.all.some(({ index }) => index.find(oid) >= 0);
  }

  typeOf(oid: ObjectId): ObjectType {
    const [entries, offset] = this.locate(oid);
    return entries.typeAt(offset);
  }

  read(oid: ObjectId): GitObject {
    const [entries, offset] = this.locate(oid);
    return entries.objectAt(offset);
  }

  close(): void {
    for (const pack of this.all) pack.close();
  }

  private locate(oid: ObjectId): [EntryReader, number] {
    for (const { index, entries } of this.all) {
      const place = index.find(oid);
      if (place >= 0) return [entries, index.offsetAt(place)];
    }
    throw new RangeError(`object ${oid} is in no pack`);
  }
}
