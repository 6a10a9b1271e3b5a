/** A zip archive as source files. Entries are inflated one at a time in memory, and none is ever written out. */
import { closeSync, openSync, readSync } from 'node:fs';
import { inflateRawSync } from 'node:zlib';
import type { Entry, ZipFile } from 'yauzl';
import { CmsError } from '../../model/message.js';
import { crcRegister } from '../format/crc32.js';
import { damaged } from '../format/damage.js';
import { checkFileSize, nameOf, type SourceFile } from './source-file.js';

const STORED = 0;
const DEFLATED = 8;
/** Source code deflates some five times, and deflate's own limit is near 1,030. */
const MAX_RATIO = 200;
const ANY_RATIO_UP_TO = 32 << 20;
const TRANSFER_AGAIN = 'transfer the archive again in binary mode, and test it with unzip -t';
const UNPACK = 'if you trust the archive, unpack it and give the directory';

export function isZip(file: string): boolean {
  return readRange(file, 0, 2).toString('latin1') === 'PK';
}

export async function filesInZip(archive: string, archiveSize: number): Promise<SourceFile[]> {
  const { openPromise } = await import('yauzl');
  const files: SourceFile[] = [];
  let zip: ZipFile | undefined;
  let offset = archiveSize;
  try {
    zip = await openPromise(archive, { decodeStrings: false, autoClose: false });
    for await (const entry of zip.eachEntry()) {
      offset = entry.relativeOffsetOfLocalHeader;
      const name = nameOf(entry.fileNameRaw).replaceAll('\\', '/');
      if (/^\/|^[A-Za-z]:\/|(^|\/)\.\.(\/|$)/.test(name)) {
        throw damaged(archive, offset, `the entry ${name} climbs out of the archive`, 'pack it with relative names');
      }
      if (name.endsWith('/') || name.startsWith('__MACOSX/')) continue;
      const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
      files.push(fileOf(archive, name, entry, fileDataStart));
    }
  } catch (error) {
    throw error instanceof CmsError ? error : damaged(archive, offset, (error as Error).message, TRANSFER_AGAIN);
  } finally {
    zip?.close();
  }
  return files;
}

function fileOf(archive: string, name: string, entry: Entry, start: number): SourceFile {
  const { compressedSize, uncompressedSize: size, compressionMethod: method, crc32 } = entry;
  const encrypted = entry.isEncrypted();
  const parts = name.split('/').filter((part) => part !== '' && part !== '.');
  const label = `${archive}(${name})`;
  const fault = (what: string, hint: string): CmsError => damaged(archive, start, `the entry ${name} ${what}`, hint);

  function inflate(packed: Buffer): Buffer {
    try {
      return inflateRawSync(packed, { maxOutputLength: size || 1, chunkSize: Math.max(size + 1, 64) });
    } catch (error) {
      const endless = (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE';
      throw fault(endless ? `inflates past the ${size} bytes that it declares` : 'does not inflate', TRANSFER_AGAIN);
    }
  }

  function read(): Buffer {
    if (encrypted || (method !== STORED && method !== DEFLATED)) {
      throw new CmsError('READERR', `${label} is encrypted, or compressed by a method other than deflate`, {
        hint: UNPACK,
      });
    }
    if (size > ANY_RATIO_UP_TO && size > compressedSize * MAX_RATIO) {
      throw fault(`would inflate from ${compressedSize} to ${size} bytes`, UNPACK);
    }
    checkFileSize(label, Math.max(size, compressedSize));
    const packed = readRange(archive, start, compressedSize);
    const bytes = method === STORED ? packed : inflate(packed);
    if (bytes.length === size && ~crcRegister(bytes, 0, size) >>> 0 === crc32) return bytes;
    throw fault('does not match its CRC', TRANSFER_AGAIN);
  }

  return { parts, label, size, stamp: `${size} ${crc32}`, read };
}

function readRange(file: string, start: number, length: number): Buffer {
  const descriptor = openSync(file, 'r');
  try {
    const bytes = Buffer.allocUnsafe(length);
    let filled = 0;
    for (let count = 1; count > 0 && filled < length; filled += count) {
      count = readSync(descriptor, bytes, filled, length - filled, start + filled);
    }
    return bytes.subarray(0, filled);
  } finally {
    closeSync(descriptor);
  }
}
