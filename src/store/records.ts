/** The rows of the CMS tables. Times are milliseconds since 1970 UTC; numbers named after a table are its ids. */
import type { GenerationNumber, Line } from '../model/generation-number.js';
import type { GitPath, ObjectId, RefName } from '../model/git-names.js';
import type { ClassName, ElementName, GroupName, UserName, VariantName } from '../model/names.js';

/** A value under a name: the library's attributes, and what conversion remembers for catching up. */
export interface Setting {
  readonly key: string;
  readonly value: unknown;
}

/** How a CMS user appears in commits made from now on. */
export interface Author {
  readonly user: UserName;
  readonly name: string;
  readonly email: string;
  readonly zone: string | null;
}

export interface ElementAttributes {
  readonly concurrent: boolean;
  readonly referenceCopy: boolean;
  readonly review: boolean;
  readonly binary: boolean;
  /** The pattern for the embedded history, with `#H` or `#B`. */
  readonly history: string | null;
  /** The pattern for notes, with `#G`, and their column. */
  readonly notes: string | null;
  readonly position: number | null;
}

export interface Element extends ElementAttributes {
  readonly id: number;
  readonly name: ElementName;
  readonly remark: string;
  /** Gone from CMS. The row stays because older changesets refer to it. */
  readonly deleted: boolean;
}

export type ReviewStatus = 'pending' | 'accepted' | 'rejected';

/** What is known of the file that a generation was made from. */
export interface FileDetails {
  readonly created?: number;
  readonly revised?: number;
  readonly [name: string]: string | number | boolean | undefined;
}

export interface Generation {
  readonly id: number;
  readonly element: number;
  readonly number: GenerationNumber;
  readonly line: Line;
  readonly ordinal: number;
  readonly parent: number | null;
  /** The generation that RESERVE/MERGE, or a merge in Git, brought in. */
  readonly merged: number | null;
  readonly user: UserName;
  readonly time: number;
  readonly remark: string;
  /** A blob in the contents; for a submodule, the commit that it points at. */
  readonly content: ObjectId;
  readonly mode: number;
  readonly path: GitPath;
  /** The file does not exist in this generation, whose content is empty. */
  readonly removed: boolean;
  /** Gone from CMS. The row stays because older changesets refer to it. */
  readonly deleted: boolean;
  readonly review: ReviewStatus | null;
  readonly file: FileDetails | null;
  /** When MARK GENERATION last put it under review. */
  readonly marked?: number | null;
}

/** A path that some generation of an element has, or had. */
export interface PathUse {
  readonly path: GitPath;
  readonly element: number;
}

export interface Reservation {
  readonly element: number;
  /** The identification number, unique within the element. */
  readonly number: number;
  readonly generation: number;
  readonly merged: number | null;
  readonly user: UserName;
  readonly time: number;
  readonly remark: string;
  /** False when made with /NOCONCURRENT. */
  readonly concurrent: boolean;
  /** The history and notes patterns that the file was written with, where they differ from the element's. */
  readonly expansion: Partial<Pick<ElementAttributes, 'history' | 'notes' | 'position'>> | null;
  /** The highest generation id when it was made: later generations of the element are concurrent replacements. */
  readonly since: number;
}

export interface ReviewRemark {
  readonly id: number;
  readonly generation: number;
  readonly user: UserName;
  readonly time: number;
  readonly remark: string;
}

export interface Class {
  readonly id: number;
  readonly name: ClassName;
  readonly remark: string;
  readonly readOnly: boolean;
  /** The name of the pushed tag that filled it, if one did. */
  readonly pushedAs: RefName | null;
}

export interface ClassMember {
  readonly class: number;
  readonly element: number;
  readonly generation: number;
  /** The path in the class's tag, when the element has been renamed since the class last changed. */
  readonly path: GitPath | null;
}

export interface Group {
  readonly id: number;
  readonly name: GroupName;
  readonly remark: string;
  readonly readOnly: boolean;
}

export interface GroupMember {
  readonly group: number;
  readonly kind: 'element' | 'group';
  readonly member: number;
}

export interface AccessEntry {
  /** Upper-case user or group names, all of which must fit; `*` fits everyone. */
  readonly identifiers: readonly string[];
  /** Upper-case access types. */
  readonly access: readonly string[];
  /** OPTIONS=DEFAULT: copied to new objects, and not itself checked. */
  readonly default: boolean;
}

export interface AccessList {
  readonly type: 'element' | 'class' | 'group' | 'library' | 'command';
  /** The id of an element, class or group in decimal; else a name such as `ELEMENT_LIST` or `INSERT_ELEMENT`. */
  readonly object: string;
  readonly entries: readonly AccessEntry[];
}

export interface HistoryRecord {
  readonly id: number;
  readonly time: number;
  readonly user: UserName;
  /** With the qualifiers that CMS logs: `REPLACE/IF_CHANGED`. */
  readonly command: string;
  /** `FOO.C(7)`, `FOO.C(7) V1`, `OLD.C NEW.C`, or empty. */
  readonly object: string;
  readonly remark: string;
  readonly unusual: boolean;
}

/** One step of a branch, which Git sees as a commit. */
export interface Changeset {
  readonly id: number;
  readonly parent: number | null;
  /** The first changeset of the unbroken stretch of one branch that this one belongs to. */
  readonly run: number;
  readonly branch: number;
  /** The commit, if it was pushed; the view makes the others. */
  readonly pushed: ObjectId | null;
  /** The elements that have a change in it. */
  readonly elements: readonly number[];
}

/** From this changeset on, its branch holds this generation of the element. */
export interface Change {
  readonly element: number;
  readonly run: number;
  readonly changeset: number;
  /** Null once the element is deleted. */
  readonly generation: number | null;
  /** Null when there is no file. */
  readonly path: GitPath | null;
}

/** `changeset` merged in everything up to `source`. */
export interface Merge {
  readonly run: number;
  readonly changeset: number;
  readonly sourceRun: number;
  readonly source: number;
}

export interface Branch {
  readonly id: number;
  readonly name: RefName;
  /** Null for the main line, and for a deleted branch that gave its variant name back. */
  readonly variant: VariantName | null;
  readonly main: boolean;
  readonly tip: number | null;
  /** The run that ends at the tip, unless the tip was inherited by a fork or a reset. */
  readonly run: number | null;
  /** Where the last push left the branch. */
  readonly lastPush: number | null;
  readonly deleted: boolean;
}

/** What the view needs to make a class's tag. */
export interface ClassTag {
  /** The SHA-1 of the class's files; see `classFiles`. */
  readonly digest: string;
  /** The changeset that made the newest member, and the last that existed when the class changed. */
  readonly newest: number | null;
  readonly last: number;
  readonly author: string;
  readonly name: ClassName;
  readonly remark: string;
}

/** A ref as Git sees it. Exactly one of `changeset`, `object` and `tag` is set. */
export interface Ref {
  readonly name: RefName;
  readonly changeset: number | null;
  readonly object: ObjectId | null;
  readonly tag: ClassTag | null;
  readonly class: number | null;
  readonly head: boolean;
}
