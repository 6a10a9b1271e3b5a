/** A file's bytes that may be too many to hold at once. `chunks` can be called again, and starts over. */
export interface LargeContent {
  readonly size: number;
  chunks(): Iterable<Buffer>;
}

export type Content = Buffer | LargeContent;

export function sizeOf(content: Content): number {
  return Buffer.isBuffer(content) ? content.length : content.size;
}

export function chunksOf(content: Content): Iterable<Buffer> {
  return Buffer.isBuffer(content) ? [content] : content.chunks();
}

export function bufferOf(content: Content): Buffer {
  return Buffer.isBuffer(content) ? content : Buffer.concat([...content.chunks()]);
}
