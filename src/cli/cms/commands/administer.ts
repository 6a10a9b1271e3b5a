/** VERIFY, REMARK, DELETE HISTORY and SET ACL. */
import type { AclObjectType, DeleteHistoryResult } from '../../../engine/api/index.js';
import { pathFromText } from '../../../model/git-names.js';
import { CmsError, type CmsMessage, formatMessage } from '../../../model/message.js';
import { EXIT_STATUS } from '../../reporter.js';
import { Output } from '../files/output.js';
import type { Handlers } from '../handlers.js';
import { type Job, timeOf, transactionsOf } from '../job.js';
import { heading, textOfLines } from '../layouts/columns.js';
import { historyLines } from '../layouts/history.js';
import { type Share, elementShares, leadingLibraries, objectShares, visibleItems } from '../scope.js';
import { openAll } from '../search-list.js';

async function sharesToVerify(job: Job): Promise<Share[]> {
  const { session, invocation } = job;
  if (invocation.items(0).length > 0) {
    if (invocation.has('RECOVER'))
      throw new CmsError('ELEXPIGN', '/RECOVER works on the whole library, not on elements');
    return elementShares(job);
  }
  const libraries = invocation.has('OCCLUDE') ? await leadingLibraries(job, 'OTHER') : await openAll(session);
  return libraries.map((library) => ({ library, items: [] }));
}

async function verify(job: Job): Promise<void> {
  const { invocation, reporter, questioner } = job;
  const output = invocation.has('OUTPUT') ? new Output(job, invocation.value('OUTPUT'), 'log') : undefined;
  const logged: CmsMessage[] = [];
  const options = {
    recover: invocation.flag('RECOVER'),
    repair: invocation.flag('REPAIR'),
    fileAttributes: invocation.flag('FILE_ATTRIBUTES'),
    warnOnRepair: invocation.flag('WARN_ON_REPAIR'),
  };
  for (const share of await sharesToVerify(job)) {
    const { library } = share;
    const elements = share.items.length > 0 ? await visibleItems('element', share) : undefined;
    const { messages } = await questioner.settle(library, (request) =>
      library.verify({ ...request, ...options, elements }),
    );
    for (const message of messages) {
      const trouble = EXIT_STATUS[message.severity] > 0;
      if (trouble || reporter.log) logged.push(message);
      if (trouble || !output) reporter.report(message);
    }
  }
  output?.write(pathFromText('verify.log'), textOfLines(logged.map(formatMessage)));
}

async function remark(job: Job): Promise<void> {
  const unusual = job.invocation.flag('UNUSUAL');
  for (const library of await leadingLibraries(job, 'OTHER')) {
    await job.questioner.transact(library, (request) => library.remark({ ...request, unusual }));
  }
}

/** The records are on disk before the library lets go of them. */
async function deleteHistory(job: Job): Promise<void> {
  const { invocation, questioner } = job;
  const output = new Output(job, invocation.value('OUTPUT'));
  const dumps: string[][] = [];
  for (const [index, library] of (await leadingLibraries(job, 'OTHER')).entries()) {
    const { directory, timeZone } = await library.describe();
    const filter = {
      ...transactionsOf(invocation),
      before: await timeOf(job, 'BEFORE', library),
      objects: invocation.given('OBJECT')?.values,
      user: invocation.value('USER'),
    };
    const dump = ({ records }: DeleteHistoryResult, again: boolean): void => {
      if (records.length === 0) return;
      dumps[index] = [...heading('Deleted dump for', directory), ...historyLines(records, timeZone)];
      output.write(pathFromText('history.dmp'), textOfLines(dumps.flat()), { durable: true, again });
    };
    const trial = await questioner.settle(library, (request) =>
      library.deleteHistory({ ...request, ...filter, dryRun: true }),
    );
    dump(trial, dumps.length > 0 && !output.isStream);
    dump(await questioner.transact(library, (request) => library.deleteHistory({ ...request, ...filter })), true);
  }
}

async function setAcl(job: Job): Promise<void> {
  const { invocation, questioner } = job;
  const type = invocation.value('OBJECT_TYPE')!.toLowerCase() as AclObjectType;
  const change = {
    acl: invocation.value('ACL'),
    after: invocation.value('AFTER'),
    replace: invocation.value('REPLACE'),
    like: invocation.value('LIKE'),
    default: invocation.flag('DEFAULT'),
    delete: invocation.flag('DELETE'),
    new: invocation.flag('NEW'),
  };
  for (const { library, items: objects } of await objectShares(job, type)) {
    await questioner.transact(library, (request) => library.setAcl({ ...request, ...change, type, objects }));
  }
}

export const HANDLERS: Handlers = {
  VERIFY: verify,
  REMARK: remark,
  'DELETE HISTORY': deleteHistory,
  'SET ACL': setAcl,
};
