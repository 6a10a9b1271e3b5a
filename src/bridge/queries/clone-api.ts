/** What a clone asks of its library. Like `LibraryApi` it is plain data, so that it can cross a connection. */
import type { Listing, Result, Stamp } from '../../engine/api/index.js';
import type { GitPath, ObjectId, RefName } from '../../model/git-names.js';

/** Where a user's work stands in Git. */
export interface Position {
  /** The library's branch that the work is meant for. Left out, it is the main branch. */
  readonly branch?: RefName;
  /** Ancestors of the work, the likeliest first. The library picks its base from those that it knows. */
  readonly commits: readonly ObjectId[];
}

export interface StandingReservation extends Stamp {
  readonly element: string;
  readonly generation: string;
  /** Of the element's file on the branch, or else in the reserved generation. */
  readonly path: GitPath;
  readonly own: boolean;
  /** Whether it refuses a push that changes the file: `passable` gives way to `git push -o concurrent`. */
  readonly blocking: 'no' | 'passable' | 'firm';
}

export interface Standing {
  readonly branch: RefName;
  /** Left out if the library has no such branch. */
  readonly tip?: ObjectId;
  /** The library's commit that the work builds on. */
  readonly base?: ObjectId;
  /** The commits on the branch's chain that the base lacks. */
  readonly behind: number;
  readonly reservations: readonly StandingReservation[];
}

export interface FileSelection {
  readonly position: Position;
  /** Paths or element names that must be found. */
  readonly named: readonly GitPath[];
  /** Paths that a directory or a pattern stood for. Those that do not apply are passed by. */
  readonly matched: readonly GitPath[];
  readonly remark?: string;
}

export interface ReserveFilesRequest extends FileSelection {
  /** `false` keeps everyone else from reserving or pushing the files meanwhile. */
  readonly concurrent?: boolean;
  /** Answers yes to CMS's questions. */
  readonly yes?: boolean;
}

export interface FoundGeneration extends Stamp {
  readonly element: string;
  readonly generation: string;
  readonly path: GitPath;
  /** The file is deleted in this generation. */
  readonly removed: boolean;
  /** The commit that made it, and that commit's branch or tag. Left out if Git has never held it. */
  readonly commit?: ObjectId;
  readonly ref?: RefName;
}

export interface FindElementRequest {
  /** A path, or an element's name. */
  readonly file: GitPath;
  /** A generation expression. Left out, every generation, newest first. */
  readonly generation?: string;
}

export interface CommitGenerations {
  /**
   * `step`: it is on a branch's chain, and the generations are those that it changed the branch to. `class`: it is
   * only a tag's commit, and they are the class's. `stored`: it was pushed beside the chain, and has none of its own.
   */
  readonly role: 'step' | 'class' | 'stored' | 'unknown';
  readonly generations: readonly FoundGeneration[];
}

export interface GroupFiles {
  readonly name: string;
  readonly remark: string;
  readonly readOnly: boolean;
  readonly subgroups: readonly string[];
  /** Those of its subgroups too. An element that has no file on the branch has no path. */
  readonly files: readonly { readonly element: string; readonly path?: GitPath }[];
}

export interface GroupFilesRequest {
  /** Names and wildcards. Left out, all. */
  readonly names?: readonly string[];
  readonly position: Position;
}

export interface CloneApi {
  standing(request: Position): Standing;
  /** Reserves, of each file, the generation that the work builds on. */
  reserveFiles(request: ReserveFilesRequest): Result;
  unreserveFiles(request: FileSelection): Result;
  findElement(request: FindElementRequest): readonly FoundGeneration[];
  findCommit(request: { readonly commit: ObjectId }): CommitGenerations;
  groupFiles(request: GroupFilesRequest): Listing<GroupFiles>;
  close(): void;
}
