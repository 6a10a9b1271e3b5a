/** Git's proc-receive hook, which is told of a push once its objects have arrived, and makes the transaction. */
import { setFlagsFromString } from 'node:v8';
import { applyPush, type PushResult, type RefOutcome } from '../bridge/push/apply-push.js';
import type { RefUpdate } from '../bridge/push/push.js';
import { discardIfDamaged } from '../bridge/view/view.js';
import { pathFromText } from '../model/git-names.js';
import { CmsError, type CmsMessage, formatMessage, message, messageOf } from '../model/message.js';
import { readInput, writeAll } from './pipes.js';
import { readHookRequest } from './hook-request.js';
import { PREVIEW_AS_DATA, previewLines } from './preview-lines.js';
import { openSession } from './served-library.js';
import type { HookSetting } from './services.js';
import { Voice } from './voice.js';
import { encodeSection } from './wire.js';

const PUSH_OPTIONS = ['concurrent', 'preview', PREVIEW_AS_DATA];
const MESSAGES_SHOWN = 20;
const MESSAGES_PREVIEWED = 100_000;

const { visit, view, verbosity } = JSON.parse(process.env.CMS_PUSH ?? '{}') as HookSetting;
const voice = new Voice(verbosity);

// A long push keeps little, but on a large machine V8 lets the garbage grow to several times that.
setFlagsFromString('--heap-growing-percent=25');

function isPreview(options: readonly string[]): boolean {
  return options.includes('preview') || options.includes(PREVIEW_AS_DATA);
}

function push(updates: readonly RefUpdate[], options: readonly string[], atomic: boolean): PushResult {
  try {
    const unknown = options.find((option) => !PUSH_OPTIONS.includes(option));
    const hint = 'the options are concurrent and preview';
    if (unknown !== undefined)
      throw new CmsError('BADOPTION', `"${unknown}" is no push option of a CMS library`, { hint });
    const preview = isPreview(options);
    const session = openSession(visit, voice.say);
    try {
      return applyPush(session, {
        repository: process.cwd(),
        view,
        updates,
        atomic,
        preview,
        concurrent: options.includes('concurrent'),
        maxMessages: preview ? MESSAGES_PREVIEWED : MESSAGES_SHOWN,
        onProgress: voice.show,
        onWait: voice.say,
      });
    } finally {
      session.close();
    }
  } catch (error) {
    return { outcomes: updates.map(({ name }) => ({ name, refusal: messageOf(error) })), warnings: [] };
  }
}

function report({ outcomes, warnings }: PushResult): void {
  for (const outcome of outcomes) {
    if (!('tally' in outcome)) continue;
    const { messages, omitted, generations } = outcome.tally;
    messages.forEach(voice.say);
    if (omitted > 0) voice.say(message('S', 'GENCREATES', `... and more: ${generations} generation(s) created in all`));
  }
  warnings.forEach(voice.say);
}

/** Git shows the reason beside the ref, on one line. */
function verdict(outcome: RefOutcome, otherwise?: CmsMessage): string {
  const refusal = 'refusal' in outcome ? outcome.refusal : otherwise;
  if (!refusal) return `ok ${outcome.name}`;
  const reason = formatMessage(refusal).replace(/\n-CMS-\w-\w+, /g, '; ');
  return `ng ${outcome.name} ${pathFromText(reason)}`;
}

try {
  const { updates, options, atomic } = readHookRequest(readInput, (bytes) => writeAll(1, bytes));
  const result = push(updates, options, atomic);
  const preview = isPreview(options);
  if (options.includes(PREVIEW_AS_DATA)) for (const line of previewLines(result)) writeAll(2, line);
  else report(result);
  const notDone = preview ? message('I', 'PREVIEW', 'this was a preview; nothing was changed') : undefined;
  if (result.outcomes.some((outcome) => 'refusal' in outcome && outcome.refusal.ident === 'BUG'))
    discardIfDamaged(view);
  writeAll(1, encodeSection(result.outcomes.map((outcome) => verdict(outcome, notDone))));
} catch (error) {
  voice.say(messageOf(error));
  process.exitCode = 1;
}
