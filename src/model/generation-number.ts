/** Generation numbers: `3` on the main line, `3A1` on variant A off it, `3A1FIX_UP2` on a variant off that. */
import type { Brand } from './git-names.js';
import type { VariantName } from './names.js';

export type GenerationNumber = Brand<'GenerationNumber'>;
/** What the numbers on one line of descent share: `` for the main line, `3A` for 3A1, 3A2 and so on. */
export type Line = Brand<'Line'>;

export const MAIN_LINE = '' as Line;

const NUMBER = /^[1-9]\d{0,8}([A-Z_]{1,255}[1-9]\d{0,8})*$/;

export function parseGenerationNumber(text: string): GenerationNumber | undefined {
  const upper = text.toUpperCase();
  return NUMBER.test(upper) ? (upper as GenerationNumber) : undefined;
}

export function lineOf(number: GenerationNumber): Line {
  let end = number.length;
  while (end > 0 && number.charCodeAt(end - 1) <= 0x39) end--;
  return number.slice(0, end) as Line;
}

/** The place on its line: 2 for `3A2`. */
export function ordinalOf(number: GenerationNumber): number {
  return Number(number.slice(lineOf(number).length));
}

export function numberOn(line: Line, ordinal: number): GenerationNumber {
  return `${line}${ordinal}` as GenerationNumber;
}

export function variantLine(base: GenerationNumber, variant: VariantName): Line {
  return `${base}${variant}` as Line;
}

/** The last variant name, or nothing on the main line. */
export function variantOf(number: GenerationNumber): VariantName | undefined {
  return /\d([A-Z_]+)\d+$/.exec(number)?.[1] as VariantName | undefined;
}

/** The generation that a variant line hangs from: `3` for `3A2`. */
export function baseOf(number: GenerationNumber): GenerationNumber | undefined {
  const variant = variantOf(number);
  return variant && (lineOf(number).slice(0, -variant.length) as GenerationNumber);
}

/** Whether `ancestor` is `number` or comes before it in its descent, going by the numbers alone. */
export function descendsFrom(number: GenerationNumber, ancestor: GenerationNumber): boolean {
  const line = lineOf(ancestor);
  if (!number.startsWith(line)) return false;
  return parseInt(number.slice(line.length), 10) >= ordinalOf(ancestor);
}
