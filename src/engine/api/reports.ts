/** DIFFERENCES and ANNOTATE. Their reports are bytes, since they quote files in any encoding. */
import type { Content } from '../../model/content.js';
import type { GitPath } from '../../model/git-names.js';
import type { CmsMessage } from '../../model/message.js';
import type { ComparisonOptions, Ignorable } from '../../text/comparison.js';
import type { DataFormat } from '../../text/data-format.js';
import type { GenerationExpression, GenerationSelection, Request, Result } from './command.js';

export type { DataFormat, Ignorable };

export interface ReportLayout {
  readonly full?: boolean;
  readonly parallel?: boolean;
  /** 132 if left out. */
  readonly width?: number;
  /** `false` is /NOOUTPUT: only say whether they differ. */
  readonly output?: boolean;
}

export interface DifferencesOptions extends ReportLayout, ComparisonOptions {
  readonly format?: DataFormat & { readonly generationDifferences?: boolean };
  readonly pageBreak?: boolean;
}

export interface ComparedFile {
  readonly name: string;
  readonly content: Content;
}

export interface ComparedGeneration {
  readonly element: string;
  readonly generation?: GenerationExpression;
}

export interface DifferencesRequest extends DifferencesOptions {
  readonly first: ComparedFile | ComparedGeneration;
  readonly second: ComparedFile | ComparedGeneration;
}

export interface ClassDifferencesRequest extends ReportLayout {
  readonly first: string;
  readonly second: string;
  readonly ignoreFirstVariant?: boolean;
  /** Left out, both. */
  readonly show?: readonly ('generation_differences' | 'variant_differences')[];
}

export interface DifferencesResult {
  readonly different: boolean;
  /** Left out when there is no file to write. */
  readonly report?: Content;
  readonly messages: readonly CmsMessage[];
}

export interface AnnotateRequest extends Request, GenerationSelection {
  readonly merge?: GenerationExpression;
  readonly full?: boolean;
  readonly format?: DataFormat;
}

export interface AnnotateResult extends Result {
  /** `path` is the element's own. */
  readonly listings: readonly { readonly element: string; readonly path: GitPath; readonly content: Content }[];
}
