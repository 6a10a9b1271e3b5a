/** Generation expressions: `3`, `1A2`, `CLASS`, each with `+` for the newest on its line and `;-N` for N back. */
import { lineOf, ordinalOf, parseGenerationNumber, type GenerationNumber } from '../../model/generation-number.js';
import { CmsError } from '../../model/message.js';
import { upperCase } from '../../model/names.js';
import type { Class, Element, Generation } from '../../store/records.js';
import type { GenerationExpression, GenerationSelection } from '../api/index.js';
import { classNamed, memberOf } from '../core/classes.js';
import { generationNumbered, parentOf, tipOf } from '../core/descent.js';
import type { Transaction } from '../core/transaction.js';
import type { Batch, Step } from './batch.js';
import { forEach, selectElements } from './selection.js';
import { notFound } from './wording.js';

const EXPRESSION = /^([A-Z0-9$_.-]+)(\+)?(?:;-(\d+))?$/;

/** An expression, ready to be applied to any element. */
export class GenerationChoice {
  readonly text: string;
  private readonly start: GenerationNumber | Class;
  private readonly newest: boolean;
  private readonly back: number;

  constructor(
    private readonly tx: Transaction,
    expression: GenerationExpression | undefined,
  ) {
    this.text = upperCase(expression?.trim() || '1+');
    const [, start = '', plus, back = '0'] = EXPRESSION.exec(this.text.replace(/^;?-/, '1+;-')) ?? [];
    const found = parseGenerationNumber(start) ?? classNamed(tx, start);
    if (!found && /^[A-Z]/.test(start)) throw notFound('class', start);
    if (!found) {
      throw new CmsError('ILLGEN', `illegal generation expression ${this.text}`, {
        hint: 'give a number such as 3 or 2A1, or a class; 2A1+ is the newest on that line, and -1 the last but one',
      });
    }
    this.start = found;
    this.newest = plus !== undefined;
    this.back = Number(back);
  }

  /** For a qualifier that has no default. */
  static ifGiven(tx: Transaction, expression: GenerationExpression | undefined): GenerationChoice | undefined {
    return expression === undefined ? undefined : new GenerationChoice(tx, expression);
  }

  find(element: Element): Generation | undefined {
    let generation = this.first(element);
    for (let step = 0; generation && step < this.back; step++) generation = parentOf(this.tx, generation);
    return generation;
  }

  need(element: Element): Generation {
    const generation = this.find(element);
    if (generation) return generation;
    throw new CmsError('GENNOTFOUND', `generation ${this.text} of ${element.name} not found`, {
      hint: `"cms show generation/descendants/member ${element.name}" lists its generations and their classes`,
      args: { name: element.name, generation: this.text },
    });
  }

  /** Nothing where a wildcard or group passes the element by: it is not in the class, or has no file there. */
  pick(element: Element, named: boolean): Generation | undefined {
    if (named) return this.need(element);
    const generation = typeof this.start === 'string' ? this.need(element) : this.find(element);
    return generation?.removed ? undefined : generation;
  }

  private first({ id }: Element): Generation | undefined {
    const { tx, start, newest } = this;
    if (typeof start !== 'string') {
      const member = memberOf(tx, start, id);
      return member && newest ? tipOf(tx, id, member.line) : member;
    }
    if (!newest) return generationNumbered(tx, id, start);
    const tip = tipOf(tx, id, lineOf(start));
    return tip && tip.ordinal >= ordinalOf(start) ? tip : undefined;
  }
}

/** Whether a wildcard passes an element by because a Git push deleted its file from the main line. */
export function isPassedBy(tx: Transaction, element: Element, named: boolean): boolean {
  return !named && (tipOf(tx, element.id)?.removed ?? false);
}

export function checkHasFile(element: Element, generation: Generation): void {
  if (!generation.removed) return;
  throw new CmsError('FILEREMOVED', `generation ${generation.number} of ${element.name} has no file`, {
    hint: 'Git deleted the file, or has it only on a branch: choose another /GENERATION, or CREATE ELEMENT again',
  });
}

export function forEachGeneration(
  batch: Batch<unknown>,
  request: GenerationSelection,
  work: (element: Element, generation: Generation) => Step,
): void {
  const choice = new GenerationChoice(batch.tx, request.generation);
  forEach(batch, selectElements(batch.tx, request), (element, named) => {
    const generation = choice.pick(element, named);
    return generation ? work(element, generation) : 'ignored';
  });
}
