import { descendsFrom, lineOf, ordinalOf, type GenerationNumber, type Line } from '../../model/generation-number.js';

/** An insertion or deletion by one generation. `within` is the block around it, or -1. */
export interface Block {
  readonly generation: GenerationNumber;
  readonly inserts: boolean;
  readonly within: number;
}

/** Receives a generation as ranges of its parent and new bytes, in order. */
export interface EditSink {
  copy(offset: number, length: number): void;
  insert(bytes: Buffer): void;
}

/** For each run of a weave, 1 if a generation has it. */
export type Selection = Uint8Array;

/**
 * Every record that an element ever had, laid out as in the file that users get, and cut into runs at the marks.
 * A generation is a choice of runs, so the work for it goes by the number of marks and not of lines.
 */
export class Weave {
  private readonly lines: Line[] = [];
  private readonly blockLines: Uint32Array;
  private readonly blockOrdinals: Uint32Array;

  constructor(
    private readonly body: Buffer,
    private readonly blocks: readonly Block[],
    private readonly runEnds: readonly number[],
    private readonly runBlocks: readonly number[],
  ) {
    const known = new Map<Line, number>();
    this.blockLines = new Uint32Array(blocks.length);
    this.blockOrdinals = new Uint32Array(blocks.length);
    blocks.forEach(({ generation }, index) => {
      const line = lineOf(generation);
      if (!known.has(line)) known.set(line, this.lines.push(line) - 1);
      this.blockLines[index] = known.get(line) as number;
      this.blockOrdinals[index] = ordinalOf(generation);
    });
  }

  /** A run is in a generation when every insertion around it is on its line of descent, and no deletion is. */
  select(generation: GenerationNumber): Selection {
    const { blocks, runBlocks, blockLines, blockOrdinals } = this;
    const reach = this.lines.map((line) => reachOn(line, generation));
    const shown = new Uint8Array(blocks.length + 1);
    shown[0] = 1;
    for (let index = 0; index < blocks.length; index++) {
      const applies = blockOrdinals[index] <= reach[blockLines[index]];
      if (applies === blocks[index].inserts) shown[index + 1] = shown[blocks[index].within + 1];
    }
    const selection = new Uint8Array(runBlocks.length);
    for (let run = 0; run < selection.length; run++) selection[run] = shown[runBlocks[run] + 1];
    return selection;
  }

  /** Room for any generation, to give to `bytesOf` again and again. */
  scratch(): Buffer {
    return Buffer.allocUnsafe(this.runEnds.at(-1) ?? 0);
  }

  /** With a scratch buffer, the bytes last only until that is used again. */
  bytesOf(selection: Selection, scratch?: Buffer): Buffer {
    const { body, runEnds } = this;
    let size = 0;
    for (let run = 0; run < selection.length; run++) if (selection[run]) size += runEnds[run] - this.startOf(run);
    const bytes = scratch && size <= scratch.length ? scratch.subarray(0, size) : Buffer.allocUnsafe(size);
    for (let run = 0, at = 0; run < selection.length; run++) {
      if (!selection[run]) continue;
      const start = this.startOf(run);
      while (selection[run + 1]) run++;
      at += body.copy(bytes, at, start, runEnds[run]);
    }
    return bytes;
  }

  /** Tells how to make one generation from another, straight from the marks. */
  edits(from: Selection, to: Selection, sink: EditSink): void {
    let offset = 0;
    let shared = 0;
    for (let run = 0; run < to.length; run++) {
      const length = this.runEnds[run] - this.startOf(run);
      if (from[run] !== to[run]) {
        if (shared) sink.copy(offset - shared, shared);
        shared = 0;
        if (to[run]) sink.insert(this.body.subarray(this.startOf(run), this.runEnds[run]));
      } else if (to[run]) {
        shared += length;
      }
      if (from[run]) offset += length;
    }
    if (shared) sink.copy(offset - shared, shared);
  }

  private startOf(run: number): number {
    return run ? this.runEnds[run - 1] : 0;
  }
}

/** How far a generation's descent runs along a line: for 25B2, 25 on the main line, 2 on 25B, and 0 on the rest. */
function reachOn(line: Line, generation: GenerationNumber): number {
  return descendsFrom(generation, `${line}1` as GenerationNumber) ? parseInt(generation.slice(line.length), 10) : 0;
}
