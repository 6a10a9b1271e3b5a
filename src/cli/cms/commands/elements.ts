/** The commands on elements, generations and reviews that involve no file. */
import type { Invocation } from '../../../dcl/invocation.js';
import type { ElementAttributes, GenerationSelection, Request, Result } from '../../../engine/api/index.js';
import type { OpenLibrary } from '../../open-library.js';
import type { Handlers } from '../handlers.js';
import { type Handler, embeddingOf } from '../job.js';
import { elementShares } from '../scope.js';

type Call = (
  library: OpenLibrary,
  request: Request & GenerationSelection,
  given: Invocation,
) => Result | Promise<Result>;

export function attributesOf(invocation: Invocation): ElementAttributes {
  return {
    ...embeddingOf(invocation),
    concurrent: invocation.flag('CONCURRENT'),
    referenceCopy: invocation.flag('REFERENCE_COPY'),
    review: invocation.flag('REVIEW'),
  };
}

function onElements(call: Call): Handler {
  return async (job) => {
    const { invocation, questioner } = job;
    for (const { library, items: elements, except } of await elementShares(job)) {
      const selection = { elements, except, generation: invocation.generation() };
      await questioner.transact(library, (request) => call(library, { ...request, ...selection }, invocation));
    }
  };
}

export const HANDLERS: Handlers = {
  'MODIFY ELEMENT': onElements((library, request, given) =>
    library.modifyElement({
      ...request,
      ...attributesOf(given),
      newName: given.value('NAME'),
      newRemark: given.value('REMARK'),
    }),
  ),
  'DELETE ELEMENT': onElements((library, request) => library.deleteElement(request)),
  'MODIFY GENERATION': onElements((library, request, given) =>
    library.modifyGeneration({ ...request, newRemark: given.value('REMARK')! }),
  ),
  'MODIFY RESERVATION': onElements((library, request, given) =>
    library.modifyReservation({
      ...request,
      newRemark: given.value('REMARK')!,
      identification: given.number('IDENTIFICATION_NUMBER'),
    }),
  ),
  'MARK GENERATION': onElements((library, request) => library.markGeneration(request)),
  'REVIEW GENERATION': onElements((library, request) => library.reviewGeneration(request)),
  'ACCEPT GENERATION': onElements((library, request) => library.acceptGeneration(request)),
  'REJECT GENERATION': onElements((library, request) => library.rejectGeneration(request)),
  'CANCEL REVIEW': onElements((library, request) => library.cancelReview(request)),
};
