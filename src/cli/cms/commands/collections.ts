/** The commands on classes and groups. */
import type { Request, ResolveRequest, Result } from '../../../engine/api/index.js';
import type { Handlers } from '../handlers.js';
import { type Handler, type Job, timeOf } from '../job.js';
import { type Share, leadingLibraries, sharesOf } from '../scope.js';

type Kind = ResolveRequest['kind'];
type Call = (share: Share, request: Request, job: Job) => Result | Promise<Result>;

/** The first parameter names objects of `kind`. With `into`, the second names the classes or groups that they join or leave. */
function on(kind: Kind, into: Kind | undefined, call: Call): Handler {
  return async (job) => {
    const { invocation, questioner } = job;
    const beside = into && { kind: into, expression: invocation.items(1) };
    for (const share of await sharesOf(job, { kind, items: invocation.items(0), beside })) {
      await questioner.transact(share.library, (request) => call(share, request, job));
    }
  };
}

function create(kind: 'CLASS' | 'GROUP', method: 'createClass' | 'createGroup'): Handler {
  return async (job) => {
    const names = job.invocation.items(0);
    for (const library of await leadingLibraries(job, kind)) {
      await job.questioner.transact(library, (request) => library[method]({ ...request, names }));
    }
  };
}

function modify(kind: Kind, method: 'modifyClass' | 'modifyGroup'): Handler {
  return on(kind, undefined, ({ library, items }, request, { invocation }) =>
    library[method]({
      ...request,
      names: items,
      newName: invocation.value('NAME'),
      newRemark: invocation.value('REMARK'),
      readOnly: invocation.flag('READ_ONLY'),
    }),
  );
}

function remove(kind: Kind, method: 'deleteClass' | 'deleteGroup'): Handler {
  return on(kind, undefined, ({ library, items }, request, { invocation }) =>
    library[method]({ ...request, names: items, removeContents: invocation.flag('REMOVE_CONTENTS') }),
  );
}

function membership({ invocation }: Job): { ifAbsent?: boolean; ifPresent?: boolean } {
  return { ifAbsent: invocation.flag('IF_ABSENT'), ifPresent: invocation.flag('IF_PRESENT') };
}

function generations(method: 'insertGeneration' | 'removeGeneration'): Handler {
  return on('element', 'class', async ({ library, items, except }, request, job) =>
    library[method]({
      ...request,
      ...membership(job),
      elements: items,
      except,
      classes: job.invocation.items(1),
      generation: job.invocation.generation(),
      always: job.invocation.flag('ALWAYS'),
      supersede: job.invocation.flag('SUPERSEDE'),
      before: await timeOf(job, 'BEFORE', library),
    }),
  );
}

function elements(method: 'insertElement' | 'removeElement'): Handler {
  return on('element', 'group', ({ library, items, except }, request, job) =>
    library[method]({ ...request, ...membership(job), elements: items, except, groups: job.invocation.items(1) }),
  );
}

function subgroups(method: 'insertGroup' | 'removeGroup'): Handler {
  return on('group', 'group', ({ library, items }, request, job) =>
    library[method]({ ...request, ...membership(job), subgroups: items, groups: job.invocation.items(1) }),
  );
}

export const HANDLERS: Handlers = {
  'CREATE CLASS': create('CLASS', 'createClass'),
  'CREATE GROUP': create('GROUP', 'createGroup'),
  'MODIFY CLASS': modify('class', 'modifyClass'),
  'MODIFY GROUP': modify('group', 'modifyGroup'),
  'DELETE CLASS': remove('class', 'deleteClass'),
  'DELETE GROUP': remove('group', 'deleteGroup'),
  'INSERT GENERATION': generations('insertGeneration'),
  'REMOVE GENERATION': generations('removeGeneration'),
  'INSERT ELEMENT': elements('insertElement'),
  'REMOVE ELEMENT': elements('removeElement'),
  'INSERT GROUP': subgroups('insertGroup'),
  'REMOVE GROUP': subgroups('removeGroup'),
};
