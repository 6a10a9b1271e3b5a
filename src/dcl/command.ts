/** How a command is described. The parser, HELP, completion and the command reference all work from this. */

export type ParameterKind = 'elements' | 'classes' | 'groups' | 'objects' | 'files' | 'libraries' | 'topic' | 'remark';

export interface Parameter {
  /** As the format line shows it: `elements`. */
  readonly name: string;
  readonly kind: ParameterKind;
  /** What the terminal asks when it is missing. */
  readonly prompt: string;
  readonly optional?: boolean;
  /** Takes one item, where others take a comma list. */
  readonly single?: boolean;
  readonly help: string;
}

export type ValueKind = 'text' | 'file' | 'directory' | 'generation' | 'time' | 'number' | 'name' | 'keyword' | 'ace';

export interface Value {
  readonly kind: ValueKind;
  /** As help shows it, where the kind does not say enough. */
  readonly label?: string;
  readonly optional?: boolean;
  readonly list?: boolean;
  readonly keywords?: readonly string[];
}

export interface Qualifier {
  readonly name: string;
  readonly help: string;
  readonly value?: Value;
  /** Has a /NO form. It takes no value, unless this is `'with value'`. */
  readonly negatable?: boolean | 'with value';
  /** In force unless its /NO form is given. */
  readonly byDefault?: boolean;
}

export interface Command {
  /** `FETCH`, `CREATE ELEMENT`, `DIFFERENCES/CLASS`. */
  readonly name: string;
  readonly summary: string;
  readonly details?: string;
  readonly parameters: readonly Parameter[];
  readonly qualifiers: readonly Qualifier[];
  /** Sets of qualifiers of which at most one may be given. */
  readonly exclusive?: readonly (readonly string[])[];
  /** For a qualifier, those of which one must come with it. */
  readonly needs?: Readonly<Record<string, readonly string[]>>;
  /** Qualifiers of which one must be given, in either form. */
  readonly oneOf?: readonly string[];
  readonly example: string;
}

/** Every way to write a qualifier in full. */
export function spellingsOf(qualifier: Qualifier): string[] {
  return qualifier.negatable ? [qualifier.name, `NO${qualifier.name}`] : [qualifier.name];
}
