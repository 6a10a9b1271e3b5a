/** A stream read in pieces of the reader's choosing. It takes no more from the stream than it must. */
export class Inbox {
  private readonly source: AsyncIterator<Buffer>;
  private rest: Buffer = Buffer.alloc(0);

  constructor(stream: AsyncIterable<Buffer>) {
    this.source = stream[Symbol.asyncIterator]();
  }

  /** Waits until there is something to read, or the stream ends. */
  async hasMore(): Promise<boolean> {
    while (this.rest.length === 0) {
      const next = await this.source.next();
      if (next.done) return false;
      this.rest = next.value;
    }
    return true;
  }

  /** Gives `length` bytes, or fewer at the end of the stream. */
  async read(length: number): Promise<Buffer> {
    const pieces: Buffer[] = [];
    for (let wanted = length; wanted > 0 && (await this.hasMore());) {
      const piece = this.rest.subarray(0, wanted);
      this.rest = this.rest.subarray(piece.length);
      wanted -= piece.length;
      pieces.push(piece);
    }
    return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
  }
}
