/** The lines of a script, however it was saved: UTF-8, UTF-16 or Latin-1, with any kind of line end. */
import { isUtf8 } from 'node:buffer';

type Chunks = AsyncIterable<Buffer> | Iterable<Buffer>;

const LINE_END = /\r\n|\r(?!$)|\n/;

function utf16Of(start: Buffer): string | undefined {
  if ((start[0] === 0xff && start[1] === 0xfe) || (start[0] !== 0 && start[1] === 0)) return 'utf-16le';
  if ((start[0] === 0xfe && start[1] === 0xff) || (start[0] === 0 && start[1] > 0)) return 'utf-16be';
  return undefined;
}

/** The input as one character a byte, with UTF-16 turned into UTF-8. */
async function* bytesOf(chunks: Chunks): AsyncGenerator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let first = true;
  for await (const chunk of chunks) {
    const utf16 = first ? utf16Of(chunk) : undefined;
    if (utf16) decoder = new TextDecoder(utf16);
    first = false;
    yield (decoder ? Buffer.from(decoder.decode(chunk, { stream: true })) : chunk).toString('latin1');
  }
}

function decode(line: string): string {
  const bytes = Buffer.from(line, 'latin1');
  return (isUtf8(bytes) ? bytes.toString() : line).replace(/^\ufeff|[\r\x1a]+$/g, '');
}

/** Each line comes as soon as it is whole, so that another program can hold a conversation with `cms`. */
export async function* scriptLines(chunks: Chunks): AsyncGenerator<string> {
  let rest = '';
  for await (const bytes of bytesOf(chunks)) {
    const lines = (rest + bytes).split(LINE_END);
    rest = lines.pop()!;
    yield* lines.map(decode);
  }
  if (rest !== '') yield decode(rest);
}
