/** The SHOW commands. They give everything that any of their layouts needs. Paths here are text, for people. */
import type { Expression, GenerationExpression, Period, Stamp } from './command.js';

/** Without `elements`, every element. */
export interface ShowElementRequest {
  readonly elements?: Expression;
  readonly except?: readonly string[];
}

export interface ElementInfo {
  readonly name: string;
  /** Of the newest main-line generation. */
  readonly path: string;
  readonly remark: string;
  readonly concurrent: boolean;
  readonly referenceCopy: boolean;
  readonly review: boolean;
  readonly binary: boolean;
  readonly history?: string;
  readonly notes?: string;
  readonly position?: number;
  /** The groups that hold it directly. */
  readonly groups: readonly string[];
}

export interface ShowGenerationRequest extends ShowElementRequest, Period {
  readonly generation?: GenerationExpression;
  readonly ancestors?: boolean;
  readonly descendants?: boolean;
  /** The oldest ancestor to list. */
  readonly from?: GenerationExpression;
}

export type ReviewStatus = 'none' | 'pending' | 'accepted' | 'rejected';

export interface GenerationInfo extends Stamp {
  readonly element: string;
  readonly generation: string;
  readonly parent?: string;
  /** The generation that RESERVE/MERGE brought into this one. */
  readonly merged?: string;
  readonly path: string;
  readonly mode: number;
  /** Git's id of the content. */
  readonly blob: string;
  readonly size: number;
  /** A Git push deleted the file here. */
  readonly removed: boolean;
  /** The times of the file that it was made from. */
  readonly created: number;
  readonly modified: number;
  readonly review: ReviewStatus;
  readonly classes: readonly string[];
}

export interface ShowCollectionRequest {
  /** Left out, all. */
  readonly names?: Expression;
  /** List the members too. */
  readonly contents?: boolean;
}

export interface ClassInfo {
  readonly name: string;
  readonly remark: string;
  readonly readOnly: boolean;
  readonly contents?: readonly { readonly element: string; readonly generation: string }[];
}

export interface ShowGroupRequest extends ShowCollectionRequest {
  /** How many levels of contents: 1 if left out. */
  readonly depth?: number | 'all';
}

export interface GroupMember {
  readonly kind: 'element' | 'group';
  readonly name: string;
  /** 1 for a direct member. A subgroup's members follow it, the first time that it appears under a listed group. */
  readonly level: number;
}

export interface GroupInfo {
  readonly name: string;
  readonly remark: string;
  readonly readOnly: boolean;
  readonly contents?: readonly GroupMember[];
}

export interface ShowReservationsRequest extends ShowElementRequest, Period {
  readonly generation?: GenerationExpression;
  readonly user?: string;
  /** Only elements with concurrent reservations or replacements. */
  readonly concurrent?: boolean;
  /** `false` is /NOREPLACEMENTS. */
  readonly replacements?: boolean;
}

export interface ReservationInfo extends Stamp {
  readonly identification: number;
  readonly generation: string;
  /** The generation of /MERGE. */
  readonly merged?: string;
  readonly concurrent: boolean;
}

export interface ElementReservations {
  readonly element: string;
  readonly path: string;
  readonly reservations: readonly ReservationInfo[];
  /** The generations made while one of these reservations stood. */
  readonly replacements: readonly (Stamp & { readonly generation: string })[];
}

export interface ShowReviewsRequest extends ShowElementRequest, Period {
  readonly generation?: GenerationExpression;
  readonly user?: string;
}

/** The stamp is the generation's own. */
export interface PendingReview extends Stamp {
  readonly element: string;
  readonly path: string;
  readonly generation: string;
  readonly comments: readonly Stamp[];
}
