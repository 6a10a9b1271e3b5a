/** COPY ELEMENT, CLASS and GROUP, within a library or from another. */
import type { CopyRequest, Export, ResolveRequest, Result } from '../../../engine/api/index.js';
import { CmsError } from '../../../model/message.js';
import type { OpenLibrary } from '../../open-library.js';
import type { Handlers } from '../handlers.js';
import type { Handler } from '../job.js';
import { type Share, sharesOf, visibleItems } from '../scope.js';
import { locationsOf, openAll, requireLocations } from '../search-list.js';

function copy<Item>(
  kind: ResolveRequest['kind'],
  take: (share: Share) => Export<Item> | Promise<Export<Item>>,
  put: (library: OpenLibrary, request: CopyRequest<Item>) => Result | Promise<Result>,
): Handler {
  return async (job) => {
    const { session, invocation, questioner } = job;
    const from = invocation.value('LIBRARY');
    const [newName] = invocation.items(1);
    if (from === undefined && newName === undefined) {
      throw new CmsError('INSFPRM', `${invocation.command.name} needs a new name, or /LIBRARY`);
    }
    const libraries = from === undefined ? undefined : await openAll(session, locationsOf(session, [from]));
    for (const share of await sharesOf(job, { kind, items: invocation.items(0), libraries })) {
      const target = libraries ? await session.open(requireLocations(session)[0]) : share.library;
      const source = target === share.library ? await visibleItems(kind, share) : await take(share);
      await questioner.transact(target, (request) => put(target, { ...request, source, newName }));
    }
  };
}

export const HANDLERS: Handlers = {
  'COPY ELEMENT': copy(
    'element',
    ({ library, items, except }) => library.exportElements({ elements: items, except }),
    (library, request) => library.copyElement(request),
  ),
  'COPY CLASS': copy(
    'class',
    ({ library, items }) => library.exportClasses({ names: items, contents: true }),
    (library, request) => library.copyClass(request),
  ),
  'COPY GROUP': copy(
    'group',
    ({ library, items }) => library.exportGroups({ names: items, contents: true }),
    (library, request) => library.copyGroup(request),
  ),
};
