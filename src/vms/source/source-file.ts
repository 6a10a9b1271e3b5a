import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { CmsError, messageOf } from '../../model/message.js';

/** A file in a directory tree or a zip archive. Nothing here ever writes to one. */
export interface SourceFile {
  /** The path below the source, in components. */
  readonly parts: readonly string[];
  /** For messages. */
  readonly label: string;
  readonly size: number;
  /** Changes whenever the contents do. */
  readonly stamp: string;
  read(): Buffer;
}

/** A file is read whole. */
const MAX_FILE_BYTES = 2 ** 31 - 1;

export function checkFileSize(label: string, size: number): void {
  if (size <= MAX_FILE_BYTES) return;
  throw new CmsError('FILELIMIT', `${label} has ${size} bytes, and the limit for a library's file is 2 GB`);
}

/** The regular files down to a depth, through symbolic links, but into no directory twice and no hidden one. */
export function filesBelow(root: string, maxDepth: number): SourceFile[] {
  const files: SourceFile[] = [];
  const seen = new Set<string>();
  const queue: { path: Buffer; parts: string[] }[] = [{ path: Buffer.from(root), parts: [] }];
  for (const directory of queue) {
    const real = realpathSync.native(directory.path, 'latin1');
    if (seen.has(real)) continue;
    seen.add(real);
    for (const entry of readdirSync(directory.path, 'buffer').sort(Buffer.compare)) {
      const path = Buffer.concat([directory.path, Buffer.from('/'), entry]);
      const parts = [...directory.parts, nameOf(entry)];
      const status = statSync(path, { throwIfNoEntry: false });
      if (status?.isDirectory()) {
        if (parts.length <= maxDepth && entry[0] !== 0x2e && nameOf(entry) !== 'lost+found')
          queue.push({ path, parts });
      } else if (status?.isFile()) {
        const label = join(root, ...parts);
        const stamp = `${status.size} ${status.mtimeMs} ${status.ctimeMs} ${status.ino}`;
        files.push({ parts, label, size: status.size, stamp, read: () => readWhole(path, label, status.size) });
      }
    }
  }
  return files;
}

/** A transfer may leave a name in Latin-1 or turn it into UTF-8. */
export function nameOf(bytes: Buffer): string {
  const text = bytes.toString();
  return text.includes('\ufffd') ? bytes.toString('latin1') : text.normalize('NFC');
}

function readWhole(path: Buffer, label: string, size: number): Buffer {
  checkFileSize(label, size);
  try {
    return readFileSync(path);
  } catch (error) {
    throw new CmsError('READERR', `error reading from ${label}`, { because: messageOf(error) });
  }
}
