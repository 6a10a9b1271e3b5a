/** A push as one transaction on the library. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { clashingRef } from '../../engine/core/ref-names.js';
import type { Session } from '../../engine/core/session.js';
import type { Transaction } from '../../engine/core/transaction.js';
import { HEADS, type ObjectId, type RefName, TAGS, textOf } from '../../model/git-names.js';
import { CmsError, type CmsMessage, message, messageOf } from '../../model/message.js';
import type { HistoryRecord } from '../../store/records.js';
import { checkMayClone } from '../clone-access.js';
import { MAX_IN_MEMORY, ObjectTooLarge } from '../pack/entry-reader.js';
import { Packs } from '../pack/packs.js';
import { packDirectory, packPaths } from '../view/checkpoint.js';
import { readCommits } from '../view/advance.js';
import { withView, type ViewOptions } from '../view/view.js';
import { keepObjects } from './keep-objects.js';
import { pushBranch } from './push-branch.js';
import { pushOtherRef } from './push-tag.js';
import { Push, type PushOptions, type RefUpdate, type Tally } from './push.js';
import { TagMembers } from './tag-members.js';

export interface PushRequest extends PushOptions, ViewOptions {
  /** The view's directory. */
  readonly view: string;
  readonly updates: readonly RefUpdate[];
  /** One refused ref refuses all. */
  readonly atomic?: boolean;
  /** Do it all, then undo it. */
  readonly preview?: boolean;
}

export type RefOutcome = { readonly name: RefName } & ({ readonly tally: Tally } | { readonly refusal: CmsMessage });

export interface PushResult {
  /** In the order in which they were taken. */
  readonly outcomes: readonly RefOutcome[];
  readonly warnings: readonly CmsMessage[];
  /** For a preview, the records that the push would add. */
  readonly history?: readonly HistoryRecord[];
}

/** A push mostly appends, and its memory should stop growing early. */
const SMALL_CACHE = 'PRAGMA cache_size = -12000';
const MAX_PREVIEWED = 100_000;

class Undo extends Error {
  constructor(readonly history?: readonly HistoryRecord[]) {
    super();
  }
}

