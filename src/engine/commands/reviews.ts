/** MARK, REVIEW, ACCEPT and REJECT GENERATION, and CANCEL REVIEW. */
import { CmsError, message } from '../../model/message.js';
import type { Element, Generation, ReviewStatus } from '../../store/records.js';
import type { Result, ReviewRequest } from '../api/index.js';
import { checkAccess, guarded } from '../core/access.js';
import { titleOf } from '../core/descent.js';
import type { Transaction } from '../core/transaction.js';
import { Batch, type Wording } from './batch.js';
import { forEachGeneration, GenerationChoice } from './generation-choice.js';
import { pendingReviews } from './notices.js';
import { forEach, selectElements } from './selection.js';
import { generationDone } from './wording.js';

export const NO_REVIEWS = message('W', 'NOREV', 'no reviews pending');

interface Verdict extends Wording {
  readonly command: string;
  readonly question: string;
  readonly done: readonly [ident: string, text: string];
  readonly status: ReviewStatus | null;
}

const VERDICTS = {
  review: {
    command: 'REVIEW GENERATION',
    question: 'Review',
    done: ['REVIEWED', 'reviewed'],
    failure: ['NOREVIEW', 'error reviewing'],
    count: ['REVIEWS', 'ERRREVIEWS', 'generation(s) reviewed'],
    status: 'pending',
  },
  accept: {
    command: 'ACCEPT GENERATION',
    question: 'Accept',
    done: ['ACCEPTED', 'accepted'],
    failure: ['NOACCEPT', 'error accepting'],
    count: ['ACCEPTANCES', 'ERRACCEPTANCES', 'generation(s) accepted'],
    status: 'accepted',
  },
  reject: {
    command: 'REJECT GENERATION',
    question: 'Reject',
    done: ['REJECTED', 'rejected'],
    failure: ['NOREJECT', 'error rejecting'],
    count: ['REJECTIONS', 'ERRREJECTIONS', 'generation(s) rejected'],
    status: 'rejected',
  },
  cancel: {
    command: 'CANCEL REVIEW',
    question: 'Cancel review of',
    done: ['CANCELED', 'canceled'],
    failure: ['NOCANCEL', 'error canceling review of'],
    count: ['CANCELLATIONS', 'ERRCANCELATIONS', 'review(s) canceled'],
    status: null,
  },
} satisfies Record<string, Verdict>;

export function markGeneration(tx: Transaction, request: ReviewRequest): Result {
  const batch = new Batch(tx, request, {
    failure: ['NOMARK', 'error marking'],
    count: ['MARKS', 'ERRMARKS', 'generation(s) marked for review'],
  });
  forEachGeneration(batch, request, (element, generation) => {
    checkAccess(tx, guarded('element', element), 'MARK');
    if (generation.review === 'pending') {
      throw new CmsError('ALRDYMARKED', `generation ${generation.number} of ${element.name} already marked for review`);
    }
    batch.confirm(`Mark generation ${generation.number} of element ${element.name} for review?`);
    tx.tables.generations.put({ ...generation, review: 'pending', marked: tx.time });
    batch.log('MARK GENERATION', titleOf(element, generation));
    return generationDone(tx, 'MARKED', element, generation, 'marked for review');
  });
  return batch.result();
}

/** By default the newest with a review pending. A wildcard passes by an element that has none. */
function underReview(
  tx: Transaction,
  element: Element,
  named: boolean,
  choice?: GenerationChoice,
): Generation | undefined {
  const generation = choice ? choice.find(element) : pendingReviews(tx, element).at(-1);
  if (generation?.review === 'pending') return generation;
  if (!named) return undefined;
  const detail = { hint: 'MARK GENERATION starts a review' };
  if (!choice) throw new CmsError('NOREVSPEND', `no reviews pending for element ${element.name}`, detail);
  const text = `generation ${choice.need(element).number} of ${element.name} does not have a review pending`;
  throw new CmsError('NOREVPEND', text, detail);
}

/** The comments stay for as long as someone who reserves the generation will be shown them. */
function record({ tx, stamp }: Batch, generation: Generation, status: ReviewStatus | null): void {
  const { generations, reviewRemarks } = tx.tables;
  generations.put({ ...generation, review: status });
  if (status === null || status === 'accepted') reviewRemarks.removeWhere('generation = ?', generation.id);
  else if (status === 'pending' || stamp.remark) {
    reviewRemarks.put({ id: tx.nextId(reviewRemarks), generation: generation.id, ...stamp });
  }
}

export function reviewCommand(name: keyof typeof VERDICTS): (tx: Transaction, request: ReviewRequest) => Result {
  const verdict: Verdict = VERDICTS[name];
  return (tx, request) => {
    const batch = new Batch(tx, request, { ...verdict, nothing: NO_REVIEWS });
    const choice = GenerationChoice.ifGiven(tx, request.generation || undefined);
    forEach(batch, selectElements(tx, request), (element, named) => {
      const generation = underReview(tx, element, named, choice);
      if (!generation) return 'ignored';
      checkAccess(tx, guarded('element', element), name.toUpperCase());
      batch.confirm(`${verdict.question} generation ${generation.number} of element ${element.name}?`);
      record(batch, generation, verdict.status);
      batch.log(verdict.command, titleOf(element, generation));
      const done = generationDone(tx, verdict.done[0], element, generation, verdict.done[1]);
      return name === 'cancel' ? { ...done, text: `review of ${done.text}` } : done;
    });
    return batch.result();
  };
}
