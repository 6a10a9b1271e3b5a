/** Numbered backups stand in for the file versions of OpenVMS: `a.c.~1~` is the oldest earlier `a.c`. */
import { closeSync, lstatSync, openSync, readSync, readlinkSync } from 'node:fs';
import { type GitPath, fileNameOf } from '../../../model/git-names.js';
import { type Place, entriesOf, parentOf } from './disk.js';

const BACKUP = /^(.*)\.~([1-9]\d{0,8})~$/s;

export function isBackup(name: string): boolean {
  return BACKUP.test(name);
}

export function backupPlace(place: Place, number: number): Place {
  return { ...place, path: `${place.path}.~${number}~` as GitPath };
}

/** The highest backup number of each file. It reads a directory once, however many of its files are asked about. */
export class Backups {
  private readonly directories = new Map<GitPath, Map<string, number>>();

  newest(place: Place): number {
    return this.numbersIn(parentOf(place)).get(fileNameOf(place.path).toLowerCase()) ?? 0;
  }

  claimNext(place: Place): Place {
    const number = this.newest(place) + 1;
    this.numbersIn(parentOf(place)).set(fileNameOf(place.path).toLowerCase(), number);
    return backupPlace(place, number);
  }

  private numbersIn(directory: GitPath): Map<string, number> {
    let numbers = this.directories.get(directory);
    if (numbers) return numbers;
    this.directories.set(directory, (numbers = new Map()));
    for (const entry of entriesOf(directory)) {
      // In lower case, since on some disks the backups of A.C and a.c share their names.
      const [, name, number] = BACKUP.exec(entry.toLowerCase()) ?? [];
      if (name !== undefined) numbers.set(name, Math.max(numbers.get(name) ?? 0, Number(number)));
    }
    return numbers;
  }
}

function sameBytes(first: Buffer, second: Buffer, size: number): boolean {
  const descriptors: number[] = [];
  try {
    for (const file of [first, second]) descriptors.push(openSync(file, 'r'));
    const blocks = descriptors.map(() => Buffer.alloc(Math.min(size, 1 << 20)));
    for (let position = 0; position < size; position += blocks[0].length) {
      descriptors.forEach((descriptor, side) => readSync(descriptor, blocks[side], { position }));
      if (!blocks[0].equals(blocks[1])) return false;
    }
    return true;
  } catch {
    return false;
  } finally {
    descriptors.forEach((descriptor) => closeSync(descriptor));
  }
}

/** Whether one can replace the other with nothing lost. A file that cannot be read counts as different. */
export function sameFile(first: Buffer, second: Buffer): boolean {
  const [a, b] = [lstatSync(first), lstatSync(second)];
  if (a.isSymbolicLink() && b.isSymbolicLink()) return readlinkSync(first, 'latin1') === readlinkSync(second, 'latin1');
  return a.isFile() && b.isFile() && a.size === b.size && sameBytes(first, second, a.size);
}
