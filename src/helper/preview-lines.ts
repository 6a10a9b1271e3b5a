/**
 * A preview as data, from the hook to `git cms preview`. It travels among Git's `remote:` lines, each of them
 * `CMS-PREVIEW` and one fact as JSON in plain ASCII, which no terminal or transport changes.
 */
import type { PushResult } from '../bridge/push/apply-push.js';
import type { HistoryInfo } from '../engine/api/index.js';
import type { RefName } from '../model/git-names.js';
import type { CmsMessage } from '../model/message.js';

/** The push option that asks for it. */
export const PREVIEW_AS_DATA = 'preview=data';
export const PREVIEW_LINE = /^remote: CMS-PREVIEW (\{.*\})/;

export type PreviewFact =
  | { readonly ref: RefName; readonly refusal?: CmsMessage; readonly messages: readonly CmsMessage[] }
  | { readonly transaction: HistoryInfo };

function lineOf(fact: PreviewFact): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `CMS-PREVIEW ${JSON.stringify(fact).replace(/[^ -~]/g, escape)}\n`;
}

export function* previewLines({ outcomes, history = [] }: PushResult): Generator<string> {
  for (const outcome of outcomes) {
    // The transactions tell all that the messages of success would.
    const messages = 'tally' in outcome ? outcome.tally.messages.filter(({ severity }) => severity !== 'S') : [];
    yield lineOf({ ref: outcome.name, refusal: 'refusal' in outcome ? outcome.refusal : undefined, messages });
  }
  for (const transaction of history) yield lineOf({ transaction });
}
