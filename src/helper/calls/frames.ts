/**
 * Values on a connection. A frame is one letter, the length of its body in four bytes (big-endian), and the body.
 *
 *     V   a value, as JSON in which each content is {"$content": SIZE}
 *     D   a piece of a content; the contents follow their value, in the order in which it names them
 *     E   the end of a content: empty, or a CMS message as JSON if the sender could not read it all
 */
import { chunksOf, type Content, sizeOf } from '../../model/content.js';
import { CmsError, type CmsMessage, messageOf } from '../../model/message.js';
import { MAX_CONTENT_SIZE } from '../../store/contents.js';
import type { Inbox } from './inbox.js';
import { cmsMessage, count, malformed } from './shape.js';
import { type Spool, unreadable } from './spool.js';

const HEADER = 5;
const PIECE = 1 << 20;

export interface Limits {
  /** Of one value's JSON. */
  readonly value: number;
  /** Of all its contents. */
  readonly contents: number;
}

export const REQUEST_LIMITS: Limits = { value: 64 << 20, contents: 4 * (MAX_CONTENT_SIZE + 1) };
export const ANSWER_LIMITS: Limits = { value: 400 << 20, contents: Infinity };

/** The connection ended in the middle of a value, or before one that was due. */
export class CutShort extends CmsError {
  constructor() {
    super('NETFAIL', 'the connection was cut short', { severity: 'F' });
  }
}

function frame(kind: string, body: Buffer): Buffer {
  const header = Buffer.alloc(HEADER, kind);
  header.writeUInt32BE(body.length, 1);
  return Buffer.concat([header, body]);
}

function* contentFrames(content: Content): Generator<Buffer> {
  let ending = '';
  try {
    for (const chunk of chunksOf(content)) {
      for (let at = 0; at < chunk.length; at += PIECE) yield frame('D', chunk.subarray(at, at + PIECE));
    }
  } catch (error) {
    ending = JSON.stringify(messageOf(error));
  }
  yield frame('E', Buffer.from(ending));
}

function withoutContents(value: unknown, contents: Content[]): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => withoutContents(item, contents));
  if (Buffer.isBuffer(value) || 'chunks' in value) {
    contents.push(value as Content);
    return { $content: sizeOf(value as Content) };
  }
  return Object.fromEntries(Object.entries(value).map(([name, field]) => [name, withoutContents(field, contents)]));
}

function* framesAfter(json: Buffer, contents: readonly Content[]): Generator<Buffer> {
  yield frame('V', json);
  for (const content of contents) yield* contentFrames(content);
}

/** Throws at once if the value is over the limits. Contents are read only as their frames are asked for. */
export function framesOf(value: unknown, limits: Limits): Iterable<Buffer> {
  const contents: Content[] = [];
  const json = Buffer.from(JSON.stringify(withoutContents(value, contents)));
  if (json.length > limits.value || contents.reduce((sum, each) => sum + sizeOf(each), 0) > limits.contents) {
    throw new CmsError('TOOLARGE', 'this is too much for one command over the network', {
      hint: 'give it for fewer elements at a time',
    });
  }
  return framesAfter(json, contents);
}

async function readExactly(inbox: Inbox, length: number): Promise<Buffer> {
  const bytes = await inbox.read(length);
  if (bytes.length < length) throw new CutShort();
  return bytes;
}

async function readFrame(inbox: Inbox, kinds: string, limit: number): Promise<{ kind: string; body: Buffer }> {
  const header = await readExactly(inbox, HEADER);
  const [kind, length] = [header.toString('latin1', 0, 1), header.readUInt32BE(1)];
  if (!kinds.includes(kind)) throw malformed('a frame is out of place');
  if (length > limit) throw malformed('a frame is too long');
  return { kind, body: await readExactly(inbox, length) };
}

function parse(
  body: Buffer,
  reviver?: (this: Record<string, unknown>, name: string, value: unknown) => unknown,
): unknown {
  try {
    return JSON.parse(body.toString(), reviver);
  } catch {
    throw malformed('a frame is not proper JSON');
  }
}

async function readContent(inbox: Inbox, spool: Spool, size: number): Promise<Content> {
  let failure: CmsMessage | undefined;
  async function* pieces(): AsyncGenerator<Buffer> {
    for (let received = 0; ;) {
      const { kind, body } = await readFrame(inbox, 'DE', PIECE);
      if (kind === 'D') received += body.length;
      else if (body.length > 0) failure = cmsMessage(parse(body), 'a failure', false);
      if (received > size || (kind === 'E' && !failure && received < size))
        throw malformed('a file has the wrong size');
      if (kind === 'E') return;
      if (body.length === 0) throw malformed('a piece of a file is empty');
      yield body;
    }
  }
  const content = await spool.keep(size, pieces());
  return failure ? unreadable(size, failure) : content;
}

/** A value whose shape is still to be checked. Its contents last as long as the spool is open. */
export async function readValue(inbox: Inbox, spool: Spool, limits: Limits): Promise<unknown> {
  const { body } = await readFrame(inbox, 'V', limits.value);
  const places: { holder: Record<string, unknown>; name: string; size: number }[] = [];
  const value = parse(body, function (name, field) {
    if (Object.hasOwn(Object(field), '$content')) {
      places.push({ holder: this, name, size: count(Object(field).$content, 'a size', false) });
    }
    return field;
  });
  if (places.reduce((sum, { size }) => sum + size, 0) > limits.contents) throw malformed('the files are too large');
  for (const { holder, name, size } of places) holder[name] = await readContent(inbox, spool, size);
  return value;
}
