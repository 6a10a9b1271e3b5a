/** DIFFERENCES and ANNOTATE. */
import type { Invocation } from '../../../dcl/invocation.js';
import type * as api from '../../../engine/api/index.js';
import { compareFiles } from '../../../engine/compare-files.js';
import { localActor } from '../../../engine/core/actor.js';
import { type GitPath, fileNameOf, pathFromText } from '../../../model/git-names.js';
import { CmsError } from '../../../model/message.js';
import { contentOfFile } from '../../../store/file-content.js';
import { Backups, backupPlace } from '../files/backups.js';
import { type Place, fileAt, shown } from '../files/disk.js';
import { exists, notFound, requireFiles } from '../files/find.js';
import { withType } from '../files/names.js';
import { Output } from '../files/output.js';
import { workingFile } from '../files/working-file.js';
import type { Handlers } from '../handlers.js';
import type { Job } from '../job.js';
import { asElementItem, classIn, elementShares, sharesOf } from '../scope.js';

const RADIXES = ['ascii', 'decimal', 'hexadecimal', 'octal'] as const;
const PARTITIONS = ['byte', 'word', 'longword', 'records'] as const;

function keywords<Keyword extends string>(given: Invocation, name: string): Keyword[] {
  return given.values(name).map((keyword) => keyword.toLowerCase() as Keyword);
}

function formatOf(given: Invocation): api.DifferencesOptions['format'] {
  const words = keywords(given, 'FORMAT');
  const [radixes, partitions] = [
    RADIXES.filter((word) => words.includes(word)),
    PARTITIONS.filter((word) => words.includes(word)),
  ];
  if (radixes.length > 1 || partitions.length > 1) {
    throw new CmsError('BADFORMAT', 'invalid format combination', { hint: 'give one data format and one partition' });
  }
  return {
    radix: radixes[0],
    partition: partitions[0],
    generationDifferences: words.includes('generation_differences') || undefined,
  };
}

function layoutOf({ session, invocation }: Job, output: Output): api.ReportLayout {
  return {
    full: invocation.flag('FULL'),
    parallel: invocation.flag('PARALLEL'),
    width: invocation.number('WIDTH') ?? (output.isStandardOutput ? session.terminal.columns : undefined),
    output: invocation.flag('OUTPUT'),
  };
}

function optionsOf(job: Job, output: Output): api.DifferencesOptions {
  const { invocation } = job;
  const sentinel = invocation.values('SENTINEL');
  if (sentinel.length > 0 && sentinel.length !== 2) {
    throw new CmsError('VALREQ', '/SENTINEL takes two strings', { hint: '/SENTINEL=("begin","end")' });
  }
  return {
    ...layoutOf(job, output),
    format: formatOf(invocation),
    ignore: keywords(invocation, 'IGNORE'),
    pageBreak: invocation.flag('PAGE_BREAK'),
    sentinel: sentinel.length > 0 ? [sentinel[0], sentinel[1]] : undefined,
    skip: invocation.number('SKIP'),
  };
}

function deliver(job: Job, output: Output, name: string, { report, messages }: api.DifferencesResult): void {
  const file = withType(fileNameOf(pathFromText(name)), 'dif') as GitPath;
  if (report) output.write(file, report, { append: job.invocation.has('APPEND') });
  job.reporter.reportAll(messages);
}

function compared(place: Place): api.ComparedFile {
  if (!exists(place)) throw notFound(shown(place));
  return { name: shown(place), content: contentOfFile(fileAt(place)) };
}

function onlyFile({ session }: Job, item: string): Place {
  const places = requireFiles(session, item);
  if (places.length > 1) throw new CmsError('NOWLDCARD', `wildcards are not allowed in this context: ${item}`);
  return places[0];
}

function previousVersion(place: Place): Place {
  const number = new Backups().newest(place);
  if (number > 0) return backupPlace(place, number);
  throw notFound(
    `${shown(place)} has no earlier version`,
    'name a second file, or give /GENERATION to compare with the library',
  );
}

