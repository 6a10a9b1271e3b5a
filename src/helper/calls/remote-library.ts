/** The client's side of `cms` and `git cms`: a library on another machine, with the methods of one on this. */
import { CmsError, type CmsMessage } from '../../model/message.js';
import { Connection, type Surroundings } from '../ssh/connection.js';
import { answerShape } from './answer-shapes.js';
import { ANSWER_LIMITS, CutShort, framesOf, readValue, REQUEST_LIMITS } from './frames.js';
import type { Awaitable, MethodName, Methods } from './methods.js';
import { REQUESTS } from './request-shapes.js';
import { cmsMessage, malformed, object, optional } from './shape.js';
import { Spool } from './spool.js';

export type RemoteLibrary = Awaitable<Methods & { close(): void }>;

export interface Caller extends Surroundings {
  readonly onWait?: (message: CmsMessage) => void;
}

const reply = object<{ notice?: CmsMessage; error?: CmsMessage; answer?: unknown }>({
  notice: optional(cmsMessage),
  error: optional(cmsMessage),
  answer: (value) => value,
});

/** The server knows its library as a directory, which here would look like one of this machine's. */
function withUrl(answer: unknown, url: string): unknown {
  const field = ['directory', 'library'].find((name) => Object.hasOwn(Object(answer), name));
  return field ? { ...Object(answer), [field]: url } : answer;
}

/** The caller deletes the files that these stand for. */
function checkConsumed(request: unknown, answer: unknown): void {
  const { files = [] } = Object(request) as { files?: object[] };
  const { consumed = [] } = answer as { consumed?: number[] };
  if (!consumed.every((index) => files[index] && 'content' in files[index])) throw malformed('consumed');
}

class Calls {
  private readonly spool = new Spool();
  private last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly url: string,
    private readonly connection: Connection,
    private readonly caller: Caller,
  ) {}

  /** Calls take their turns. */
  call(method: MethodName, request: unknown): Promise<unknown> {
    const answer = this.last.then(() => this.exchange(method, request));
    this.last = answer.catch(() => {});
    return answer;
  }

  async close(): Promise<void> {
    this.spool.close();
    await this.connection.close();
  }

  private async exchange(method: MethodName, request: unknown): Promise<unknown> {
    for (const frame of framesOf({ method, request }, REQUEST_LIMITS)) await this.connection.write(frame);
    for (;;) {
      const { notice, error, answer: given } = reply(await this.receive(), 'reply', false);
      if (error) throw CmsError.from(error);
      if (notice) {
        this.caller.onWait?.(notice);
        continue;
      }
      const answer = answerShape(method)(given, method, false);
      checkConsumed(request, answer);
      return withUrl(answer, this.url);
    }
  }

  private async receive(): Promise<unknown> {
    try {
      return await readValue(this.connection.inbox, this.spool, ANSWER_LIMITS);
    } catch (error) {
      await this.connection.close();
      if (!(error instanceof CutShort)) throw error;
      throw new CmsError('NETFAIL', `the connection to ${this.url} broke before the answer came`, {
        severity: 'F',
        hint: 'a change was made whole or not at all; "cms show history" tells which',
      });
    }
  }
}

/** Contents in its answers can be read until it is closed. */
export async function connectLibrary(url: string, caller: Caller): Promise<RemoteLibrary> {
  const calls = new Calls(url, await Connection.open(url, { service: 'calls' }, caller), caller);
  const methods = (Object.keys(REQUESTS) as MethodName[]).map((method) => [
    method,
    (request: unknown) => calls.call(method, request),
  ]);
  return { ...Object.fromEntries(methods), close: () => calls.close() };
}
