/**
 * The file that DELETE GENERATION/ARCHIVE writes. It holds one or more archives, end to end, each of them:
 *
 *     CMS ARCHIVE 1 LLLLLLLLLL HHHH…\n   the version, the index's length in ten digits, and its SHA-1 in hexadecimal
 *     the index                          an `Archive` without contents, as UTF-8 JSON, and a line feed
 *     the contents                       each generation's `size` bytes, in the index's order; `blob` is their Git id
 *
 * A `path` in the index has one character for each byte. OpenVMS CMS's own archives are another format.
 */
import { createHash } from 'node:crypto';
import { bufferOf, chunksOf, sizeOf, type Content } from '../model/content.js';
import { isForbiddenComponent, MODE } from '../model/git-names.js';
import { CmsError } from '../model/message.js';
import { BLOB, objectId } from '../store/object-id.js';
import type { Archive, ExportedGeneration, OutputFile } from './api/index.js';

const OPENING = /^CMS ARCHIVE 1 (\d{10}) ([0-9a-f]{40})\n$/;
const OPENING_LENGTH = 66;
const MAX_INDEX_LENGTH = 256 << 20;

const sha1 = (bytes: Buffer): string => createHash('sha1').update(bytes).digest('hex');

export function writeArchive(archive: Archive): Content {
  const generations = archive.generations.map((generation) => ({ ...generation, content: undefined }));
  const index = Buffer.from(`${JSON.stringify({ ...archive, generations })}\n`);
  const opening = Buffer.from(`CMS ARCHIVE 1 ${String(index.length).padStart(10, '0')} ${sha1(index)}\n`);
  const parts = [opening, index, ...archive.generations.map(({ content }) => content)];
  return {
    size: parts.reduce((sum, part) => sum + sizeOf(part), 0),
    *chunks() {
      for (const part of parts) yield* chunksOf(part);
    },
  };
}

function slice(content: Content, start: number, size: number): Content {
  if (Buffer.isBuffer(content)) return content.subarray(start, start + size);
  return {
    size,
    *chunks() {
      let at = 0;
      for (const chunk of content.chunks()) {
        if (at + chunk.length > start) yield chunk.subarray(Math.max(start - at, 0), start + size - at);
        at += chunk.length;
        if (at >= start + size) return;
      }
    },
  };
}

function illegalRecord(problem: string): CmsError {
  return new CmsError('ILLARCREC', `illegal record in archive file: ${problem}`, {
    hint: 'an archive must come from "cms delete generation/archive", and be copied as binary; those of OpenVMS cannot be read',
  });
}

function isSound(generation: Partial<ExportedGeneration> | null): boolean {
  const { path, size, time, created, modified, mode, user, remark, blob } = generation ?? {};
  return (
    [path, user, remark, blob, generation?.generation].every((text) => typeof text === 'string') &&
    [size, time, created, modified, mode].every(Number.isFinite) &&
    Number.isSafeInteger(size) &&
    Number(size) >= 0 &&
    !String(path).split('/').some(isForbiddenComponent)
  );
}

function parseIndex(bytes: Buffer): Archive | undefined {
  try {
    const index = JSON.parse(bytes.toString()) as Archive;
    const hasNames = [index.library, index.element, index.user, index.remark].every((text) => typeof text === 'string');
    const hasGenerations = index.generations.length > 0 && index.generations.every(isSound);
    return hasNames && hasGenerations && Number.isFinite(index.time) ? index : undefined;
  } catch {
    return undefined;
  }
}

/** The archives in a file, for SHOW ARCHIVE and `retrieveGeneration`. `fileName` is for messages. */
export function parseArchives(file: Content, fileName: string): Archive[] {
  const archives: Archive[] = [];
  let at = 0;
  const take = (size: number): Content => {
    if (at + size > sizeOf(file)) throw illegalRecord(`${fileName} ends too soon`);
    at += size;
    return slice(file, at - size, size);
  };
  do {
    const opening = OPENING.exec(bufferOf(take(Math.min(OPENING_LENGTH, sizeOf(file)))).toString('latin1'));
    if (!opening || Number(opening[1]) > MAX_INDEX_LENGTH) throw illegalRecord(`${fileName} is not an archive`);
    const bytes = bufferOf(take(Number(opening[1])));
    const index = sha1(bytes) === opening[2] ? parseIndex(bytes) : undefined;
    if (!index) throw illegalRecord(`the index of ${fileName} is damaged`);
    const generations = index.generations.map((generation) => ({ ...generation, content: take(generation.size) }));
    archives.push({ ...index, generations });
  } while (at < sizeOf(file));
  return archives;
}

/** RETRIEVE ARCHIVE: a generation by its number, by default the highest, checked against its id. */
export function retrieveGeneration(archive: Archive, number = ''): OutputFile {
  const { element, generations } = archive;
  const wanted = number.toUpperCase();
  const found = generations.findLast(({ generation }) => wanted === '' || generation === wanted);
  if (!found) {
    throw new CmsError('GENNOTFOUND', `generation ${wanted} of ${element} not found`, {
      hint: `the archive has ${generations.map(({ generation }) => generation).join(', ')}`,
    });
  }
  const { generation, path, mode, created, modified, content, blob, removed } = found;
  if (!removed && mode !== MODE.submodule && objectId(BLOB, content) !== blob) {
    throw illegalRecord(`generation ${generation} of ${element} is damaged`);
  }
  return { element, generation, path, mode, created, modified, content, notices: [] };
}
