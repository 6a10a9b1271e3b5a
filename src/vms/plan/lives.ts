import type { GenerationNumber } from '../../model/generation-number.js';
import { foldElementName, type ElementName } from '../../model/names.js';
import type { VmsElement } from '../format/control-file.js';
import type { Act, CarriedElement } from './memory.js';

export interface Hold extends Act {
  readonly generation: GenerationNumber;
  readonly merge: GenerationNumber | undefined;
  readonly concurrent: boolean;
}

/** One element as the history sees it, from its creation through its renames. Names get reused, and lives do not. */
export interface Life {
  /** Its name when the history first speaks of it. */
  readonly firstSpelling: string;
  name: ElementName;
  /** What an earlier conversion made of it. */
  carried: CarriedElement | undefined;
  /** What it is in the control file; nothing if it has been deleted. */
  element: VmsElement | undefined;
  /** Whether the history has its creation, and its deletion. */
  created: boolean;
  deleted: boolean;
  /** The same element after a gap in the history. */
  continuedBy?: Life;
  /** The last DELETE GENERATION. */
  pruned?: Act;
  holds: Hold[];
}

export class Lives {
  readonly all: Life[] = [];
  private readonly current = new Map<ElementName, Life>();

  /** A new life, which takes the name from any that had it. */
  begin(spelling: string): Life {
    const life: Life = {
      firstSpelling: spelling,
      name: foldElementName(spelling),
      carried: undefined,
      element: undefined,
      created: false,
      deleted: false,
      holds: [],
    };
    this.all.push(life);
    this.current.set(life.name, life);
    return life;
  }

  find(spelling: string): Life | undefined {
    return this.current.get(spelling as ElementName) ?? this.current.get(foldElementName(spelling));
  }

  /** An unknown name is that of an element whose creation has been trimmed from the history. */
  named(spelling: string): Life {
    return this.find(spelling) ?? this.begin(spelling);
  }

  rename(life: Life, spelling: string): void {
    this.current.delete(life.name);
    life.name = foldElementName(spelling);
    this.current.set(life.name, life);
  }

  end(life: Life): void {
    this.current.delete(life.name);
    life.deleted = true;
  }

  /** After a gap in the history, any name may be another element's. */
  forgetNames(): void {
    this.current.clear();
  }

  /**
   * Once the history is read, joins each element of the control file to its life, and gives those lives. The name
   * decides, unless records are missing: then an element that was carried before is known by its generations, and
   * its life before the gap is continued by the one after.
   */
  match(elements: readonly VmsElement[]): Life[] {
    const matched = elements.map((element) => {
      let life = this.find(element.name);
      if (!life || !mayBe(life.carried, element)) life = this.begin(element.spelling);
      life.element = element;
      return life;
    });
    const strays = this.all.filter(({ carried, element, deleted }) => carried && !element && !deleted);
    if (strays.length === 0) return matched;
    const byName = new Map(strays.map((stray) => [stray.name, stray]));
    for (const life of matched) {
      const stray = byName.get(life.name);
      if (stray && !life.carried && mayBe(stray.carried, life.element as VmsElement)) join(stray, life);
    }
    const byMark = new Map<string, Life[]>();
    for (const stray of strays.filter(({ element }) => !element)) {
      for (const mark of carriedMarks(stray.carried)) if (!byMark.get(mark)?.push(stray)) byMark.set(mark, [stray]);
    }
    for (const life of matched.filter(({ carried }) => !carried)) {
      const element = life.element as VmsElement;
      const likely = marksOf(element)
        .flatMap((mark) => byMark.get(mark) ?? [])
        .filter((each) => !each.element);
      const stray = likely.find(({ carried }) => carried?.checksum === element.checksum) ?? likely[0];
      if (stray) join(stray, life);
    }
    return matched;
  }
}

function join(earlier: Life, later: Life): void {
  earlier.element = later.element;
  earlier.continuedBy = later;
  later.carried = earlier.carried;
  later.holds.unshift(...earlier.holds);
}

function mayBe(carried: CarriedElement | undefined, element: VmsElement): boolean {
  if (!carried?.target || element.fault) return true;
  const marks = new Set(carriedMarks(carried));
  return marksOf(element).some((mark) => marks.has(mark));
}

/** What an element can be known by under any name: the number, user and time of each generation. */
function marksOf({ generations }: VmsElement): string[] {
  return generations.map(({ number, user, wall }) => `${number} ${user} ${wall}`);
}

function carriedMarks(carried: CarriedElement | undefined): string[] {
  return (carried?.generations ?? []).map(([number, user, wall]) => `${number} ${user} ${wall}`);
}
