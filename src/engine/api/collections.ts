/** The commands on classes and groups. */
import type { ElementSelection, Expression, GenerationSelection, Request } from './command.js';

/** For CREATE CLASS and CREATE GROUP. */
export interface CreateCollectionRequest extends Request {
  readonly names: readonly string[];
}

/** For MODIFY CLASS and MODIFY GROUP. */
export interface ModifyCollectionRequest extends Request {
  readonly names: Expression;
  /** /NAME */
  readonly newName?: string;
  /** /REMARK */
  readonly newRemark?: string;
  readonly readOnly?: boolean;
}

/** For DELETE CLASS and DELETE GROUP. */
export interface DeleteCollectionRequest extends Request {
  readonly names: Expression;
  readonly removeContents?: boolean;
}

export interface InsertGenerationRequest extends Request, GenerationSelection {
  readonly classes: Expression;
  /** At most one of these three. */
  readonly always?: boolean;
  readonly ifAbsent?: boolean;
  readonly supersede?: boolean;
  /** Take the newest ancestor that is older than this time. */
  readonly before?: number;
}

export interface RemoveGenerationRequest extends Request, GenerationSelection {
  readonly classes: Expression;
  /** Left out, it holds for what a wildcard matches. */
  readonly ifPresent?: boolean;
}

export interface InsertElementRequest extends Request, ElementSelection {
  readonly groups: Expression;
  readonly ifAbsent?: boolean;
}

export interface RemoveElementRequest extends Request, ElementSelection {
  readonly groups: Expression;
  /** Left out, it holds for what a wildcard matches. */
  readonly ifPresent?: boolean;
}

export interface InsertGroupRequest extends Request {
  readonly subgroups: Expression;
  readonly groups: Expression;
  readonly ifAbsent?: boolean;
}

export interface RemoveGroupRequest extends Request {
  readonly subgroups: Expression;
  readonly groups: Expression;
  /** Left out, it holds for a wildcard or a list. */
  readonly ifPresent?: boolean;
}
