/** Replays the timeline into the library. */
import { setFlagsFromString } from 'node:v8';
import { deleteElement } from '../../engine/core/elements.js';
import { addGeneration, deleteGenerations } from '../../engine/core/generations.js';
import { publish } from '../../engine/core/publish.js';
import type { Stamp } from '../../engine/core/transaction.js';
import { variantOf } from '../../model/generation-number.js';
import type { UserName } from '../../model/names.js';
import { Pace } from '../pace.js';
import type { ElementPlan, GenerationPlan, LibraryPlan } from '../plan/library-plan.js';
import type { Act, CarriedElement } from '../plan/memory.js';
import { parentOf, type Step } from '../plan/timeline.js';
import type { ClassReplay } from './classes.js';
import type { Conversion } from './conversion.js';
import { Placement } from './placement.js';

/** For a change that the control file shows and no history record explains. */
export function unknownAct({ source }: LibraryPlan): Act {
  return { user: 'UNKNOWN' as UserName, wall: source.control.lastTransaction, remark: '' };
}

const MANY_STEPS = 150_000;

/**
 * On a machine with much memory V8 lets garbage grow to several times the plan. This comes after the contents are
 * stored, since their short-lived buffers would then cause one full collection after another.
 */
function collectGarbageSooner(): void {
  setFlagsFromString('--heap-growing-percent=25');
}

export class StepReplay {
  private readonly placement: Placement;
  /** The commit in the making: its elements, and its last generation. */
  private readonly grouped = new Set<ElementPlan>();
  private last: GenerationPlan | undefined;

  constructor(
    private readonly conversion: Conversion,
    private readonly libraries: readonly LibraryPlan[],
    private readonly classes: ClassReplay,
  ) {
    this.placement = new Placement(conversion, libraries);
  }

  run(steps: readonly Step[]): void {
    const { conversion, placement, libraries } = this;
    const records = libraries.reduce((sum, { source }) => sum + source.history.length, 0);
    if (Math.max(steps.length, records) > MANY_STEPS) collectGarbageSooner();
    for (const library of libraries) this.removeWhatIsGone(library);
    const unexplained = (library: LibraryPlan): Stamp => conversion.stampOf(unknownAct(library));
    placement.bridgeGap(unexplained);
    const pace = new Pace('Replaying history', steps.length, conversion.options);
    for (const [index, step] of steps.entries()) {
      if (step.kind === 'remark') this.changeRemark(step.generation);
      else if (step.kind !== 'generation' || !this.joinsCommit(step.generation)) this.endCommit(index);
      if (step.kind === 'generation') this.add(step.generation);
      else if (step.kind === 'rename') placement.rename(step.element, step.spelling, conversion.stampOf(step.act));
      else if (step.kind === 'delete') this.delete(step.carried, conversion.stampOf(step.act));
      pace.advance();
    }
    this.endCommit(Infinity);
    placement.settle(unexplained);
  }

  /** First, so that their numbers and names are free for what took their place. */
  private removeWhatIsGone(library: LibraryPlan): void {
    const { conversion } = this;
    const { tx } = conversion;
    for (const { dropped, row, life } of library.elements) {
      if (!row || dropped.length === 0) continue;
      const rows = dropped.map(([, , , id]) => tx.tables.generations.need(id));
      deleteGenerations(tx, row, rows, conversion.stampOf(life.pruned ?? unknownAct(library)));
    }
    for (const { carried, element, deleted } of library.chronicle.lives.all) {
      if (carried && !element && !deleted) this.delete(carried, conversion.stampOf(unknownAct(library)));
    }
  }

  private delete({ target }: CarriedElement, stamp: Stamp): void {
    const { tx } = this.conversion;
    const row = target && tx.tables.elements.need(target.id);
    if (row && !row.deleted) deleteElement(tx, row, stamp);
  }

  /** One user, one remark, one branch, distinct elements, and each within the window of the last. */
  private joinsCommit({ source, element }: GenerationPlan): boolean {
    const last = this.last?.source;
    const window = this.conversion.reading.window * 1000;
    if (!last || last.user !== source.user || last.remark !== source.remark || this.grouped.has(element)) return false;
    return (
      window > 0 && Math.abs(source.wall - last.wall) <= window && variantOf(last.number) === variantOf(source.number)
    );
  }

  private endCommit(nextStep: number): void {
    publish(this.conversion.tx);
    this.grouped.clear();
    this.last = undefined;
    this.classes.replayBefore(nextStep);
  }

  private add(generation: GenerationPlan): void {
    const { tx } = this.conversion;
    const { element, source, content } = generation;
    const row = element.row ?? this.placement.create(element);
    const parentId = parentOf(generation)?.id;
    const cached = element.latest?.id === parentId ? element.latest : undefined;
    element.latest = addGeneration(tx, row, {
      number: source.number,
      parent: parentId === undefined ? undefined : (cached ?? tx.tables.generations.need(parentId)),
      stamp: this.conversion.stampOf(source),
      content: content as NonNullable<typeof content>,
      path: element.place?.path,
      merged: generation.merge?.id,
      review: null,
    });
    generation.id = element.latest.id;
    generation.placed = element.place;
    generation.content = undefined;
    this.grouped.add(element);
    this.last = generation;
  }

  private changeRemark({ id, source, element, step }: GenerationPlan): void {
    const { generations } = this.conversion.tx.tables;
    if (id === undefined || step >= 0) return;
    generations.put({ ...generations.need(id), remark: this.conversion.decode(source.remark) });
    element.latest = undefined;
  }
}