/** A parameter that /GENERATION follows. Written before both, the qualifier goes with the first. */
function generationAt(given: Invocation, index: number): api.ComparedGeneration | undefined {
  const [qualifier, second] = given.qualifiers.filter(
    ({ name, after }) => name === 'GENERATION' && Math.max(after, 0) === index,
  );
  if (second) {
    throw new CmsError('QUALCONFLICT', `${given.items(index)[0]} has two generations`, {
      hint: 'each /GENERATION follows its own name: A.C/GENERATION=1 A.C/GENERATION=2',
    });
  }
  return qualifier && { element: asElementItem(given.items(index)[0]), generation: qualifier.values[0] };
}

async function differences(job: Job): Promise<void> {
  const { session, invocation } = job;
  const output = new Output(job, invocation.value('OUTPUT'), 'dif');
  const options = optionsOf(job, output);
  const [[name], [other]] = [invocation.items(0), invocation.items(1)];
  const [first, second] = [generationAt(invocation, 0), generationAt(invocation, 1)];
  const anchor = first ?? second;
  if (!anchor) {
    const place = onlyFile(job, name);
    const sides = { first: compared(place), second: compared(other ? onlyFile(job, other) : previousVersion(place)) };
    const { user } = localActor(session.env);
    return deliver(job, output, shown(place), compareFiles({ ...options, ...sides }, user));
  }
  const scope = { kind: 'element' as const, items: [anchor.element], beside: classIn(anchor.generation) };
  for (const { library } of await sharesOf(job, scope)) {
    const ownFile = async (): Promise<Place> => {
      const { items, messages } = await library.showGeneration({
        elements: [anchor.element],
        generation: anchor.generation,
      });
      if (items.length === 0) throw CmsError.from({ ...messages[0], severity: 'E' });
      return workingFile(session, library, { element: items[0].element, path: pathFromText(items[0].path) });
    };
    const sides = {
      first: first ?? compared(onlyFile(job, name)),
      second: second ?? compared(other ? onlyFile(job, other) : await ownFile()),
    };
    const reportName = 'name' in sides.first ? sides.first.name : name;
    deliver(job, output, reportName, await library.differences({ ...options, ...sides }));
  }
}

async function classDifferences(job: Job): Promise<void> {
  const { invocation } = job;
  const output = new Output(job, invocation.value('OUTPUT'), 'dif');
  const [[first], [second]] = [invocation.items(0), invocation.items(1)];
  const request: api.ClassDifferencesRequest = {
    ...layoutOf(job, output),
    first,
    second,
    ignoreFirstVariant: invocation.has('IGNORE'),
    show: invocation.has('SHOW') ? keywords(invocation, 'SHOW') : undefined,
  };
  for (const { library } of await sharesOf(job, { kind: 'class', items: [first] })) {
    deliver(job, output, `${first}.`, await library.differencesClass(request));
  }
}

async function annotate(job: Job): Promise<void> {
  const { invocation, reporter, questioner } = job;
  const output = new Output(job, invocation.value('OUTPUT'));
  const options = {
    generation: invocation.generation(),
    merge: invocation.value('MERGE'),
    full: invocation.flag('FULL'),
    format: formatOf(invocation),
  };
  for (const { library, items: elements, except } of await elementShares(job)) {
    const result = await questioner.settle(library, (request) =>
      library.annotate({ ...request, ...options, elements, except }),
    );
    for (const { path, content } of result.listings) {
      output.write(withType(fileNameOf(path), 'ann') as GitPath, content, { append: invocation.has('APPEND') });
    }
    reporter.reportAll(result.messages);
  }
}

export const HANDLERS: Handlers = {
  DIFFERENCES: differences,
  'DIFFERENCES/CLASS': classDifferences,
  ANNOTATE: annotate,
};
