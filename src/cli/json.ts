/** The form of all `--json` output. */
const TIME_FIELDS = new Set(['time', 'created', 'modified']);

/** Times become ISO strings, and the characters that JSON allows but a terminal obeys become escapes. */
export function json(facts: unknown): string {
  const readable = (key: string, value: unknown): unknown =>
    TIME_FIELDS.has(key) && typeof value === 'number' ? new Date(value).toISOString() : value;
  return JSON.stringify(facts, readable, 2).replace(
    /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
