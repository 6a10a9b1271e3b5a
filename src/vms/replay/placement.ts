/** Gives elements their names and paths, as they are created and renamed. */
import { tipOf } from '../../engine/core/descent.js';
import { pathOf } from '../../engine/core/changesets.js';
import { nameForPath } from '../../engine/core/element-naming.js';
import { addElement, elementNamed, renameElement } from '../../engine/core/elements.js';
import { elementsInTheWay } from '../../engine/core/holdings.js';
import type { Stamp } from '../../engine/core/transaction.js';
import { escapePath, fileNameOf, pathFromText, textOf, type GitPath } from '../../model/git-names.js';
import { foldElementName, isLegalElementName, type ElementName } from '../../model/names.js';
import type { Element } from '../../store/records.js';
import type { ElementPlan, LibraryPlan } from '../plan/library-plan.js';
import { inCase } from '../source/directories.js';
import { unescapeName } from '../source/discover.js';
import { bothChanged } from './conflicts.js';
import type { Conversion } from './conversion.js';

export class Placement {
  /** By id, the elements that this conversion may move. */
  private readonly own = new Map<number, ElementPlan>();
  /** The ids of those that it is to delete. */
  private readonly doomed = new Set<number | undefined>();
  /** Those that it has created or moved. */
  private readonly touched = new Set<ElementPlan>();

  constructor(
    private readonly conversion: Conversion,
    private readonly libraries: readonly LibraryPlan[],
  ) {
    for (const element of libraries.flatMap(({ elements }) => elements)) {
      if (element.row && !element.changedHere) this.own.set(element.row.id, element);
    }
    for (const { carried, element } of libraries.flatMap(({ chronicle }) => chronicle.lives.all)) {
      if (!element) this.doomed.add(carried?.target?.id);
    }
  }

  create(element: ElementPlan): Element {
    const { tx } = this.conversion;
    const { name, path } = this.freePlace(element);
    const binary = element.source.generations[0].format.layout !== 'lines';
    element.row = addElement(tx, name, this.conversion.decode(element.source.remark), { binary });
    element.place = { name, path };
    this.own.set(element.row.id, element);
    this.touched.add(element);
    return element.row;
  }

  /** One that has no generation yet only notes the name that it will be created with. */
  rename(element: ElementPlan, spelling: string, stamp: Stamp): void {
    element.spelling = spelling;
    if (!element.row || element.changedHere) return;
    const { name, path } = this.freePlace(element);
    this.touched.add(element);
    if (name === element.place?.name && path === element.place.path) return;
    element.row = renameElement(this.conversion.tx, element.row, { name, fileName: fileNameOf(path) }, stamp);
    element.place = { name, path };
    element.latest = undefined;
  }

  /** Makes the renames that fell into a gap between the history carried before and the history now. */
  bridgeGap(stampFor: (library: LibraryPlan) => Stamp): void {
    const gapped = this.libraries.filter(({ carried, continues }) => carried?.history && !continues);
    const renamed = gapped
      .flatMap(({ elements }) => elements)
      .filter(({ row, life, spelling }) => row && foldElementName(spelling) !== life.carried?.name);
    this.moveAll(renamed, stampFor);
  }

  /** Brings every element to its name in the control file, which it may lack where the history has gaps. */
  settle(stampFor: (library: LibraryPlan) => Stamp): void {
    const elements = this.libraries.flatMap((library) => library.elements).filter(({ row }) => row);
    const moved = elements.filter((each) => this.touched.has(each) || each.source.name !== each.life.carried?.name);
    for (const element of moved) element.spelling = element.source.spelling;
    this.moveAll(moved, stampFor);
    for (const element of moved) this.noteChanges(element);
  }

  /** The first round moves those aside whose names are taken, as in a swap. */
  private moveAll(elements: readonly ElementPlan[], stampFor: (library: LibraryPlan) => Stamp): void {
    for (const element of [...elements, ...elements]) {
      if (element.place?.path === escapePath(this.plainPath(element))) continue;
      this.rename(element, element.spelling, stampFor(element.library));
    }
  }

  private noteChanges(element: ElementPlan): void {
    const { library, source, place } = element;
    if (place && place.path !== this.plainPath(element)) {
      library.note('changed-name', source.name, `Git cannot have its plain path, so it is at ${textOf(place.path)}`);
    } else if (place && place.name !== source.name) {
      library.note('qualified-name', source.name, `at ${textOf(place.path)}, it has the CMS name ${place.name}`);
    }
  }

  private plainPath({ library, spelling }: ElementPlan): GitPath {
    const file = unescapeName(spelling)
      .replace(/(?<=.)\.$/, '')
      .replace(/[\x00-\x1f/]/g, '_');
    const name = inCase(file, this.conversion.reading.case);
    return pathFromText(library.directory ? `${library.directory}/${name}` : name);
  }

  private freePlace(element: ElementPlan): { name: ElementName; path: GitPath } {
    const { tx } = this.conversion;
    const id = element.row?.id;
    const wanted = escapePath(this.plainPath(element));
    const whereIs = (other: number): GitPath | null => this.own.get(other)?.place?.path ?? pathOf(tipOf(tx, other));
    let path = wanted;
    for (let count = 1; ; count++) {
      const others = elementsInTheWay(tx, id ?? 0, path, whereIs);
      if (others.length === 0) break;
      if (others.some((other) => !this.own.has(other) && !this.doomed.has(other)))
        throw bothChanged([`element ${element.source.name}`]);
      path = `${wanted}~${count}` as GitPath;
    }
    const name = foldElementName(element.spelling);
    const isFree =
      isLegalElementName(name, tx.attributes.extendedFilenames) && (elementNamed(tx, name)?.id ?? id) === id;
    return { name: isFree ? name : nameForPath(tx, path, id), path };
  }
}
