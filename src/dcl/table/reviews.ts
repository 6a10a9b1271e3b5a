import type { Command } from '../command.js';
import { CONFIRM, ELEMENTS, LOG, OCCLUDE_ALL, REMARK, generation } from './parts.js';

function review(name: string, summary: string, remark: string, fallback = 'the newest under review'): Command {
  return {
    name,
    summary,
    parameters: [ELEMENTS, REMARK],
    qualifiers: [CONFIRM, generation(`The generation meant. The default is ${fallback}.`), LOG, OCCLUDE_ALL],
    example: `${name} parser.c "${remark}"`,
  };
}

export const REVIEW_COMMANDS: Command[] = [
  review('MARK GENERATION', 'Puts generations under review.', 'please check', 'the newest on the main line'),
  review('REVIEW GENERATION', 'Adds your remark as a comment on generations under review.', 'the loop is off by one'),
  review('ACCEPT GENERATION', 'Ends a review in favour of the generation.', 'good to go'),
  review(
    'REJECT GENERATION',
    'Ends a review against the generation. Its successors go under review too.',
    'breaks the build',
  ),
  review('CANCEL REVIEW', 'Ends a review with no verdict.', 'overtaken by events'),
];
