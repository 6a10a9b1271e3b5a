/** FETCH and RESERVE. */
import type { FetchResult, OutputFile } from '../../../engine/api/index.js';
import { type CmsMessage, message, messageOf } from '../../../model/message.js';
import type { OpenLibrary } from '../../open-library.js';
import { Output } from '../files/output.js';
import type { Handlers } from '../handlers.js';
import { type Job, embeddingOf } from '../job.js';
import { elementShares } from '../scope.js';

const WORDING = {
  fetch: { failure: 'NOFETCH', doing: 'fetching element', done: 'fetched', count: 'FETCHES', errors: 'ERRFETCHES' },
  reserve: {
    failure: 'NORESERVATION',
    doing: 'reserving',
    done: 'reserved',
    count: 'RESERVATIONS',
    errors: 'ERRESERVATIONS',
  },
};
type Verb = keyof typeof WORDING;

/** Ends the reservation just made, since its file could not be written. Says which way that went. */
async function takeBack(library: OpenLibrary, { element, generation }: OutputFile): Promise<string> {
  try {
    const { user } = await library.describe();
    const { items } = await library.showReservations({ elements: [element], generation, user });
    const { identification } = items[0].reservations.reduce((a, b) => (b.time >= a.time ? b : a));
    const remark = 'its file could not be written';
    const { outcomes } = await library.unreserve({ elements: [element], identification, remark, confirmed: 'all' });
    if (outcomes[0].status === 'done') return 'the reservation was cancelled';
  } catch {
    // The hint below tells of it.
  }
  return `the reservation still stands: get the file with FETCH, or end it with UNRESERVE ${element}`;
}

/** The library's messages, with none left that calls an element done whose file was not written. */
function corrected({ messages, outcomes }: FetchResult, failures: Map<string, CmsMessage>, verb: Verb): CmsMessage[] {
  const { done, count, errors } = WORDING[verb];
  const kept = messages.filter(
    ({ ident, args }) => ident !== count && ident !== errors && !failures.has(`${args?.name}`),
  );
  const tally = (status: string): number => outcomes.filter((outcome) => outcome.status === status).length;
  const total = `${tally('done') - failures.size} element(s) ${done} and ${tally('failed') + failures.size} error(s) occurred`;
  return [...kept, ...failures.values(), ...(outcomes.length > 1 ? [message('E', errors, total)] : [])];
}

async function retrieve(job: Job, verb: Verb): Promise<void> {
  const { invocation, reporter, questioner } = job;
  const output = new Output(job, invocation.flag('OUTPUT') === false ? 'NL:' : invocation.value('OUTPUT'));
  reporter.outputIsData = output.isStandardOutput;
  const options = {
    ...embeddingOf(invocation),
    generation: invocation.generation(),
    merge: invocation.value('MERGE'),
    concurrent: invocation.flag('CONCURRENT'),
  };
  for (const { library, items: elements, except } of await elementShares(job)) {
    const result = await questioner.settle(library, (request) =>
      library[verb]({ ...request, ...options, elements, except }),
    );
    const failures = new Map<string, CmsMessage>();
    for (const file of result.files) {
      try {
        if (verb === 'fetch' && reporter.log) reporter.tell(file.notices);
        output.write(file.path, file.content, { mode: file.mode, revised: file.modified });
      } catch (error) {
        const { failure, doing } = WORDING[verb];
        const hint = verb === 'reserve' ? await takeBack(library, file) : undefined;
        failures.set(
          file.element,
          message('E', failure, `error ${doing} ${file.element}`, { because: messageOf(error), hint }),
        );
      }
    }
    reporter.reportAll(failures.size > 0 ? corrected(result, failures, verb) : result.messages);
  }
}

export const HANDLERS: Handlers = {
  FETCH: (job) => retrieve(job, 'fetch'),
  RESERVE: (job) => retrieve(job, 'reserve'),
};
