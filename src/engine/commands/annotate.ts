import { message } from '../../model/message.js';
import { formatVmsTime } from '../../model/time.js';
import type { Generation } from '../../store/records.js';
import { annotatedListing } from '../../text/annotation.js';
import { lineFormatter } from '../../text/data-format.js';
import type { AnnotateRequest, AnnotateResult } from '../api/index.js';
import { checkAccess, checkReading, guarded } from '../core/access.js';
import type { Transaction } from '../core/transaction.js';
import { checkMergeable, historyOf, tracer } from '../retrieval.js';
import { Batch } from './batch.js';
import { fileTimes } from './descriptions.js';
import { heldOrRemade, mergeMessage } from './fetch.js';
import { checkHasFile, forEachGeneration, GenerationChoice } from './generation-choice.js';
import { objectDone } from './wording.js';

function fileDetails(generation: Generation, zone: string | undefined): string[] {
  const { created, modified } = fileTimes(generation);
  return [
    `      File creation: ${formatVmsTime(created, zone)}`,
    `      File revision: ${formatVmsTime(modified, zone)}`,
    `      File mode:     ${generation.mode.toString(8)}`,
  ];
}

export function annotate(tx: Transaction, request: AnnotateRequest): AnnotateResult {
  const { full, format } = request;
  lineFormatter(format);
  const zone = tx.attributes.timezone ?? undefined;
  const mergeChoice = GenerationChoice.ifGiven(tx, request.merge);
  const batch = new Batch<AnnotateResult['listings'][number]>(tx, request, {
    failure: ['NOANNOTATE', 'error annotating'],
    count: ['ANNOTATIONS', 'ERRANNOTATIONS', 'annotation(s) completed'],
  });
  forEachGeneration(batch, request, (element, generation) => {
    const { name } = element;
    checkAccess(tx, guarded('element', element), 'ANNOTATE');
    checkReading(tx, element);
    checkHasFile(element, generation);
    const merged = mergeChoice?.need(element);
    if (merged) checkMergeable(tx, element, generation, merged);
    batch.confirm(`Annotate generation ${generation.number} of element ${name}?`);
    const history = historyOf(tx, element, [generation]).flatMap((entry) => {
      return full ? [entry.record, ...fileDetails(entry.generation, zone)] : [entry.record];
    });
    const heading = `Annotated listing for element ${name} in CMS Library ${tx.store.directory} ${formatVmsTime(tx.time, zone)}`;
    const options = { heading, history, full, format };
    const trace = tracer(tx, generation, merged, true);
    const traced = trace();
    if (merged) {
      batch.tell(message('I', 'MERGED', `generations ${generation.number} and ${merged.number} merged`));
      batch.tell(mergeMessage(traced));
    }
    const content = heldOrRemade(batch, annotatedListing(traced, options), () => annotatedListing(trace(), options));
    batch.give({ element: name, path: generation.path, content });
    return objectDone(tx, 'ANNOTATED', 'element', name, 'annotated');
  });
  return { ...batch.result(), listings: batch.outputs };
}
