/** CREATE ELEMENT, REPLACE and UNRESERVE: the commands that take working files, and may delete them. */
import { lstatSync, unlinkSync } from 'node:fs';
import type { InputFile, ReservationSelection, ReservedFile, UnreadableFile } from '../../../engine/api/index.js';
import { MODE } from '../../../model/git-names.js';
import { CmsError, message, messageOf } from '../../../model/message.js';
import { hasWildcard } from '../../../model/wildcard.js';
import type { OpenLibrary } from '../../open-library.js';
import { isBackup } from '../files/backups.js';
import { fileAt, refuseLibraryDirectory, shown } from '../files/disk.js';
import { type FileSpec, parseFileSpec } from '../files/file-spec.js';
import { exists, notFound } from '../files/find.js';
import { Inputs } from '../files/input.js';
import { type NewFile, namesOneFile, newFiles, workingFile } from '../files/working-file.js';
import type { Handlers } from '../handlers.js';
import type { Job } from '../job.js';
import { elementShares } from '../scope.js';
import { requireLocations } from '../search-list.js';
import { attributesOf } from './elements.js';

function specOf({ session, invocation }: Job, qualifier: string): FileSpec | undefined {
  const text = invocation.value(qualifier);
  return text === undefined ? undefined : parseFileSpec(session, text);
}

function refuseOneFileForMany(input: FileSpec | undefined, elements: number): void {
  if (elements < 2 || !namesOneFile(input)) return;
  throw new CmsError('ONEINPUT', `/INPUT names one file, for ${elements} elements`, {
    hint: 'give /INPUT a directory or a wildcard',
  });
}

/** Each once, however many items match it. */
function filesToCreate({ session, invocation }: Job, input: FileSpec | undefined): NewFile[] {
  const items = invocation.items(0);
  // Backups among other files come from a wildcard that the shell expanded.
  const wanted = items.every(isBackup) ? items : items.filter((item) => !isBackup(item));
  const files = new Map<string, NewFile>();
  for (const file of wanted.flatMap((item) => newFiles(session, item, input))) {
    files.set(`${file.name}\0${file.place && shown(file.place)}`, file);
  }
  return [...files.values()];
}

async function createElement(job: Job): Promise<void> {
  const { session, invocation, reporter, questioner } = job;
  const library = await session.open(requireLocations(session)[0]);
  const input = specOf(job, 'INPUT');
  const found = filesToCreate(job, input);
  refuseOneFileForMany(input, found.length);
  const inputs = new Inputs();
  const read = found.map(({ name, place }) =>
    place ? inputs.read(place, namesOneFile(input)) : { error: notFound(name).detail },
  );
  const options = {
    ...attributesOf(invocation),
    files: found.map(({ name }, index) => ({ name, ...read[index] })),
    binary: invocation.flag('BINARY'),
    keep: invocation.flag('KEEP'),
    reserve: invocation.flag('RESERVE'),
  };
  const { consumed } = await questioner.transact(library, (request) =>
    library.createElement({ ...request, ...options }),
  );
  for (const index of consumed) reporter.reportAll(inputs.discard(read[index]));
}

interface Reserved {
  readonly library: OpenLibrary;
  readonly selection: ReservationSelection;
  readonly files: readonly ReservedFile[];
}

/** In a search list, a wildcard does not trouble a library where the user has reserved nothing. */
async function reservedShares(job: Job): Promise<Reserved[]> {
  const { invocation } = job;
  const which = { generation: invocation.generation(), identification: invocation.number('IDENTIFICATION_NUMBER') };
  const shares: Reserved[] = [];
  for (const { library, items: elements, except } of await elementShares(job)) {
    const selection = { ...which, elements, except };
    shares.push({ library, selection, files: await library.reservedFiles(selection) });
  }
  const busy = shares.filter(({ files, selection }) => files.length > 0 || !selection.elements.every(hasWildcard));
  return busy.length > 0 ? busy : shares.slice(0, 1);
}

async function replace(job: Job): Promise<void> {
  const { session, invocation, reporter, questioner } = job;
  const input = specOf(job, 'INPUT');
  const inputs = new Inputs();
  const stored: (InputFile | UnreadableFile)[] = [];
  const options = {
    variant: invocation.value('VARIANT'),
    ifChanged: invocation.flag('IF_CHANGED'),
    reserve: invocation.flag('RESERVE'),
    keep: invocation.flag('KEEP'),
    insertIntoClass: invocation.given('INSERT_INTO_CLASS')?.values,
  };
  for (const { library, selection, files: reserved } of await reservedShares(job)) {
    refuseOneFileForMany(input, reserved.length);
    const read: (InputFile | UnreadableFile)[] = [];
    for (const file of reserved) {
      try {
        const followLink = namesOneFile(input) && file.mode !== MODE.symlink;
        read.push(inputs.read(await workingFile(session, library, file, input), followLink));
      } catch (error) {
        read.push({ error: messageOf(error) });
      }
    }
    const files = reserved.map(({ element }, index) => ({ element, ...read[index] }));
    const { consumed } = await questioner.transact(library, (request) =>
      library.replace({ ...request, ...selection, ...options, files }),
    );
    for (const index of consumed) stored.push(read[index]);
  }
  // Last, since with /OCCLUDE=NONE one file may go into several libraries.
  for (const file of stored) reporter.reportAll(inputs.discard(file));
}

async function unreserve(job: Job): Promise<void> {
  const { session, invocation, reporter, questioner } = job;
  const spec = specOf(job, 'DELETE');
  for (const { library, selection } of await reservedShares(job)) {
    const { files } = await questioner.transact(library, (request) => library.unreserve({ ...request, ...selection }));
    for (const file of invocation.has('DELETE') ? files : []) {
      try {
        const place = await workingFile(session, library, file, spec);
        refuseLibraryDirectory(place);
        if (exists(place) && !lstatSync(fileAt(place)).isDirectory()) unlinkSync(fileAt(place));
      } catch (error) {
        reporter.report(
          message('W', 'NOTDELETED', `the file of ${file.element} was not deleted`, { because: messageOf(error) }),
        );
      }
    }
  }
}

export const HANDLERS: Handlers = { 'CREATE ELEMENT': createElement, REPLACE: replace, UNRESERVE: unreserve };
