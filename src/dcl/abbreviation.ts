/** Finding the word that someone meant: by its first letters, or failing that by its nearness. */
import { CmsError } from '../model/message.js';

function normal(typed: string): string {
  return typed.toUpperCase().replaceAll('-', '_');
}

/** The words that this could stand for. A plural does for its singular, as it does in DCL. */
export function candidates(typed: string, words: readonly string[]): string[] {
  const upper = normal(typed);
  if (upper === '') return [];
  if (words.includes(upper)) return [upper];
  const started = words.filter((word) => word.startsWith(upper));
  if (started.length > 0) return started;
  return words.filter((word) => [`${word}S`, `${word}ES`, word.replace(/Y$/, 'IES')].includes(upper));
}

/** Insertions, deletions, changes and swaps of neighbours. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, column) => column)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const changed = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      row.push(Math.min(row[j - 1] + 1, rows[i - 1][j] + 1, swapped ? rows[i - 2][j - 2] + 1 : changed));
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** The word that this is most likely a slip for, whole or abbreviated. */
export function nearest(typed: string, words: readonly string[]): string | undefined {
  const upper = normal(typed);
  if (upper.length < 3 || upper.length > 40) return undefined;
  let best: string | undefined;
  let least = upper.length > 5 ? 3 : 2;
  for (const word of words) {
    const start = upper.length > 3 ? distance(upper, word.slice(0, upper.length)) + 0.5 : Infinity;
    const cost = Math.min(distance(upper, word), start);
    if (cost < least) [best, least] = [word, cost];
  }
  return best;
}

const IDENTS = { command: 'VERB', qualifier: 'QUAL', keyword: 'KEYW', topic: 'TOPIC' };

/** The one word meant. `otherwise` is the hint when none is near. */
export function expand(typed: string, words: readonly string[], what: keyof typeof IDENTS, otherwise?: string): string {
  const found = candidates(typed, words);
  if (found.length === 1) return found[0];
  const show = (word: string): string => (what === 'qualifier' ? `/${word}` : word);
  const shown = show(typed.toUpperCase());
  if (found.length > 1) {
    throw new CmsError(`AB${IDENTS[what]}`, `ambiguous ${what} ${shown}`, {
      hint: `it could be ${found.map(show).join(', ')}`,
    });
  }
  const near = nearest(typed, words);
  throw new CmsError(`IV${IDENTS[what]}`, `unrecognized ${what} ${shown}`, {
    hint: near ? `did you mean ${show(near)}?` : (otherwise ?? `give one of ${words.map(show).join(', ')}`),
  });
}
