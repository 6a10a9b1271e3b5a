import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { CmsError } from '../model/message.js';
import type { UserName } from '../model/names.js';
import { offsetAt } from '../model/time.js';
import { readAuthorMap, type MappedAuthor } from './format/author-map.js';
import { decoderFor } from './format/encoding.js';
import { readListings, type Listing, type SetKind } from './format/listing.js';
import { readingOf, type ConversionOptions, type Source } from './options.js';
import { findAll, type FoundLibrary } from './source/directories.js';
import { openLibrary, type OpenLibrary } from './source/open-library.js';

/** All that a conversion reads, apart from the delta files. */
export interface Inputs {
  readonly found: readonly FoundLibrary[];
  readonly libraries: readonly OpenLibrary[];
  readonly authors: ReadonlyMap<UserName, MappedAuthor> | undefined;
  readonly listings: readonly { readonly kind: SetKind; readonly listing: Listing }[];
}

/** Checks the options and reads the inputs, before anything is written. */
export async function readInputs(
  sources: readonly Source[],
  target: string,
  options: ConversionOptions,
): Promise<Inputs> {
  const reading = readingOf(options);
  offsetAt(0, reading.timezone);
  decoderFor(reading.encoding);
  const authors = options.authors === undefined ? undefined : readAuthorMap(options.authors, options.encoding);
  const read = (kind: SetKind, files: readonly string[] = []): Inputs['listings'] =>
    files.flatMap((file) => readListings(file, kind, options.encoding)).map((listing) => ({ kind, listing }));
  const listings = [...read('class', options.classes), ...read('group', options.groups)];
  if (sources.length === 0) throw new CmsError('NOSOURCE', 'no library was given to convert');
  const found = await findAll(sources);
  for (const { files } of found) checkIsOutside(target, files.label);
  return { found, libraries: found.map(({ files }) => openLibrary(files)), authors, listings };
}

function realPath(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(realPath(dirname(path)), basename(path));
}

export function checkIsOutside(target: string, library: string): void {
  if (!(realPath(resolve(target)) + sep).startsWith(realPath(resolve(library)) + sep)) return;
  throw new CmsError('INSOURCE', `${target} is in the OpenVMS library ${library}, which is never written to`, {
    hint: 'give a target outside it',
  });
}
