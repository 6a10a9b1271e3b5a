/** The commands that change, copy and delete elements and generations. */
import type { Content } from '../../model/content.js';
import type { GitPath } from '../../model/git-names.js';
import type { CmsMessage } from '../../model/message.js';
import type { ElementSelection, GenerationExpression, GenerationSelection } from './command.js';
import type { Request, Result, Stamp } from './command.js';
import type { ElementAttributes } from './files.js';
import type { ElementInfo, GenerationInfo } from './show.js';

export interface ModifyElementRequest extends Request, ElementSelection, ElementAttributes {
  /** /NAME, as typed. */
  readonly newName?: string;
  /** /REMARK */
  readonly newRemark?: string;
}

export interface DeleteElementRequest extends Request, ElementSelection {}

/** For MARK, REVIEW, ACCEPT and REJECT GENERATION, and CANCEL REVIEW. */
export interface ReviewRequest extends Request, GenerationSelection {}

export interface ModifyGenerationRequest extends Request, GenerationSelection {
  /** /REMARK */
  readonly newRemark: string;
}

/** Either `generation`, or one of `from` and `after` with one of `to` and `before`. */
export interface DeleteGenerationRequest extends Request, GenerationSelection {
  readonly from?: GenerationExpression;
  readonly after?: GenerationExpression;
  readonly to?: GenerationExpression;
  readonly before?: GenerationExpression;
  /** Give archives in the result. To have them on disk before anything is deleted, write those of a `dryRun` first. */
  readonly archive?: boolean;
}

export interface DeleteGenerationResult extends Result {
  /** The bytes of one archive file for each element. Archives may be joined end to end into one file. */
  readonly archives: readonly { readonly element: string; readonly path: GitPath; readonly content: Content }[];
}

export interface ExportedGeneration extends Omit<GenerationInfo, 'path' | 'classes'> {
  readonly path: GitPath;
  readonly content: Content;
}

/** What `parseArchives` reads from an archive file. The stamp is that of the DELETE GENERATION command. */
export interface Archive extends Stamp {
  readonly library: string;
  readonly element: string;
  /** Oldest first. */
  readonly generations: readonly ExportedGeneration[];
}

export interface ExportedElement extends ElementInfo {
  /** Oldest first. */
  readonly generations: readonly ExportedGeneration[];
  readonly reserved: boolean;
}

/** The first half of a COPY/LIBRARY: what one library gives, to be handed to another as the request's `source`. */
export interface Export<Item> {
  readonly library: string;
  readonly items: readonly Item[];
  /** The items that could not be exported, which the copy reports. */
  readonly failures: readonly { readonly name: string; readonly error: CmsMessage }[];
  /** Whether the expression could match several. */
  readonly plural: boolean;
}

export interface CopyRequest<Item> extends Request {
  /** An expression in this library, or what another library exported. */
  readonly source: readonly string[] | Export<Item>;
  /** As typed. A `*` stands for the old name or type. Left out, names stay as they are. */
  readonly newName?: string;
}
