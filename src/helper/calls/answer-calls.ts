/**
 * The server's side of `cms` and `git cms`. Each request is `{method, request}`. It gets any number of `{notice}`,
 * and then `{answer}` or `{error}`.
 */
import { ClonedLibrary } from '../../bridge/queries/cloned-library.js';
import type { CreateLibraryRequest, LibraryDescription } from '../../engine/api/index.js';
import { actorNamed } from '../../engine/core/actor.js';
import { Library } from '../../engine/library.js';
import { type CmsMessage, messageOf } from '../../model/message.js';
import { writeAll } from '../pipes.js';
import type { Visit } from '../served-library.js';
import { checkPlaceForLibrary } from '../ssh/root.js';
import { ANSWER_LIMITS, framesOf, readValue, REQUEST_LIMITS } from './frames.js';
import { Inbox } from './inbox.js';
import type { MethodName } from './methods.js';
import { REQUESTS } from './request-shapes.js';
import { object, oneOf } from './shape.js';
import { Spool } from './spool.js';

const call = object<{ method: MethodName; request: unknown }>({
  method: oneOf(...(Object.keys(REQUESTS) as MethodName[])),
  request: (value) => value,
});

function send(frames: Iterable<Buffer>): void {
  for (const frame of frames) writeAll(1, frame);
}

function say(notice: CmsMessage): void {
  send(framesOf({ notice }, ANSWER_LIMITS));
}

/** One visitor's library, opened at the first call that needs it. */
class Desk {
  private library: ClonedLibrary | undefined;

  constructor(private readonly visit: Visit) {}

  answer(value: unknown): unknown {
    const { method, request: given } = call(value, 'call', true);
    const request = REQUESTS[method](given, method, true);
    if (method === 'createLibrary') return this.create(request as CreateLibraryRequest);
    return (this.open()[method] as (request: unknown) => unknown)(request);
  }

  close(): void {
    this.library?.close();
  }

  private open(): ClonedLibrary {
    const { library, login, bypass } = this.visit;
    return (this.library ??= new ClonedLibrary(library, actorNamed(login, bypass), say));
  }

  private create(request: CreateLibraryRequest): LibraryDescription {
    const { library, login, bypass } = this.visit;
    checkPlaceForLibrary(library);
    Library.create(library, request, { user: login, bypass }).close();
    return this.open().describe();
  }
}

function replyTo(desk: Desk, value: unknown): Iterable<Buffer> {
  try {
    return framesOf({ answer: desk.answer(value) }, ANSWER_LIMITS);
  } catch (error) {
    return framesOf({ error: messageOf(error) }, ANSWER_LIMITS);
  }
}

/** Answers until standard input ends. A request is carried out only once all of it has arrived. */
export async function answerCalls(visit: Visit): Promise<void> {
  const inbox = new Inbox(process.stdin);
  const desk = new Desk(visit);
  try {
    while (await inbox.hasMore()) {
      const spool = new Spool();
      send(replyTo(desk, await readValue(inbox, spool, REQUEST_LIMITS)));
      spool.close();
    }
  } finally {
    desk.close();
    process.stdin.destroy();
  }
}
