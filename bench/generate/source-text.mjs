// Text that looks and compresses like program source, and the edits that people make to it.

const NOUNS = `account block buffer cache channel context count cursor device entry event field file flags frame handle
  header index item key length limit line list lock mask message mode name node offset page queue range record request
  result segment size state status stream symbol table timer token total unit user value`.split(/\s+/);
const VERBS = `add check clear close copy find flush format free get load map merge open parse put read reset scan send
  set sort update write`.split(/\s+/);
const TYPES = ['int', 'long', 'unsigned', 'char *', 'short', 'double'];
const OPERATORS = ['==', '!=', '<', '>', '<=', '&'];

export const USERS = ['ANALYST', 'BUILDER', 'CODER', 'DESIGNER', 'MAINT', 'OPERATOR', 'PORTER', 'TESTER'];

export const noun = (random) => random.pick(NOUNS);
export const phrase = (random) => `${random.pick(VERBS)} the ${noun(random)} ${noun(random)}`;

const variable = (random) => (random.chance(0.5) ? noun(random) : `${noun(random)}_${noun(random)}`);
const routine = (random) => `${random.pick(VERBS)}_${variable(random)}`;
const operand = (random) => (random.chance(0.3) ? random.below(512) : variable(random));
const test = (random) => `${variable(random)} ${random.pick(OPERATORS)} ${operand(random)}`;
const call = (random) => `${routine(random)}(${variable(random)}, ${operand(random)})`;

const LINES = [
  () => '',
  () => '    }',
  (random) => `    /* ${phrase(random)}, then ${phrase(random)} */`,
  (random) => `    ${random.pick(TYPES)} ${variable(random)} = ${operand(random)};`,
  (random) => `    if (${test(random)}) {`,
  (random) => `    while (${test(random)}) {`,
  (random) => `        status = ${call(random)};`,
  (random) => `        ${variable(random)}->${noun(random)} += ${operand(random)};`,
  (random) => `        ${call(random)};`,
  (random) => `        return ${operand(random)};`,
  (random) => `static int ${routine(random)}(struct ${noun(random)} *${variable(random)})`,
];

const newLines = (random, count) => Array.from({ length: count }, () => random.pick(LINES)(random));

/** The lines of a new file. Most files are under the average length, and a few far over it. */
export function newFile(random, averageLines) {
  const product = random.fraction() * random.fraction();
  return newLines(random, Math.ceil(averageLines * (0.1 + 3.6 * product)));
}

/** One to four hunks `{ at, remove, insert }`, rising and apart. Each inserts something, so the text all but surely changes. */
export function newEdits(random, lines) {
  const hunks = Math.min(1 + random.below(4), Math.ceil(lines.length / 20));
  const span = Math.floor(lines.length / hunks);
  return Array.from({ length: hunks }, (_, hunk) => {
    const remove = Math.min(random.below(7), span - 1);
    return { at: hunk * span + random.below(span - remove), remove, insert: newLines(random, 1 + random.below(6)) };
  });
}

export function applyEdits(lines, edits) {
  const result = lines.slice();
  for (const { at, remove, insert } of edits.toReversed()) result.splice(at, remove, ...insert);
  return result;
}

export const textOf = (lines) => `${lines.join('\n')}\n`;
