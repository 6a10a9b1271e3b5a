/** The commands on the library as a whole: its attributes, history, access lists and soundness. */
import type { Expression, HostDirectory, Period, Request, Result, Stamp } from './command.js';

export interface LibraryAttributes {
  readonly concurrent?: boolean;
  readonly extendedFilenames?: boolean;
  readonly longVariantNames?: boolean;
  readonly keep?: boolean;
  readonly revisionTime?: 'original' | 'storage';
  /** `false` is /NOREFERENCE_COPY. */
  readonly referenceCopy?: HostDirectory | false;
}

export interface CreateLibraryRequest extends LibraryAttributes {
  readonly remark?: string;
  readonly createDirectory?: boolean;
}

export interface ModifyLibraryRequest extends Request, LibraryAttributes {}

/** What anyone who can open the library may know, and needs in order to show the rest. */
export interface LibraryDescription {
  readonly directory: string;
  /** The user, as the library knows them. */
  readonly user: string;
  /** For showing and reading times (see model/time.ts). Left out, it is the reader's own. */
  readonly timeZone?: string;
}

export interface LibraryInfo extends LibraryDescription, Required<LibraryAttributes> {
  readonly elements: number;
  readonly groups: number;
  readonly classes: number;
  readonly reservations: number;
  readonly concurrentReplacements: number;
  readonly reviewsPending: number;
}

export interface RemarkRequest extends Request {
  readonly unusual?: boolean;
}

export interface HistoryFilter extends Period {
  /** Names and wildcards of elements, classes and groups, living or not. */
  readonly objects?: Expression;
  /** Whole upper-case verbs (`REPLACE`) or `ALL`: those to take, and those to leave. */
  readonly transactions?: readonly string[];
  readonly notTransactions?: readonly string[];
  readonly user?: string;
  readonly unusual?: boolean;
}

export interface HistoryInfo extends Stamp {
  readonly unusual: boolean;
  /** `REPLACE/IF_CHANGED`, `INSERT GENERATION`. */
  readonly command: string;
  /** What follows the command: `FOO.C(7) V1`. It may be empty. */
  readonly object: string;
}

export interface DeleteHistoryRequest extends Request, Omit<HistoryFilter, 'since' | 'unusual'> {}

export interface DeleteHistoryResult extends Result {
  /** For HISTORY.DMP. To have it on disk before anything is deleted, write those of a `dryRun` first. */
  readonly records: readonly HistoryInfo[];
}

export type AclObjectType = 'element' | 'class' | 'group' | 'library' | 'command';

export interface ShowAclRequest {
  readonly type: AclObjectType;
  /** Left out, all of the type. Library objects may be abbreviated; commands read `INSERT_ELEMENT`. */
  readonly objects?: Expression;
}

/** Entries are text as typed: `(IDENTIFIER=JONES,ACCESS=FETCH+RESERVE)`, or several in one more pair of parentheses. */
export interface SetAclRequest extends Request, Required<ShowAclRequest> {
  readonly acl?: string;
  readonly after?: string;
  readonly replace?: string;
  readonly like?: string;
  readonly default?: boolean;
  readonly delete?: boolean;
  readonly new?: boolean;
}

export interface AclInfo {
  readonly name: string;
  /** Each as CMS shows it. */
  readonly entries: readonly string[];
}

export interface VerifyRequest extends Request {
  readonly elements?: Expression;
  readonly recover?: boolean;
  /** With `confirm`, it asks before it deletes a reference copy. */
  readonly repair?: boolean;
  /** Repair only the permissions of reference copies. */
  readonly fileAttributes?: boolean;
  readonly warnOnRepair?: boolean;
}
