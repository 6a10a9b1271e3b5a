/** A whole conversion, or catching up, within one transaction. */
import { log } from '../../engine/core/history.js';
import type { Transaction } from '../../engine/core/transaction.js';
import { CmsError } from '../../model/message.js';
import { isLegalElementName } from '../../model/names.js';
import { messageFor, type Finding, type Note } from '../findings.js';
import type { Decoder } from '../format/encoding.js';
import type { Inputs } from '../inputs.js';
import { readingOf, type ConversionOptions, type Reading } from '../options.js';
import { applyListing } from '../plan/apply-listings.js';
import { LibraryPlan } from '../plan/library-plan.js';
import type { Memory } from '../plan/memory.js';
import { checkIsNewerCopy, pairLibraries } from '../plan/pairing.js';
import { timelineOf } from '../plan/timeline.js';
import { directoriesOf } from '../source/directories.js';
import { skippable } from '../source/open-library.js';
import { usersOf } from '../users.js';
import { ClassReplay, type ClassPlan } from './classes.js';
import { checkForConflicts } from './conflicts.js';
import { storeContents } from './contents.js';
import { Conversion } from './conversion.js';
import { groupLedger, replayGroups } from './groups.js';
import { copyHistory } from './history.js';
import { noteDate, noteLibrary, noteSteps } from './notes.js';
import { carriedFrom, recall, remember } from './remembering.js';
import { replayReservations } from './reservations.js';
import { StepReplay } from './steps.js';

export interface Replayed {
  readonly reading: Reading;
  /** For the remarks in the plans. */
  readonly decode: Decoder;
  readonly libraries: readonly LibraryPlan[];
  readonly classes: readonly ClassPlan[];
  readonly findings: readonly Finding[];
  readonly commits: number;
  readonly historyRecords: number;
  /** Whether the sources had anything that the library lacked. */
  readonly changed: boolean;
}

export function replay(tx: Transaction, inputs: Inputs, options: ConversionOptions): Replayed {
  const memory = recall(tx);
  const reading = readingOf(options, memory?.reading);
  checkCanCatchUp(tx, memory, reading);
  for (const [user, { name, email, zone = null }] of inputs.authors ?? []) {
    const author = { user, name, email, zone };
    if (JSON.stringify(tx.tables.authors.get(user)) !== JSON.stringify(author)) tx.tables.authors.put(author);
  }
  const conversion = new Conversion(tx, reading, options);
  const findings: Finding[] = [];
  const libraries = planLibraries(conversion, inputs, memory, findings);
  const resting = memory?.libraries.filter((each) => !libraries.some(({ carried }) => carried === each)) ?? [];
  const firstCommit = tx.tables.changesets.lastId();

  storeContents(conversion, libraries);
  checkForConflicts(tx, libraries);
  setAttributes(conversion, libraries, !memory);
  const steps = timelineOf(libraries, conversion.clock);
  const classes = new ClassReplay(conversion, libraries, steps, resting, memory?.classes ?? {});
  const groups = groupLedger(tx, memory?.groups ?? {});
  new StepReplay(conversion, libraries, classes).run(steps);
  replayGroups(conversion, libraries, resting, groups);
  for (const library of libraries) replayReservations(conversion, library);
  const historyRecords = copyHistory(conversion, libraries);

  noteSteps(conversion, steps);
  for (const { name, parts, act, members } of classes.plans) {
    if (members.length > 0) noteDate(conversion, parts[0].library, () => `class ${name}`, act);
  }
  for (const library of libraries) noteLibrary(conversion, library);
  const unmapped = inputs.authors && [...usersOf(steps, classes.plans)].filter((user) => !tx.tables.authors.get(user));
  for (const user of unmapped ?? []) {
    noteInto(findings, '', options)('unmapped-user', user, 'the author map has no line for this user');
  }

  const carried = [...resting, ...libraries.map(carriedFrom)].sort((a, b) => (a.directory < b.directory ? -1 : 1));
  const digests = (ledger: typeof groups): Record<string, string> => Object.fromEntries([...ledger.digests].sort());
  const now = { reading, libraries: carried, classes: digests(classes.ledger), groups: digests(groups) };
  const changed = remember(tx, now, memory);
  if (changed)
    log(tx, tx.stamp(''), 'CONVERT LIBRARY', inputs.libraries.map(({ files }) => files.label).join(','), true);
  const commits = tx.tables.changesets.lastId() - firstCommit;
  const decode = (remark: string): string => conversion.decode(remark);
  return { reading, decode, libraries, classes: classes.plans, findings, commits, historyRecords, changed };
}