/** `git check-ref-format`, which Git leaves to the hook. */
const ILLEGAL_REF = /[\x00-\x20\x7f~^:?*[\\]|\.\.|@\{|\/[./]|\.lock(\/|$)|[./]$/;
/** A fetch writes each ref as a file, with `.lock` after its name. */
const MAX_REF_BYTES = 800;
const MAX_REF_PART_BYTES = 250;

function checkUpdate({ tx }: Push, { name, from, to }: RefUpdate, current: ObjectId | undefined): void {
  if (to && (!/^refs\/[^/]+\/./.test(name) || ILLEGAL_REF.test(name))) {
    throw new CmsError('ILLREF', `${textOf(name)} is not a legal ref name`);
  }
  if (to && (name.length > MAX_REF_BYTES || name.split('/').some((part) => part.length > MAX_REF_PART_BYTES))) {
    throw new CmsError('ILLREF', 'the ref name is too long for a clone to store', {
      hint: `it may have ${MAX_REF_BYTES} bytes, and ${MAX_REF_PART_BYTES} between slashes`,
    });
  }
  if (from !== current) {
    throw new CmsError('STALE', 'the library has changed this ref since the push began', {
      hint: 'pull, then push again',
    });
  }
  const clash = to && !from ? clashingRef(tx, name) : undefined;
  if (clash)
    throw new CmsError('REFCLASH', `it cannot exist beside ${textOf(clash.name)}`, { hint: 'use another name' });
}

/** A library without a main branch takes `main`, else `master`, else the first by name. */
function mainBranchOf(tx: Transaction, updates: readonly RefUpdate[]): string | undefined {
  const branches: string[] = updates.filter(({ name, to }) => to && name.startsWith(HEADS)).map(({ name }) => name);
  const usual = [`${HEADS}main`, `${HEADS}master`].find((name) => branches.includes(name));
  return tx.branches.main()?.name ?? usual ?? branches.sort()[0];
}

/** The main branch, deletions (which free names), other branches, tags, the rest; each by name. */
function inOrder(updates: readonly RefUpdate[], main: string | undefined): RefUpdate[] {
  const rank = ({ name, to }: RefUpdate): number =>
    [name === main, !to, name.startsWith(HEADS), name.startsWith(TAGS), true].indexOf(true);
  return updates.toSorted((a, b) => rank(a) - rank(b) || (a.name < b.name ? -1 : 1));
}

function refusalFor(error: unknown): CmsMessage {
  if (!(error instanceof ObjectTooLarge)) return messageOf(error);
  return message('E', 'TOOLARGE', `a pushed commit, tree or tag is over the limit of ${MAX_IN_MEMORY >> 20} MiB`);
}

function updateRefs(push: Push, updates: readonly RefUpdate[], outcomes: RefOutcome[]): ObjectId[] {
  const { tx } = push;
  const current = new Map(push.view.refs.map(({ name, oid }) => [name, oid]));
  const main = mainBranchOf(tx, updates);
  const tips: ObjectId[] = [];
  let members = new TagMembers(push);
  for (const update of inOrder(updates, main)) {
    const { name, from, to } = update;
    push.tally = { messages: [], omitted: 0, generations: 0 };
    try {
      tx.attempt(() => {
        checkUpdate(push, update, current.get(name));
        if (from === to) return;
        if (!name.startsWith(HEADS)) pushOtherRef(push, members, update);
        else if (name === main || tx.branches.main()) pushBranch(push, update);
        else throw new CmsError('NOMAIN', 'the branch that would be the main line was refused, and must come first');
      });
      outcomes.push({ name, tally: push.tally });
      if (to) current.set(name, to);
      else current.delete(name);
      if (to) tips.push(to);
    } catch (error) {
      const refusal = refusalFor(error);
      if (refusal.severity !== 'E' || !(error instanceof CmsError || error instanceof ObjectTooLarge)) throw error;
      outcomes.push({ name, refusal });
      members = new TagMembers(push);
    }
  }
  return tips;
}

function receivedPacks(repository: string): string[] {
  const indexes = readdirSync(packDirectory(repository)).filter((name) => /^pack-.*\.idx$/.test(name));
  return indexes.map((name) => join(packDirectory(repository), name.slice(0, -'.idx'.length)));
}

function transact(tx: Transaction, request: PushRequest, outcomes: RefOutcome[]): void {
  checkMayClone(tx);
  const logged = tx.tables.history.lastId();
  const received = receivedPacks(request.repository);
  const push = withView(tx.store, request.view, request, (checkpoint) => {
    const view = { ...checkpoint, directory: request.view, commits: readCommits(request.view, checkpoint) };
    return new Push(tx, view, new Packs([...received, ...packPaths(request.view, checkpoint)]), request);
  });
  try {
    push.allow('REPLACE');
    const madeForClasses = new Set(tx.tables.refs.where('tag IS NOT NULL').map(({ name }) => name));
    const kept = push.view.refs.filter(({ name }) => !madeForClasses.has(name)).map(({ oid }) => oid);
    const tips = updateRefs(push, request.updates, outcomes);
    if (request.atomic && outcomes.some((outcome) => 'refusal' in outcome)) {
      throw new CmsError('ATOMIC', 'another ref of this atomic push was refused');
    }
    keepObjects(push, push.objects.all.slice(0, received.length), tips, kept);
    if (request.preview) throw new Undo(tx.tables.history.where('id > ? ORDER BY id LIMIT ?', logged, MAX_PREVIEWED));
    if (outcomes.every((outcome) => 'refusal' in outcome)) throw new Undo();
  } finally {
    push.objects.close();
  }
}

/** Never throws: whatever goes wrong is a refusal. An outcome with a tally is durable, unless this is a preview. */
export function applyPush(session: Session, request: PushRequest): PushResult {
  const outcomes: RefOutcome[] = [];
  try {
    session.store.database.exec(SMALL_CACHE);
    const warnings = session.write((tx) => {
      transact(tx, request, outcomes);
      return tx.warnings;
    });
    return { outcomes, warnings };
  } catch (error) {
    if (error instanceof Undo) return { outcomes, warnings: [], history: error.history };
    const own = new Map(outcomes.filter((outcome) => 'refusal' in outcome).map((outcome) => [outcome.name, outcome]));
    const refusal = refusalFor(error);
    return { outcomes: request.updates.map(({ name }) => own.get(name) ?? { name, refusal }), warnings: [] };
  }
}
