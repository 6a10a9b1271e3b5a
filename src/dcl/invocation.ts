import type { Command, Parameter } from './command.js';

export interface GivenQualifier {
  readonly name: string;
  readonly negated: boolean;
  /** Unquoted, with keywords spelled out. */
  readonly values: readonly string[];
  /** The index of the parameter that it follows, or -1 before the first. */
  readonly after: number;
}

/** What a Unix user may add to any command. */
export interface Switches {
  yes: boolean;
  help: boolean;
}

/** A command as it was given. Qualifiers are asked for by their full names; of two alike, the last counts. */
export class Invocation {
  constructor(
    readonly command: Command,
    /** The items of each parameter that was given, in the table's order. */
    readonly parameters: readonly (readonly string[])[],
    readonly qualifiers: readonly GivenQualifier[],
    readonly switches: Switches,
  ) {}

  items(index: number): string[] {
    return [...(this.parameters[index] ?? [])];
  }

  get remark(): string {
    return this.items(this.command.parameters.findIndex(({ kind }) => kind === 'remark'))[0] ?? '';
  }

  /** The first parameter that was left out. */
  get next(): Parameter | undefined {
    return this.command.parameters[this.parameters.length];
  }

  given(name: string): GivenQualifier | undefined {
    return this.qualifiers.findLast((qualifier) => qualifier.name === name);
  }

  /** True for /NAME, false for /NONAME, and nothing for neither. */
  flag(name: string): boolean | undefined {
    const given = this.given(name);
    return given && !given.negated;
  }

  /** Whether it is in force, as given or by default. */
  has(name: string): boolean {
    return this.flag(name) ?? this.command.qualifiers.some((known) => known.name === name && known.byDefault);
  }

  values(name: string): string[] {
    return [...(this.given(name)?.values ?? [])];
  }

  /** For a qualifier that may be repeated. */
  everyValue(name: string): string[] {
    return this.qualifiers.flatMap((given) => (given.name === name ? given.values : []));
  }

  value(name: string): string | undefined {
    return this.given(name)?.values[0];
  }

  /** The value, or false for /NONAME. */
  setting(name: string): string | false | undefined {
    return this.flag(name) === false ? false : this.value(name);
  }

  number(name: string): number | undefined {
    const value = this.value(name);
    return value === undefined ? undefined : Number(value);
  }

  /** A generation expression, where a qualifier with no value means the newest on the main line. */
  generation(name = 'GENERATION'): string | undefined {
    return this.flag(name) ? (this.value(name) ?? '1+') : undefined;
  }
}
