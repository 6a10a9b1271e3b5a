/** The commands that move files in and out. The engine itself never reads or writes a working file. */
import type { Content } from '../../model/content.js';
import type { GitPath } from '../../model/git-names.js';
import type { CmsMessage } from '../../model/message.js';
import type { Expression, GenerationExpression, GenerationSelection, Request, Result } from './command.js';

export interface InputFile {
  readonly content: Content;
  /** One of `MODE`. Left out, it is the parent generation's, or a plain file. A symbolic link's content is its target. */
  readonly mode?: number;
  readonly created?: number;
  readonly modified?: number;
}

/** A file that the caller could not read. It counts as a failure of its element, for this reason. */
export interface UnreadableFile {
  readonly error: CmsMessage;
}

export interface OutputFile {
  readonly element: string;
  readonly generation: string;
  /** Where it belongs, relative to the working directory. */
  readonly path: GitPath;
  /** One of `MODE`. A submodule has no content, and is an empty directory. */
  readonly mode: number;
  readonly created: number;
  readonly modified: number;
  /** Loaded when it is read, so read it before the library is closed. */
  readonly content: Content;
  /** The lines that CMS shows about reservations and reviews of the element. They are printable. */
  readonly notices: readonly string[];
}

/** What goes into a file on its way out. `false` is /NOHISTORY or /NONOTES. */
export interface Embedding {
  /** A format with `#H` (history at the end) or `#B` (at the beginning). */
  readonly history?: string | false;
  /** A format that may have `#G`. It needs a position. */
  readonly notes?: string | false;
  readonly position?: number;
}

export interface ElementAttributes extends Embedding {
  readonly concurrent?: boolean;
  readonly referenceCopy?: boolean;
  readonly review?: boolean;
}

export interface CreateElementRequest extends Request, ElementAttributes {
  /** `name` is as typed, and becomes the Git path: `hello.c` gives HELLO.C, and so does `src/hello.c` if that is free. */
  readonly files: readonly ({ readonly name: string } & (InputFile | UnreadableFile))[];
  readonly reserve?: boolean;
  readonly binary?: boolean;
  /** Left out, it is the library's setting. */
  readonly keep?: boolean;
}

export interface StoreResult extends Result {
  /** Indexes into the request's `files`: those that are now safe in the library, and that the caller is to delete. */
  readonly consumed: readonly number[];
}

export interface FetchRequest extends Request, GenerationSelection, Embedding {
  readonly merge?: GenerationExpression;
}

export interface ReserveRequest extends FetchRequest {
  /** `false` keeps everyone else from reserving the element meanwhile. */
  readonly concurrent?: boolean;
}

export interface FetchResult extends Result {
  readonly files: readonly OutputFile[];
}

/** Wildcards and groups take only the elements that the user has reserved. */
export interface ReservationSelection extends GenerationSelection {
  /** /IDENTIFICATION_NUMBER, which outranks `generation`. */
  readonly identification?: number;
}

export interface ReservedFile {
  readonly element: string;
  readonly generation: string;
  /** Where RESERVE wrote it by default. */
  readonly path: GitPath;
  readonly mode: number;
}

export interface ReplaceRequest extends Request, ReservationSelection {
  /** One for each element that `reservedFiles` gives for the same selection. */
  readonly files: readonly ({ readonly element: string } & (InputFile | UnreadableFile))[];
  readonly variant?: string;
  readonly ifChanged?: boolean;
  readonly reserve?: boolean;
  readonly insertIntoClass?: Expression;
  /** Left out, it is the library's setting. */
  readonly keep?: boolean;
}

export interface UnreserveRequest extends Request, ReservationSelection {}

export interface UnreserveResult extends Result {
  /** What /DELETE is to delete. */
  readonly files: readonly ReservedFile[];
}

export interface ModifyReservationRequest extends Request, ReservationSelection {
  /** /REMARK */
  readonly newRemark: string;
}
