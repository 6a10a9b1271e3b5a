/** One source library, read and lined up with what an earlier conversion made of it. */
import type { GenerationNumber } from '../../model/generation-number.js';
import type { GitPath, ObjectId } from '../../model/git-names.js';
import type { Element, Generation } from '../../store/records.js';
import type { Note } from '../findings.js';
import type { VmsElement, VmsGeneration } from '../format/control-file.js';
import type { SetKind } from '../format/listing.js';
import type { OpenLibrary } from '../source/open-library.js';
import { Chronicle, trimsHistory } from './chronicle.js';
import type { Life } from './lives.js';
import type { CarriedGeneration, CarriedLibrary } from './memory.js';

export interface GenerationPlan {
  readonly element: ElementPlan;
  readonly source: VmsGeneration;
  /** Held from when it is stored until it is replayed. */
  content: ObjectId | undefined;
  /** Its id in the converted library, from an earlier conversion or once it is replayed. */
  id: number | undefined;
  merge: GenerationPlan | undefined;
  /** Its place among the steps of the replay, or -1. */
  step: number;
  /** The element's name and path when it was replayed, which are the ones in its commit. */
  placed: Place | undefined;
}

export interface Place {
  readonly name: string;
  readonly path: GitPath;
}

export interface ElementPlan {
  readonly library: LibraryPlan;
  readonly source: VmsElement;
  readonly life: Life;
  /** Those that are or will be in the converted library, each after its parent. */
  readonly generations: Map<GenerationNumber, GenerationPlan>;
  /** Carried earlier, and no longer in the source. */
  dropped: readonly CarriedGeneration[];
  /** Whether its delta file is missing or damaged, so that nothing new can be carried. */
  unreadable: boolean;
  /** Whether the converted library has changed it since the last conversion. */
  changedHere: boolean;
  /** The name that it has on OpenVMS at this point of the replay. */
  spelling: string;
  row: Element | undefined;
  place: Place | undefined;
  /** The generation replayed last, which is most often the next one's parent. */
  latest: Generation | undefined;
}

export class LibraryPlan {
  readonly chronicle: Chronicle;
  readonly elements: ElementPlan[];
  /** The first history record that no earlier conversion has carried. */
  readonly firstNew: number;
  /** Whether the history goes on from the last record carried. */
  readonly continues: boolean;
  /** Whether some transactions are in no history that was ever read. */
  gaps: boolean;
  /** The kinds of set for which a listing was given. */
  readonly listed = new Set<SetKind>();
  private readonly bySource = new Map<VmsElement | undefined, ElementPlan>();

  constructor(
    readonly source: OpenLibrary,
    readonly directory: string,
    readonly carried: CarriedLibrary | undefined,
    readonly note: Note,
  ) {
    const { history, control, origin } = source;
    const last = carried?.history ? indexOfLast(source, carried.history) : -1;
    this.continues = last >= 0;
    this.firstNew = carried?.history && last < 0 ? firstAfter(source, carried.history.wall) : last + 1;
    this.gaps = (carried ? carried.gaps || !this.continues : origin === undefined) || history.faults.length > 0;
    this.chronicle = new Chronicle(carried);
    if (!this.continues) this.chronicle.lives.forgetNames();
    for (let index = this.firstNew; index < history.length; index++) {
      const record = history.at(index);
      this.gaps ||= trimsHistory(record);
      this.chronicle.follow(record, index);
    }
    this.elements = this.chronicle.lives.match(control.elements).map((life) => this.planOf(life));
    this.chronicle.classes.bridgeGap();
    this.chronicle.groups.bridgeGap();
  }

  /** Nothing for an element that has been deleted. */
  elementOf(life: Life): ElementPlan | undefined {
    return this.bySource.get(life.element);
  }

  private planOf(life: Life): ElementPlan {
    const plan: ElementPlan = {
      library: this,
      source: life.element as VmsElement,
      life,
      generations: new Map(),
      dropped: [],
      unreadable: false,
      changedHere: false,
      spelling: life.firstSpelling,
      row: undefined,
      place: undefined,
      latest: undefined,
    };
    this.bySource.set(plan.source, plan);
    return plan;
  }
}

/** Where the last record carried is now: in its old place, or further up if the history has been trimmed. */
function indexOfLast({ history }: OpenLibrary, carried: NonNullable<CarriedLibrary['history']>): number {
  let index = Math.min(carried.length, history.length) - 1;
  while (index >= 0 && history.textAt(index) !== carried.last) index--;
  return index;
}

function firstAfter({ history }: OpenLibrary, wall: number): number {
  let index = 0;
  while (index < history.length && history.at(index).wall <= wall) index++;
  return index;
}
