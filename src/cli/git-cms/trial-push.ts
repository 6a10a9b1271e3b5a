/**
 * A push that changes nothing. Git's dry run tells which refs it would send, and which it refuses by itself. Those that
 * it would send then go to the library with an option that has the hook make the transaction, report it and undo it.
 */
import type { HistoryInfo } from '../../engine/api/index.js';
import { cmsMessage, either, flag, having, list, object, optional, refName, text } from '../../helper/calls/shape.js';
import { stamp } from '../../helper/calls/record-shapes.js';
import { writeAll } from '../../helper/pipes.js';
import { PREVIEW_AS_DATA, PREVIEW_LINE, type PreviewFact } from '../../helper/preview-lines.js';
import { type RefName, textOf } from '../../model/git-names.js';
import { CmsError, type CmsMessage, message } from '../../model/message.js';
import { askGit, runUsersGit } from './git.js';
import { currentBranch, type Remote } from './remote.js';

export interface PushFlags {
  readonly all?: boolean;
  readonly tags?: boolean;
  readonly delete?: boolean;
  readonly force?: boolean;
  readonly atomic?: boolean;
  readonly concurrent?: boolean;
}

export interface RefVerdict {
  readonly ref: string;
  readonly verdict: 'accepted' | 'refused' | 'up to date';
  readonly refusal?: CmsMessage;
  readonly messages: readonly CmsMessage[];
}

export interface Trial {
  readonly refs: readonly RefVerdict[];
  readonly transactions: readonly HistoryInfo[];
}

/** One line of `git push --porcelain`. */
interface RefLine {
  readonly mark: string;
  readonly source: string;
  readonly ref: string;
  readonly summary: string;
}

const HARMLESS = ['--porcelain', '--no-verify', '--no-signed', '--recurse-submodules=no'];
/** Another kind of host would ignore the option, and take the push for real. */
const ONLY_CMS = { GIT_ALLOW_PROTOCOL: 'cms' };

const previewFact = either(
  having('transaction'),
  object({ transaction: object<HistoryInfo>({ ...stamp, unusual: flag, command: text, object: text }) }),
  object<Extract<PreviewFact, { ref: RefName }>>({
    ref: refName,
    refusal: optional(cmsMessage),
    messages: list(cmsMessage),
  }),
);

function refLines(stdout: Buffer): RefLine[] {
  const lines = [...stdout.toString().matchAll(/^(.)\t(.*):([^:\t]+)\t(.*)$/gm)];
  const byRef = new Map(lines.reverse().map(([, mark, source, ref, summary]) => [ref, { mark, source, ref, summary }]));
  return [...byRef.values()].reverse();
}

function failure(stderr: Buffer): CmsError {
  writeAll(2, stderr);
  return new CmsError('NOPREVIEW', 'the push could not be tried');
}

function dryRun({ name, location }: Remote, refspecs: readonly string[], flags: PushFlags): RefLine[] {
  const given = (['all', 'tags', 'delete', 'force', 'atomic'] as const).filter((each) => flags[each]);
  const branch = currentBranch();
  const hasUpstream = name !== undefined && askGit('config', '--get', `branch.${branch}.remote`) === name;
  const isImplied = refspecs.length === 0 && !flags.all && !flags.tags && !hasUpstream;
  const { status, stdout, stderr } = runUsersGit(
    [
      'push',
      '--dry-run',
      ...HARMLESS,
      ...given.map((each) => `--${each}`),
      '--',
      name ?? `cms::${location}`,
      ...(isImplied ? ['HEAD'] : refspecs),
    ],
    ONLY_CMS,
  );
  const lines = refLines(stdout);
  if (status !== 0 && lines.length === 0) throw failure(stderr);
  return lines;
}

function askLibrary({ location }: Remote, lines: readonly RefLine[], flags: PushFlags): PreviewFact[] {
  const configured = askGit('config', '--get-all', 'push.pushOption')?.split('\n') ?? [];
  const concurrent = flags.concurrent || configured.includes('concurrent') ? ['-o', 'concurrent'] : [];
  const options = ['-o', PREVIEW_AS_DATA, ...concurrent, ...(flags.atomic ? ['--atomic'] : []), '--no-follow-tags'];
  const refspecs = lines.map(({ mark, source, ref }) =>
    mark === '-' ? `:${ref}` : `${mark === '+' ? '+' : ''}${source}:${ref}`,
  );
  const { stderr } = runUsersGit(['push', ...HARMLESS, ...options, '--', `cms::${location}`, ...refspecs], ONLY_CMS);
  const written = stderr
    .toString()
    .split('\n')
    .flatMap((line) => PREVIEW_LINE.exec(line)?.[1] ?? []);
  if (written.length === 0) throw failure(stderr);
  return written.map((json) => previewFact(JSON.parse(json), 'preview', false));
}

function refusedByGit(summary: string): CmsMessage {
  const reason = /\((.*)\)$/.exec(summary)?.[1] ?? summary;
  const hint = /fetch first|non-fast-forward/.test(reason) ? 'pull, then push' : undefined;
  return message('E', 'REJECTED', `Git itself would refuse it: ${reason}`, { hint });
}

export function tryPush(remote: Remote, refspecs: readonly string[], flags: PushFlags): Trial {
  const lines = dryRun(remote, refspecs, flags);
  const sent = lines.filter(({ mark }) => mark !== '!' && mark !== '=');
  const facts = sent.length > 0 ? askLibrary(remote, sent, flags) : [];
  const outcomes = new Map(facts.flatMap((fact) => ('ref' in fact ? [[textOf(fact.ref), fact] as const] : [])));
  const verdictOf = ({ mark, ref, summary }: RefLine): RefVerdict => {
    if (mark === '=') return { ref, verdict: 'up to date', messages: [] };
    const byGit = { refusal: refusedByGit(mark === '!' ? summary : 'the library has just changed'), messages: [] };
    const { refusal, messages } = outcomes.get(ref) ?? byGit;
    return { ref, verdict: refusal ? 'refused' : 'accepted', refusal, messages };
  };
  return {
    refs: lines.map(verdictOf),
    transactions: facts.flatMap((fact) => ('transaction' in fact ? [fact.transaction] : [])),
  };
}
