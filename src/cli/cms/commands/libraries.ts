/** CREATE, MODIFY and SET LIBRARY, and SET NOLIBRARY. */
import type { LibraryAttributes } from '../../../engine/api/index.js';
import { CmsError, type CmsMessage, message, messageOf } from '../../../model/message.js';
import { createLibrary } from '../../open-library.js';
import { absolutePath } from '../files/file-spec.js';
import type { Handlers } from '../handlers.js';
import type { Job } from '../job.js';
import { leadingLibraries } from '../scope.js';
import { lastingSearchList, locationsOf, searchList } from '../search-list.js';
import { remember } from '../state.js';

/** The attributes for each of `count` libraries. They differ only in the reference copy directory. */
function attributesOf({ session, invocation }: Job, count: number): LibraryAttributes[] {
  const directories = invocation.values('REFERENCE_COPY').map((spec) => absolutePath(session, spec));
  if (directories.length > 1 && directories.length !== count) {
    throw new CmsError('ILLREFDIR', `/REFERENCE_COPY has ${directories.length} directories, for ${count} libraries`);
  }
  const revisionTime = invocation.value('REVISION_TIME') === 'STORAGE_TIME' ? 'storage' : 'original';
  return Array.from({ length: count }, (_, index) => ({
    concurrent: invocation.flag('CONCURRENT'),
    extendedFilenames: invocation.flag('EXTENDED_FILENAMES'),
    longVariantNames: invocation.flag('LONG_VARIANT_NAMES'),
    keep: invocation.flag('KEEP'),
    revisionTime: invocation.has('REVISION_TIME') ? revisionTime : undefined,
    referenceCopy: invocation.flag('REFERENCE_COPY') && (directories[index] ?? directories[0]),
  }));
}

function notInList(location: string): CmsMessage {
  return message('E', 'LIBNOTINLIS', `library ${location} not found in the library list`);
}

/** The list that /AFTER or /BEFORE adds to, and where. With neither, the old list goes. */
function insertionPoint({ session, invocation }: Job): { list: readonly string[]; at: number; where: string } {
  const side = ['AFTER', 'BEFORE'].find((name) => invocation.has(name));
  if (!side) return { list: [], at: 0, where: 'at end of library list' };
  const list = searchList(session).locations;
  const [neighbour] = locationsOf(session, invocation.values(side));
  if (!neighbour) {
    return side === 'AFTER'
      ? { list, at: list.length, where: 'at end of library list' }
      : { list, at: 0, where: 'at beginning of library list' };
  }
  if (!list.includes(neighbour)) throw CmsError.from(notInList(neighbour));
  return {
    list,
    at: list.indexOf(neighbour) + (side === 'AFTER' ? 1 : 0),
    where: `${side.toLowerCase()} ${neighbour}`,
  };
}

/** Makes this the search list of the session, and of later runs unless something outranks it. */
export function choose({ session, reporter }: Job, locations: readonly string[]): void {
  session.chosen = locations;
  const { setBy, locations: lasting } = lastingSearchList(session);
  try {
    remember(session, 'search-list', locations);
  } catch (error) {
    if (setBy || session.reading) return;
    const detail = { because: messageOf(error), hint: 'set CMS_LIB for the commands to come' };
    reporter.report(message('W', 'NOTSAVED', 'the library list could not be remembered', detail));
  }
  if (setBy && !session.reading && lasting.join() !== locations.join()) {
    reporter.report(
      message('I', 'OUTRANKED', `${setBy} outranks this list, so commands here use ${lasting.join(',')}`),
    );
  }
}

async function create(job: Job): Promise<void> {
  const { session, invocation, reporter } = job;
  const locations = locationsOf(session, invocation.items(0));
  const attributes = attributesOf(job, locations.length);
  const { list, at } = insertionPoint(job);
  const options = { remark: invocation.remark, createDirectory: invocation.flag('CREATE_DIRECTORY') };
  const created: string[] = [];
  for (const [index, location] of locations.entries()) {
    try {
      if (location === session.cwd) {
        throw new CmsError('DEFAULTDIR', 'default directory cannot be a CMS library', { hint: 'name it from outside' });
      }
      await (await createLibrary(location, { ...attributes[index], ...options }, session)).close();
      created.push(location);
      reporter.report(message(locations.length > 1 ? 'I' : 'S', 'CREATED', `CMS Library ${location} created`));
    } catch (error) {
      const because = messageOf(error);
      const failure = message('E', 'NOCREATE', `error creating library ${location}`, { because });
      reporter.report(because.ident === failure.ident ? because : failure);
    }
  }
  if (created.length === 0) return;
  if (locations.length > 1) reporter.report(message('S', 'CREATES', `${created.length} creations completed`));
  choose(job, [...new Set(list.toSpliced(at, 0, ...created))]);
}

async function set(job: Job): Promise<void> {
  const { session, invocation, reporter } = job;
  const locations = locationsOf(session, invocation.items(0));
  const { list, at, where } = insertionPoint(job);
  const superseded = list.length === 0 && searchList(session).locations.length > 0;
  try {
    const repeated = locations.find((location) => list.includes(location));
    if (repeated) throw new CmsError('LIBALRINLIS', `library ${repeated} is already in the library list`);
    for (const location of invocation.has('VERIFY') ? locations : []) await (await session.open(location)).describe();
  } catch (error) {
    // A script goes on after an error, and must not carry on in the library that it meant to leave.
    if (session.reading && superseded) session.chosen = [];
    throw new CmsError('NOTSET', 'library not set', { because: messageOf(error) });
  }
  if (list.length === 0 && locations.length === 1) {
    reporter.report(message('S', 'LIBIS', `CMS library is ${locations[0]}`));
  } else {
    for (const [index, location] of locations.entries()) {
      if (list.length === 0 && index === 0) reporter.report(message('I', 'LIBIS', `library is ${location}`));
      else reporter.report(message('I', 'LIBINSLIS', `library ${location} inserted ${where}`));
    }
    const because = superseded ? message('I', 'SUPERSEDE', 'library list superseded') : undefined;
    reporter.report(message('S', 'LIBSET', 'library set', { because }));
  }
  choose(job, list.toSpliced(at, 0, ...locations));
}

function unset(job: Job): void {
  const { session, invocation, reporter } = job;
  const { locations: list } = searchList(session);
  const named = locationsOf(session, invocation.items(0));
  for (const location of named) {
    const removed = message('I', 'LIBREMLIS', `library ${location} removed from the library list`);
    reporter.report(list.includes(location) ? removed : notInList(location));
  }
  const left = named.length > 0 ? list.filter((location) => !named.includes(location)) : [];
  if (left.length === 0) reporter.report(message('W', 'UNDEFLIB', 'library is undefined'));
  else if (left.length < list.length) reporter.report(message('S', 'LIBLISMOD', 'library list modified'));
  if (left.length < list.length) choose(job, left);
}

async function modify(job: Job): Promise<void> {
  const libraries = await leadingLibraries(job, 'OTHER');
  const attributes = attributesOf(job, libraries.length);
  for (const [index, library] of libraries.entries()) {
    await job.questioner.transact(library, (request) => library.modifyLibrary({ ...request, ...attributes[index] }));
  }
}

export const HANDLERS: Handlers = {
  'CREATE LIBRARY': create,
  'MODIFY LIBRARY': modify,
  'SET LIBRARY': set,
  'SET NOLIBRARY': unset,
};
