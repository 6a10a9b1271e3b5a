// The benchmark's command line.
import fs from 'node:fs';
import path from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { SIZES } from './sizes.mjs';
import { PUSH_ROWS, ROWS } from './targets.mjs';

/** `npm run` changes directory, and says where the user was. */
const userPath = (value) => path.resolve(process.env.INIT_CWD ?? '.', value);

function directory(value) {
  if (!fs.existsSync(userPath(value))) throw new InvalidArgumentError('There is no such directory.');
  return userPath(value);
}

function positive(value) {
  if (!(Number(value) > 0 && Number.isFinite(Number(value)))) throw new InvalidArgumentError('Give a number above 0.');
  return Number(value);
}

function among(choices, values) {
  if (values.every((value) => choices.includes(value))) return values;
  throw new InvalidArgumentError(`Choose from ${choices.join(', ')}.`);
}

const SECTIONS = [...Object.keys(SIZES), 'push'];
const sections = (value, earlier = []) => [...earlier, ...among(SECTIONS, [value])];
const rows = (value, earlier = []) => [...earlier, ...among(Object.keys(ROWS), value.split(','))];

/** Gives the options, with `sizes` to run, whether the `push` section runs, and `wants(row)`. */
export function parseOptions(argv) {
  const program = new Command('npm run bench --')
    .description('Times git-remote-cms beside cvs-fast-export and plain Git, and checks that the results agree.')
    .argument('[section...]', `${SECTIONS.join(', ')} (default: all). standard includes push`, sections)
    .option('--only <row,...>', Object.keys(ROWS).join(', '), rows)
    .option('--keep <dir>', 'keep the generated inputs there, and use those that are', userPath)
    .option('--generate', 'only generate the inputs, into the --keep directory')
    .option('--repository <dir>', 'push this repository in place of a generated one', directory)
    .option('--scale <factor>', 'multiply every size, for a quick trial', positive, 1)
    .option('--seconds <limit>', 'start no more rounds of a comparison after this long', positive, 30)
    .option('--json', 'print the results as JSON')
    .parse(argv);
  const options = program.opts();
  const chosen = program.args.length ? program.args : SECTIONS;
  const wanted = options.only ?? Object.keys(ROWS);
  const onHistory = wanted.some((row) => !PUSH_ROWS.includes(row));
  const sizes = Object.keys(SIZES).filter((name) => onHistory && chosen.includes(name));
  const pushChosen = chosen.includes('push') || chosen.includes('standard') || options.only || options.repository;
  const push = Boolean(pushChosen) && wanted.some((row) => PUSH_ROWS.includes(row));
  if (options.generate && !options.keep) program.error('error: --generate needs --keep');
  if (options.repository && !push) program.error(`error: --repository is for the rows ${PUSH_ROWS.join(' and ')}`);
  if (!sizes.length && !push) program.error('error: the sections given have none of those rows');
  if (options.only?.includes('growth') && !sizes.some((name) => sizes.includes(SIZES[name].tenTimes))) {
    program.error('error: growth needs two sizes: tenth and standard, or standard and tenfold');
  }
  return { ...options, sizes, push, wants: (row) => wanted.includes(row) };
}
