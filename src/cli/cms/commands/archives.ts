/** DELETE GENERATION, which can write archives, and the commands that read them. */
import type { Archive, DeleteGenerationResult } from '../../../engine/api/index.js';
import { parseArchives, retrieveGeneration } from '../../../engine/archive.js';
import { type Content, chunksOf, sizeOf } from '../../../model/content.js';
import { type GitPath, fileNameOf, textOf } from '../../../model/git-names.js';
import { message, messageOf } from '../../../model/message.js';
import { printable } from '../../../model/printable.js';
import { formatVmsTime } from '../../../model/time.js';
import { contentOfFile } from '../../../store/file-content.js';
import { fileAt, shown } from '../files/disk.js';
import { requireFiles } from '../files/find.js';
import { withType } from '../files/names.js';
import { Output } from '../files/output.js';
import type { Handlers } from '../handlers.js';
import type { Job } from '../job.js';
import { quoted } from '../layouts/columns.js';
import { fileDetails, generationRecord } from '../layouts/elements.js';
import { sendListing } from '../layouts/listing.js';
import { elementShares } from '../scope.js';

function joined(contents: readonly Content[]): Content {
  return {
    size: contents.reduce((sum, content) => sum + sizeOf(content), 0),
    *chunks() {
      for (const content of contents) yield* chunksOf(content);
    },
  };
}

/** Archives that are bound for one file, as those of `a.c` and `a.h` are, go into it end to end. */
function saveArchives(output: Output, { archives }: DeleteGenerationResult, again: boolean): void {
  const files = new Map<GitPath, { name: GitPath; contents: Content[] }>();
  for (const { path, content } of archives) {
    const name = withType(fileNameOf(path), 'cms_archive') as GitPath;
    const key = output.placeFor(name).path;
    files.set(key, { name, contents: [...(files.get(key)?.contents ?? []), content] });
  }
  for (const { name, contents } of files.values()) output.write(name, joined(contents), { durable: true, again });
}

/** The archives are on disk before anything is deleted. */
async function deleteGeneration(job: Job): Promise<void> {
  const { invocation, questioner } = job;
  const range = {
    generation: invocation.generation(),
    from: invocation.generation('FROM'),
    after: invocation.generation('AFTER'),
    to: invocation.generation('TO'),
    before: invocation.generation('BEFORE'),
    archive: invocation.has('ARCHIVE'),
  };
  for (const { library, items: elements, except } of await elementShares(job)) {
    const output = new Output(job, invocation.value('ARCHIVE'), 'cms_archive');
    const selection = { ...range, elements, except };
    if (range.archive) {
      const trial = await questioner.settle(library, (request) =>
        library.deleteGeneration({ ...request, ...selection, dryRun: true }),
      );
      saveArchives(output, trial, false);
    }
    const result = await questioner.transact(library, (request) =>
      library.deleteGeneration({ ...request, ...selection }),
    );
    saveArchives(output, result, true);
  }
}

/** Goes on past a file that is missing or spoilt, and reports it. */
function readArchives({ session, invocation, reporter }: Job): { file: string; archive: Archive }[] {
  const attempt = <Item>(work: () => Item[]): Item[] => {
    try {
      return work();
    } catch (error) {
      reporter.report(messageOf(error));
      return [];
    }
  };
  return invocation
    .items(0)
    .flatMap((item) => attempt(() => requireFiles(session, item)))
    .flatMap((place) => {
      const file = shown(place);
      return attempt(() => parseArchives(contentOfFile(fileAt(place)), file)).map((archive) => ({ file, archive }));
    });
}

async function retrieveArchive(job: Job): Promise<void> {
  const { invocation, reporter, questioner } = job;
  const output = new Output(job, invocation.value('OUTPUT'));
  reporter.outputIsData = output.isStandardOutput;
  const archives = readArchives(job);
  let count = 0;
  for (const { file, archive } of archives) {
    try {
      const { element, generation, path, content, mode, modified } = retrieveGeneration(
        archive,
        invocation.value('GENERATION'),
      );
      const what = `generation ${generation} of element ${element}`;
      const question = { id: what, name: element, kind: 'confirm' as const, details: [], text: `Retrieve ${what}?` };
      if (questioner.confirming && !(await questioner.agrees(question))) continue;
      output.write(path, content, { mode, revised: modified });
      const text = `generation ${generation} of element ${archive.library}/${element} retrieved from ${file}`;
      reporter.report(message(archives.length > 1 ? 'I' : 'S', 'RETRIEVED', text));
      count++;
    } catch (error) {
      const text = `error retrieving ${archive.element} from archive ${file}`;
      reporter.report(message('E', 'NORETRIEVE', text, { because: messageOf(error) }));
    }
  }
  if (archives.length > 1) reporter.report(message('S', 'RETRIEVALS', `${count} generation(s) retrieved`));
}

function showArchive(job: Job): Promise<void> {
  const { invocation } = job;
  const facts = readArchives(job).map(({ file, archive }) => ({
    file,
    ...archive,
    generations: archive.generations.map((generation) => ({
      ...generation,
      path: textOf(generation.path),
      content: undefined,
    })),
  }));
  return sendListing(job, facts, () =>
    facts.flatMap(({ time, user, library, element, remark, generations }) => {
      const range = [...new Set([generations[0].generation, generations.at(-1)!.generation])].join('--');
      const records = generations.flatMap((generation) => [
        `    ${generationRecord(generation, undefined)}`,
        ...(invocation.has('FULL') ? fileDetails(generation, undefined) : []),
      ]);
      const first = `${formatVmsTime(time, undefined)} ${printable(`${user} ${library} ${element}`)}(${range}) ${quoted(remark)}`;
      return [first, ...(invocation.has('BRIEF') ? [] : records)];
    }),
  );
}

export const HANDLERS: Handlers = {
  'DELETE GENERATION': deleteGeneration,
  'RETRIEVE ARCHIVE': retrieveArchive,
  'SHOW ARCHIVE': showArchive,
};
