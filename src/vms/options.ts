import { CmsError, type CmsMessage } from '../model/message.js';

const LETTER_CASES = ['lower', 'upper', 'preserve'] as const;
export type LetterCase = (typeof LETTER_CASES)[number];

/** A directory or zip archive with one library or several. `directory` says where their files go in Git. */
export type Source = string | { readonly path: string; readonly directory: string };

export interface Progress {
  /** What is being done, for people: `Reading elements`. */
  readonly stage: string;
  readonly done: number;
  readonly total: number;
}

export interface ConversionHooks {
  /** Warnings and information, as they arise. */
  readonly onMessage?: (message: CmsMessage) => void;
  readonly onProgress?: (progress: Progress) => void;
}

/** How a library's text and times are read. When catching up, those left out stay as they were. */
export interface Reading {
  /** The zone of the OpenVMS machine's clock: an IANA name or an offset such as `-0500`. By default UTC. */
  readonly timezone: string;
  /** Of remarks. By default DEC MCS. */
  readonly encoding: string;
  /** Of paths in Git. By default lower. */
  readonly case: LetterCase;
  /** The most seconds between two generations of one commit; 0 gives each its own. By default 300. */
  readonly window: number;
}

export interface ConversionOptions extends Partial<Reading>, ConversionHooks {
  /** The path of an author map. */
  readonly authors?: string;
  /** Paths of SHOW CLASS/CONTENTS listings. */
  readonly classes?: readonly string[];
  /** Paths of SHOW GROUP/CONTENTS listings. */
  readonly groups?: readonly string[];
  /** Leave out damaged elements and history records, and list them, instead of failing. */
  readonly skipDamaged?: boolean;
  /** Do all the work and keep none of it. */
  readonly dryRun?: boolean;
  /** The user that the history names for the conversion itself. By default `CMS_USER` or the login name. */
  readonly user?: string;
}

const DEFAULT_READING: Reading = { timezone: 'UTC', encoding: 'dec-mcs', case: 'lower', window: 300 };

export function readingOf(options: Partial<Reading>, earlier: Reading = DEFAULT_READING): Reading {
  const { timezone = earlier.timezone, encoding = earlier.encoding, window = earlier.window } = options;
  const reading = { timezone, encoding, case: options.case ?? earlier.case, window };
  if (!LETTER_CASES.includes(reading.case)) {
    throw new CmsError('BADCASE', `${reading.case} is not a letter case`, { hint: 'give lower, upper or preserve' });
  }
  if (!(window >= 0 && Number.isFinite(window))) {
    throw new CmsError('BADWINDOW', `${window} is not a grouping window`, { hint: 'give a number of seconds' });
  }
  return reading;
}
