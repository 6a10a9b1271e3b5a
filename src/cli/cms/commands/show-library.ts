/** SHOW LIBRARY and SHOW VERSION. */
import type { LibraryInfo } from '../../../engine/api/index.js';
import { messageOf } from '../../../model/message.js';
import { printable } from '../../../model/printable.js';
import type { Handlers } from '../handlers.js';
import type { Job } from '../job.js';
import { sendListing } from '../layouts/listing.js';
import { requireLocations } from '../search-list.js';

function contentLines(info: LibraryInfo): string[] {
  const counts: [number, string, string][] = [
    [info.elements, 'element', 'elements'],
    [info.groups, 'group', 'groups'],
    [info.classes, 'class', 'classes'],
    [info.reservations, 'reservation', 'reservations'],
    [info.concurrentReplacements, 'concurrent replacement', 'concurrent replacements'],
    [info.reviewsPending, 'review pending', 'reviews pending'],
  ];
  const switches = {
    CONCURRENT: info.concurrent,
    EXTENDED_FILENAMES: info.extendedFilenames,
    KEEP: info.keep,
    LONG_VARIANT_NAMES: info.longVariantNames,
  };
  const attributes = Object.entries(switches).map(([name, on]) => `/${on ? '' : 'NO'}${name}`);
  return [
    '   and contains',
    ...counts.map(([count, one, many]) => `${String(count).padStart(10)} ${count === 1 ? one : many}`),
    ...(info.referenceCopy ? [`   REFERENCE_COPY directory is ${printable(info.referenceCopy)}`] : []),
    `   Attributes: ${attributes.join(' ')} /REVISION_TIME=${info.revisionTime === 'storage' ? 'STORAGE_TIME' : 'ORIGINAL'}`,
  ];
}

async function showLibrary(job: Job): Promise<void> {
  const { session, invocation, reporter } = job;
  const full = invocation.has('FULL') || (invocation.has('JSON') && !invocation.has('BRIEF'));
  const facts = [];
  const lines = ['Your CMS library list consists of:'];
  for (const location of requireLocations(session)) {
    let info: LibraryInfo | undefined;
    try {
      if (full) info = await (await session.open(location)).showLibrary();
      else if (!invocation.has('BRIEF')) await (await session.open(location)).describe();
    } catch (error) {
      reporter.report(messageOf(error));
    }
    facts.push({ library: location, ...info });
    lines.push(`   ${printable(location)}`, ...(info ? contentLines(info) : []));
  }
  await sendListing(job, facts, () => lines);
}

export const HANDLERS: Handlers = {
  'SHOW LIBRARY': showLibrary,
  'SHOW VERSION': (job) =>
    sendListing(job, { version: PACKAGE_VERSION }, () => [`CMS Version ${PACKAGE_VERSION} (git-remote-cms)`]),
};
