/** Stores what each generation contains, one element at a time, and finds which generations are new. */
import { lineOf, MAIN_LINE } from '../../model/generation-number.js';
import type { ObjectId } from '../../model/git-names.js';
import { CmsError } from '../../model/message.js';
import type { Contents } from '../../store/contents.js';
import { DeltaWriter } from '../../store/delta.js';
import type { VmsGeneration } from '../format/control-file.js';
import type { Selection } from '../format/weave.js';
import { Pace } from '../pace.js';
import type { ElementPlan, GenerationPlan, LibraryPlan } from '../plan/library-plan.js';
import type { CarriedGeneration } from '../plan/memory.js';
import { parentOf } from '../plan/timeline.js';
import { ElementReader } from '../source/element-reader.js';
import { skippable } from '../source/open-library.js';
import type { Conversion } from './conversion.js';

export function storeContents(conversion: Conversion, libraries: readonly LibraryPlan[]): void {
  const elements = libraries.flatMap((library) => library.elements);
  const total = elements.reduce((sum, { source }) => sum + source.generations.length, 0);
  const pace = new Pace('Reading generations', total, conversion.options);
  for (const element of elements) {
    const unchanged = isUnchanged(element);
    const reader = unchanged ? undefined : openElement(conversion, element);
    element.unreadable = !unchanged && !reader;
    const stored = reader && storeGenerations(conversion.tx.store.contents, reader, element.source.generations);
    const carried = new Map(element.life.carried?.generations.map((each) => [each[0], each]));
    for (const source of element.source.generations) {
      const generation = planOf(element, source, stored?.get(source)?.id);
      const earlier = carried.get(source.number);
      if (earlier && isSame(conversion, generation, earlier) && carried.delete(source.number))
        generation.id = earlier[3];
      if (reader || generation.id !== undefined) element.generations.set(source.number, generation);
      pace.advance();
    }
    if (reader) element.dropped = [...carried.values()];
  }
}

function planOf(element: ElementPlan, source: VmsGeneration, content: ObjectId | undefined): GenerationPlan {
  return { element, source, content, id: undefined, merge: undefined, step: -1, placed: undefined };
}

function sameRecord(source: VmsGeneration, [number, user, wall]: CarriedGeneration): boolean {
  return source.number === number && source.user === user && source.wall === wall;
}

function isUnchanged({ source, life: { carried } }: ElementPlan): boolean {
  if (!carried?.target || carried.checksum !== source.checksum) return false;
  if (carried.generations.length !== source.generations.length) return false;
  return source.generations.every((generation, index) => sameRecord(generation, carried.generations[index]));
}

/** A number can be deleted and made again, so it is not enough. What descends from a new generation is new too. */
function isSame({ tx }: Conversion, generation: GenerationPlan, earlier: CarriedGeneration): boolean {
  const { source, content } = generation;
  if (!sameRecord(source, earlier) || (source.parent && parentOf(generation)?.id === undefined)) return false;
  return content === undefined || tx.tables.generations.need(earlier[3]).content === content;
}

function openElement({ options }: Conversion, { library, source, life }: ElementPlan): ElementReader | undefined {
  const count = source.generations.length;
  const all = ['its generations are', 'its only generation is'][count] ?? `its ${count} generations are`;
  const loss = `${life.carried?.target ? 'its newer generations are' : all} left out`;
  try {
    const reader = ElementReader.open(library.source.files, source);
    const remedy = 'if the file still exists on OpenVMS, copy it into the CMS$000 folder and convert again';
    if (!reader) library.note('missing-file', source.name, `the element's delta file is missing, so ${loss}`, remedy);
    return reader;
  } catch (error) {
    if (!(error instanceof CmsError)) throw error;
    if (!options.skipDamaged) throw skippable(error);
    library.note('damaged', source.name, `${loss}: ${error.message}`);
    return undefined;
  }
}

/**
 * Stores an element's generations. The main line's newest goes in whole, since every checkout reads it, and each
 * earlier one as a delta from the next. A variant is a delta from its parent.
 */
function storeGenerations(
  contents: Contents,
  reader: ElementReader,
  generations: readonly VmsGeneration[],
): Map<VmsGeneration, { id: ObjectId; size: number }> {
  const stored = new Map<VmsGeneration, { id: ObjectId; size: number }>();
  const isMain = ({ number }: VmsGeneration): boolean => lineOf(number) === MAIN_LINE;
  let scratch: Buffer | undefined;
  let previous: { generation: VmsGeneration; selection: Selection } | undefined;
  for (const generation of [...generations.filter(isMain).reverse(), ...generations.filter((each) => !isMain(each))]) {
    const like = isMain(generation) ? previous?.generation : generation.parent;
    const weave = reader.weaveOf(generation);
    const selection = weave.select(generation.number);
    const bytes = weave.bytesOf(selection, (scratch ??= weave.scratch()));
    const base = like && stored.get(like);
    let delta: Buffer | undefined;
    if (like && base && reader.weaveOf(like) === weave) {
      const writer = new DeltaWriter(base.size, bytes.length);
      weave.edits(previous?.generation === like ? previous.selection : weave.select(like.number), selection, writer);
      delta = writer.finish();
    }
    stored.set(generation, { id: contents.put(bytes, { base: base?.id, delta }), size: bytes.length });
    previous = { generation, selection };
  }
  return stored;
}
