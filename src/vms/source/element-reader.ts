import type { VmsElement, VmsGeneration } from '../format/control-file.js';
import { readDeltaFile } from '../format/delta-file.js';
import type { Layout } from '../format/record-layout.js';
import type { Weave } from '../format/weave.js';
import { fileKey, type LibraryFiles } from './discover.js';
import type { SourceFile } from './source-file.js';

/** The generations of one element, from its delta file. */
export class ElementReader {
  private readonly weaves = new Map<Layout, Weave>();

  private constructor(
    file: SourceFile,
    readonly bytes: Buffer,
    element: VmsElement,
  ) {
    for (const layout of new Set(element.generations.map(({ format }) => format.layout))) {
      this.weaves.set(layout, readDeltaFile(file.label, bytes, element.checksum, layout));
    }
  }

  /** Reads and checks the whole file. Of several with the element's name, the checksum picks one. None is undefined. */
  static open(files: LibraryFiles, element: VmsElement): ElementReader | undefined {
    if (element.fault) throw element.fault;
    const faults: unknown[] = [];
    for (const file of files.deltas.get(fileKey(element.name)) ?? []) {
      try {
        return new ElementReader(file, file.read(), element);
      } catch (error) {
        faults.push(error);
      }
    }
    if (faults.length) throw faults[0];
    return undefined;
  }

  weaveOf(generation: VmsGeneration): Weave {
    return this.weaves.get(generation.format.layout) as Weave;
  }

  bytesOf(generation: VmsGeneration): Buffer {
    const weave = this.weaveOf(generation);
    return weave.bytesOf(weave.select(generation.number));
  }
}
