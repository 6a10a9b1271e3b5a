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

  /**
   * Once the history is read, joins each element of the control file to its life, and gives those lives. The name
   * decides, unless records are missing: then an element that was carried before is known by its generations.
   */
  match(elements: readonly VmsElement[]): Life[] {
    const matched = elements.map((element) => {
      let life = this.find(element.name);
      if (!life || !mayBe(life.carried, element)) life = this.begin(element.spelling);
      life.element = element;
      return life;
    });
    const strays = new Map<string, Life[]>();
    for (const life of this.all.filter(({ carried, element, deleted }) => carried && !element && !deleted)) {
      for (const mark of carriedMarks(life.carried)) if (!strays.get(mark)?.push(life)) strays.set(mark, [life]);
    }
    for (const life of strays.size > 0 ? matched.filter(({ carried, created }) => !carried && !created) : []) {
      const element = life.element as VmsElement;
      const likely = marksOf(element)
        .flatMap((mark) => strays.get(mark) ?? [])
        .filter((each) => !each.element);
      const stray = likely.find(({ carried }) => carried?.checksum === element.checksum) ?? likely[0];
      if (!stray) continue;
      stray.element = element;
      life.carried = stray.carried;
    }
    return matched;
  }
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
