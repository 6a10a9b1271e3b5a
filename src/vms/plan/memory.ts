/**
 * What a converted library remembers of its sources, so that it can catch up with newer copies of them. It is all in
 * the source's own terms: its names, wall times and undecoded remarks.
 */
import type { GenerationNumber } from '../../model/generation-number.js';
import type { ClassName, ElementName, GroupName, UserName } from '../../model/names.js';
import type { Reading } from '../options.js';

/** Who did something, when and why. */
export interface Act {
  readonly user: UserName;
  readonly wall: number;
  readonly remark: string;
}

export type CarriedGeneration = readonly [number: GenerationNumber, user: UserName, wall: number, id: number];

export interface CarriedElement {
  readonly name: ElementName;
  readonly remark: string;
  readonly checksum: number;
  /** Its id and name in the converted library. Null while its delta file has been missing or damaged. */
  readonly target: { readonly id: number; readonly name: ElementName } | null;
  readonly generations: readonly CarriedGeneration[];
}

export interface CarriedSet<Name, Member> {
  readonly name: Name;
  readonly remark: string;
  readonly readOnly: boolean;
  readonly members: readonly Member[];
}

export interface CarriedReservation extends Act {
  readonly element: ElementName;
  readonly generation: GenerationNumber;
  readonly merge: GenerationNumber | undefined;
  readonly concurrent: boolean;
}

export interface CarriedLibrary {
  readonly directory: string;
  /** The CREATE LIBRARY record, which DELETE HISTORY spares. */
  readonly origin: string | undefined;
  readonly lastTransaction: number;
  /** How many history records the copy had, and the last of them. */
  readonly history: { readonly length: number; readonly last: string; readonly wall: number } | undefined;
  /** Whether any transactions were never seen, and so may be missing from the classes, groups and reservations. */
  readonly gaps: boolean;
  readonly elements: readonly CarriedElement[];
  readonly classes: readonly CarriedSet<ClassName, readonly [ElementName, GenerationNumber]>[];
  readonly groups: readonly CarriedSet<GroupName, ElementName | GroupName>[];
  readonly reservations: readonly CarriedReservation[];
}

export interface Memory {
  readonly reading: Reading;
  readonly libraries: readonly CarriedLibrary[];
  /** A digest of each class and group as conversion left it, to tell whether someone has changed it since. */
  readonly classes: Readonly<Record<string, string>>;
  readonly groups: Readonly<Record<string, string>>;
}
