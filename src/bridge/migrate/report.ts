/** The record of a migration, for whoever must be convinced that nothing was lost. */
import { createHash } from 'node:crypto';
import { HEADS, TAGS, textOf, type RefName } from '../../model/git-names.js';
import type { Finding } from '../../vms/findings.js';
import { formatChecksum } from '../../vms/format/delta-file.js';
import type { Reading } from '../../vms/options.js';
import type { ElementPlan, LibraryPlan } from '../../vms/plan/library-plan.js';
import { isSet } from '../../vms/plan/sets.js';
import type { Replayed } from '../../vms/replay/replay.js';
import type { SourceFile } from '../../vms/source/source-file.js';
import { tagOf, type Verification } from './verify.js';

export interface ReportedFile {
  readonly file: string;
  readonly bytes: number;
  readonly sha256: string;
}

export interface ReportedGeneration {
  readonly generation: string;
  readonly user: string;
  /** As the OpenVMS clock showed it, with no zone. */
  readonly time: string;
  /** Null unless Git gave it back byte for byte. */
  readonly commit: string | null;
  readonly path: string | null;
  readonly blob: string | null;
}

export interface ReportedElement {
  readonly name: string;
  /** Null if it was left out. */
  readonly path: string | null;
  /** CMS's own checksum of the delta file, which the file matched unless the element was left out. */
  readonly checksum: string;
  /** Of the delta file. */
  readonly sha256: string | null;
  readonly generations: readonly ReportedGeneration[];
}

export interface ReportedLibrary {
  readonly source: string;
  readonly directory: string;
  readonly control: ReportedFile;
  readonly history: ReportedFile | null;
  readonly elements: readonly ReportedElement[];
  /** Git has nothing like groups, so this is their only record. */
  readonly groups: readonly { readonly name: string; readonly remark: string; readonly members: readonly string[] }[];
}

type Tally = Readonly<Record<'inSource' | 'migrated' | 'verified', number>>;

export interface MigrationReport {
  readonly tool: string;
  readonly date: string;
  readonly target: string;
  readonly dryRun: boolean;
  readonly options: Reading & { readonly authors: string | null; readonly listings: readonly string[] };
  readonly verified: boolean;
  /** Every difference between Git and the source. */
  readonly failures: readonly string[];
  readonly counts: Readonly<Record<'elements' | 'generations' | 'classes', Tally>> &
    Readonly<Record<'groups' | 'historyRecords' | 'commits' | 'branches' | 'tags' | 'bytesCompared', number>>;
  /** Each thing that was not carried over as it was, with why. */
  readonly findings: readonly Finding[];
  readonly refs: Readonly<Record<string, string>>;
  readonly classes: readonly { name: string; tag: string | null; files: number; verified: boolean }[];
  readonly libraries: readonly ReportedLibrary[];
}

export function reportOf(
  heading: Pick<MigrationReport, 'target' | 'dryRun' | 'options'>,
  replayed: Replayed,
  verification: Verification,
): MigrationReport {
  const { failures, verifiedClasses } = verification;
  const libraries = replayed.libraries.map((library) => libraryEntry(library, replayed, verification));
  const elements = replayed.libraries.flatMap((library) => library.elements);
  const migrated = elements.filter(({ row }) => row);
  const sum = (count: (element: ElementPlan) => number): number => elements.reduce((all, each) => all + count(each), 0);
  const isWhole = ({ generations }: ElementPlan): boolean =>
    [...generations.values()].every((each) => verification.verified.has(each));
  const refs = [...verification.refs].map(([name, id]) => [textOf(name as RefName), id]);
  const classes = replayed.classes.map((plan) => ({
    name: plan.name,
    tag: plan.members.length > 0 ? textOf(tagOf(plan) as RefName) : null,
    files: plan.members.length,
    verified: verifiedClasses.has(plan),
  }));
  return {
    tool: `git-remote-cms ${PACKAGE_VERSION}`,
    date: new Date().toISOString(),
    ...heading,
    verified: failures.length === 0,
    failures,
    counts: {
      elements: { inSource: elements.length, migrated: migrated.length, verified: migrated.filter(isWhole).length },
      generations: {
        inSource: sum(({ source }) => source.generations.length),
        migrated: sum(({ generations }) => generations.size),
        verified: verification.verified.size,
      },
      classes: {
        inSource: classes.length,
        migrated: classes.filter(({ tag }) => tag).length,
        verified: verifiedClasses.size,
      },
      groups: new Set(libraries.flatMap(({ groups }) => groups.map(({ name }) => name))).size,
      historyRecords: replayed.historyRecords,
      commits: verification.commits,
      branches: refs.filter(([name]) => name.startsWith(HEADS)).length,
      tags: refs.filter(([name]) => name.startsWith(TAGS)).length,
      bytesCompared: verification.bytes,
    },
    findings: replayed.findings,
    refs: Object.fromEntries(refs),
    classes,
    libraries,
  };
}

function fileEntry(file: SourceFile): ReportedFile {
  return { file: file.label, bytes: file.size, sha256: createHash('sha256').update(file.read()).digest('hex') };
}

function libraryEntry(library: LibraryPlan, { decode }: Replayed, verification: Verification): ReportedLibrary {
  const { source, directory, chronicle } = library;
  const groups = chronicle.groups.all.map(({ name, remark, members }) => {
    const names = [...members.keys()].map((each) =>
      isSet(each) ? chronicle.groups.has(each) && each.name : each.element?.name,
    );
    return { name, remark: decode(remark), members: names.filter((each) => typeof each === 'string').sort() };
  });
  return {
    source: source.files.label,
    directory,
    control: fileEntry(source.files.control),
    history: source.files.history && source.history.length > 0 ? fileEntry(source.files.history) : null,
    elements: library.elements.map((element) => elementEntry(element, verification)),
    groups: groups.sort((a, b) => (a.name < b.name ? -1 : 1)),
  };
}

function elementEntry(element: ElementPlan, { verified, digests }: Verification): ReportedElement {
  const { source, place, generations } = element;
  return {
    name: source.name,
    path: place ? textOf(place.path) : null,
    checksum: formatChecksum(source.checksum),
    sha256: digests.get(element) ?? null,
    generations: source.generations.map(({ number, user, wall }) => {
      const plan = generations.get(number);
      const { commit = null, blob = null } = (plan && verified.get(plan)) ?? {};
      const path = plan?.placed ? textOf(plan.placed.path) : null;
      return { generation: number, user, time: new Date(wall).toISOString().slice(0, -2), commit, path, blob };
    }),
  };
}
