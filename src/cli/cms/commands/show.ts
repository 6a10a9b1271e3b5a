/** The SHOW commands that list what libraries hold. */
import { candidates } from '../../../dcl/abbreviation.js';
import type { Invocation } from '../../../dcl/invocation.js';
import type { AclObjectType, Listing, ShowReviewsRequest } from '../../../engine/api/index.js';
import { CmsError } from '../../../model/message.js';
import type { Handlers } from '../handlers.js';
import { type Handler, type Job, periodOf, transactionsOf } from '../job.js';
import { aclLines, classLines, groupLines } from '../layouts/collections.js';
import { type Zone, heading } from '../layouts/columns.js';
import { elementLines, generationLines } from '../layouts/elements.js';
import { historyLines } from '../layouts/history.js';
import { sendListing } from '../layouts/listing.js';
import { reservationLines, reviewLines } from '../layouts/reservations.js';
import { type Share, elementShares, leadingLibraries, objectShares, sharesOf } from '../scope.js';

interface Show<Item> {
  /** What comes before `CMS Library` in the heading. */
  readonly title: string;
  shares(job: Job): Promise<Share[]>;
  list(share: Share, job: Job): Listing<Item> | Promise<Listing<Item>>;
  layout(items: readonly Item[], given: Invocation, zone: Zone): string[];
}

function show<Item>({ title, shares, list, layout }: Show<Item>): Handler {
  return async (job) => {
    const { invocation, reporter } = job;
    const parts: (Listing<Item> & { library: string; zone: Zone })[] = [];
    for (const share of await shares(job)) {
      const { directory, timeZone } = await share.library.describe();
      parts.push({ ...(await list(share, job)), library: directory, zone: timeZone });
    }
    const filled = parts.filter(({ items }) => items.length > 0);
    const facts = filled.flatMap(({ library, items }) => items.map((item) => ({ library, ...item })));
    await sendListing(job, facts, () =>
      filled.flatMap(({ library, items, zone }) => [
        ...(invocation.has('FORMAT') ? [] : heading(title, library)),
        ...layout(items, invocation, zone),
      ]),
    );
    // That one library of several has nothing to show is no warning.
    for (const { items, messages } of parts) {
      const idle = items.length === 0 && (filled.length > 0 || messages !== parts[0].messages);
      reporter.reportAll(messages.filter(({ severity }) => !idle || severity !== 'W'));
    }
  };
}

function named({ items }: Share): readonly string[] | undefined {
  return items.length > 0 ? items : undefined;
}

async function selection(share: Share, job: Job): Promise<ShowReviewsRequest> {
  return {
    ...(await periodOf(job, share.library)),
    elements: named(share),
    except: share.except,
    generation: job.invocation.generation(),
    user: job.invocation.value('USER'),
  };
}

function depthOf(given: Invocation): number | 'all' | undefined {
  const depth = given.value('CONTENTS');
  if (depth === undefined) return undefined;
  if (/^0*[1-9]\d*$/.test(depth)) return Number(depth);
  if (candidates(depth, ['ALL']).length > 0) return 'all';
  throw new CmsError('NUMBER', `/CONTENTS takes a number from 1 up, or ALL, not ${depth}`);
}

function objectType({ invocation }: Job): AclObjectType {
  return invocation.value('OBJECT_TYPE')!.toLowerCase() as AclObjectType;
}

export const HANDLERS: Handlers = {
  'SHOW ELEMENT': show({
    title: 'Elements in',
    shares: elementShares,
    list: (share) => share.library.showElement({ elements: named(share), except: share.except }),
    layout: elementLines,
  }),
  'SHOW GENERATION': show({
    title: 'Element generations in',
    shares: elementShares,
    list: async (share, job) =>
      share.library.showGeneration({
        ...(await selection(share, job)),
        ancestors: job.invocation.flag('ANCESTORS'),
        descendants: job.invocation.flag('DESCENDANTS'),
        from: job.invocation.generation('FROM'),
      }),
    layout: generationLines,
  }),
  'SHOW CLASS': show({
    title: 'Classes in',
    shares: (job) => sharesOf(job, { kind: 'class', items: job.invocation.items(0) }),
    list: (share, { invocation }) =>
      share.library.showClass({ names: named(share), contents: invocation.has('CONTENTS') }),
    layout: classLines,
  }),
  'SHOW GROUP': show({
    title: 'Groups in',
    shares: (job) => sharesOf(job, { kind: 'group', items: job.invocation.items(0) }),
    list: (share, { invocation }) =>
      share.library.showGroup({
        names: named(share),
        contents: invocation.has('CONTENTS'),
        depth: depthOf(invocation),
      }),
    layout: groupLines,
  }),
  'SHOW RESERVATIONS': show({
    title: 'Reservations in',
    shares: elementShares,
    list: async (share, job) =>
      share.library.showReservations({
        ...(await selection(share, job)),
        concurrent: job.invocation.flag('CONCURRENT'),
        replacements: job.invocation.flag('REPLACEMENTS'),
      }),
    layout: (items, _, zone) => reservationLines(items, zone),
  }),
  'SHOW REVIEWS_PENDING': show({
    title: 'Reviews pending in',
    shares: elementShares,
    list: async (share, job) => share.library.showReviewsPending(await selection(share, job)),
    layout: (items, _, zone) => reviewLines(items, zone),
  }),
  'SHOW HISTORY': show({
    title: 'History of',
    shares: async (job) =>
      (await leadingLibraries(job, 'OTHER')).map((library) => ({ library, items: job.invocation.items(0) })),
    list: async (share, job) =>
      share.library.showHistory({
        ...(await periodOf(job, share.library)),
        ...transactionsOf(job.invocation),
        objects: named(share),
        user: job.invocation.value('USER'),
        unusual: job.invocation.flag('UNUSUAL'),
      }),
    layout: (items, _, zone) => historyLines(items, zone),
  }),
  'SHOW ACL': show({
    title: 'ACLs in',
    shares: (job) => objectShares(job, objectType(job)),
    list: (share, job) => share.library.showAcl({ type: objectType(job), objects: named(share) }),
    layout: aclLines,
  }),
};
