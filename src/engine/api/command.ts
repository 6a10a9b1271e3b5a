/** What all requests and results share. They are plain data plus `Content`, so that they can cross a connection. */
import type { CmsMessage } from '../../model/message.js';

/**
 * The items of a comma list, as typed, in any letter case. In an element expression each is an element name, a Git
 * path, a group name, or a wildcard (`*`, `%`) over element names, or over paths if it has a slash.
 */
export type Expression = readonly string[];

/** `3`, `1A2`, a class, `2A1+`, `CLASS+`, `-1` or `5;-2`. Left out or empty, it is `1+`: the newest on the main line. */
export type GenerationExpression = string;

/** A directory on the library's machine. A server must refuse a client's request that holds one. */
export type HostDirectory = string;

export interface Request {
  /** For the history. Left out, it is empty. */
  readonly remark?: string;
  /** /CONFIRM: raise a question for each item. */
  readonly confirm?: boolean;
  /** The ids of the questions answered yes, or `'all'`. */
  readonly confirmed?: readonly string[] | 'all';
  /** The ids of the questions answered no, or `'all'` for every one not confirmed. Their items are left alone. */
  readonly declined?: readonly string[] | 'all';
  /** Gives the result that the command would have, and changes nothing. */
  readonly dryRun?: boolean;
}

export interface ElementSelection {
  readonly elements: Expression;
  /** Names to leave out: those that an earlier library of a search list occludes. */
  readonly except?: readonly string[];
}

export interface GenerationSelection extends ElementSelection {
  readonly generation?: GenerationExpression;
}

export interface Question {
  /** The same for as long as the facts behind the question are. */
  readonly id: string;
  /** The element, class or group that it is about. */
  readonly name: string;
  /** `confirm` comes from /CONFIRM; `unusual` is one that CMS always asks, such as about a concurrent reservation. */
  readonly kind: 'confirm' | 'unusual';
  /** Lines to show first. They are printable. */
  readonly details: readonly string[];
  /** `Proceed?`, without the `[Y/N] (N):`. */
  readonly text: string;
}

export interface Outcome {
  readonly name: string;
  /** `skipped` is no error: /IF_ABSENT, or a question answered no. */
  readonly status: 'done' | 'skipped' | 'failed' | 'needsConfirmation';
}

/**
 * A command goes on past an item that fails, and reports it here. What stops the whole command (a bad qualifier, no
 * access to the command, a full disk) is thrown as a `CmsError`, and then nothing has changed.
 */
export interface Result {
  /** In order: one for each item, then a count if the command covered several. */
  readonly messages: readonly CmsMessage[];
  readonly outcomes: readonly Outcome[];
  /**
   * If there are any, **nothing was done**: repeat the whole request with each id in `confirmed` or `declined`, until
   * none are left. So a command stays one transaction, and no lock is held while someone thinks.
   */
  readonly questions: readonly Question[];
}

/** What a SHOW command found. The messages tell of names that matched nothing, or that there is nothing to show. */
export interface Listing<Item> {
  readonly items: readonly Item[];
  readonly messages: readonly CmsMessage[];
}

/** Times are milliseconds since 1970 UTC. `since` includes its instant and `before` does not. */
export interface Period {
  readonly since?: number;
  readonly before?: number;
}

/** Who did something, when and why. */
export interface Stamp {
  readonly user: string;
  readonly time: number;
  readonly remark: string;
}

export interface ResolveRequest {
  readonly kind: 'element' | 'class' | 'group';
  readonly expression: Expression;
}

export interface Resolution {
  readonly names: readonly string[];
  /** The items of the expression that this library knows nothing of. */
  readonly unmatched: readonly string[];
}