function checkCanCatchUp({ tables, store }: Transaction, memory: Memory | undefined, reading: Reading): void {
  if (!memory && (tables.elements.lastId() > 0 || tables.refs.first('true'))) {
    throw new CmsError('NOTEMPTY', `${store.directory} is a CMS library that was not converted from OpenVMS`, {
      hint: 'convert into an empty or new directory',
    });
  }
  for (const option of ['timezone', 'case'] as const) {
    if (!memory || memory.reading[option] === reading[option]) continue;
    const before = `--${option} ${memory.reading[option]}`;
    throw new CmsError('OPTCHANGED', `${store.directory} was converted with ${before}, not ${reading[option]}`, {
      hint: 'leave the option out to catch up, or convert into an empty directory to change it',
    });
  }
}

function noteInto(findings: Finding[], library: string, { onMessage }: ConversionOptions): Note {
  return (kind, subject, reason, remedy) => {
    const finding = { kind, library, subject, reason, ...(remedy ? { remedy } : {}) };
    const message = messageFor(finding);
    findings.push(finding);
    if (message) onMessage?.(message);
  };
}

function planLibraries(
  conversion: Conversion,
  inputs: Inputs,
  memory: Memory | undefined,
  findings: Finding[],
): LibraryPlan[] {
  const { options, reading } = conversion;
  const directories = directoriesOf(inputs.found, reading.case);
  const pairs = pairLibraries(inputs.libraries, directories, memory?.libraries ?? []);
  const libraries = inputs.libraries.map((source, index) => {
    const directory = pairs[index]?.directory ?? directories[index];
    const note = noteInto(findings, directory, options);
    for (const fault of source.history.faults) {
      if (!options.skipDamaged) throw skippable(fault);
      note('damaged', 'the history', `a record is left out: ${fault.message}`);
    }
    return new LibraryPlan(source, directory, pairs[index], note);
  });
  libraries.sort((a, b) => (a.directory < b.directory ? -1 : 1)).forEach(checkIsNewerCopy);
  for (const { kind, listing } of inputs.listings) applyListing(listing, kind, libraries);
  return libraries;
}

function setAttributes(conversion: Conversion, libraries: readonly LibraryPlan[], isNew: boolean): void {
  const { tx, reading } = conversion;
  const elements = libraries.flatMap((library) => library.elements);
  const [{ source }] = libraries;
  if (isNew) {
    const remark = libraries.length === 1 && source.origin ? conversion.decode(source.history.at(0).remark) : undefined;
    tx.setAttributes({ timezone: reading.timezone, remark });
  }
  const hasLongVariants =
    libraries.some((library) => library.source.control.longVariantNames) ||
    elements.some((element) => element.source.generations.some(({ number }) => /\D\D|_/.test(number)));
  if (hasLongVariants && !tx.attributes.longVariantNames) tx.setAttributes({ longVariantNames: true });
  const hasExtendedNames = elements.some((element) => !isLegalElementName(element.source.name, false));
  if (hasExtendedNames && !tx.attributes.extendedFilenames) tx.setAttributes({ extendedFilenames: true });
  for (const { row, source: element, life } of elements) {
    if (!row || row.deleted || element.remark === life.carried?.remark) continue;
    Object.assign(row, tx.tables.elements.put({ ...row, remark: conversion.decode(element.remark) }));
  }
}
