// Seeded mutations of the demo library. A reader may refuse one only with a CmsError that says where.
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import t from 'tap';
import { CmsError } from '../../dist/lib/model/message.js';
import { readControlFile } from '../../dist/lib/vms/format/control-file.js';
import { readDeltaFile } from '../../dist/lib/vms/format/delta-file.js';
import { HistoryFile } from '../../dist/lib/vms/format/history-file.js';
import { root, sandbox } from '../support/sandbox.mjs';
import { convert } from '../support/vms-converted.mjs';
import { zipOf } from '../support/vms-zip.mjs';

const demo = path.join(root, 'fixtures/vms/demo');
const read = (name) => fs.readFileSync(path.join(demo, name));
const seed = Number(process.env.SEED ?? 1994);

/** Bytes set, words set to other words of the file, ranges cut and repeated, and the end cut off. */
function mutationsOf(original, count) {
  const place = fc.noBias(fc.nat(original.length - 1));
  const edit = fc.tuple(fc.constantFrom('byte', 'byte', 'byte', 'word', 'word', 'cut', 'repeat', 'end'), place, place);
  const apply = (bytes, [kind, at, other]) => {
    if (kind === 'end') return bytes.subarray(0, at);
    if (kind === 'cut') return Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + 1 + (other % 64))]);
    if (kind === 'repeat') return Buffer.concat([bytes.subarray(0, at + (other % 200)), bytes.subarray(at)]);
    const copy = Buffer.from(bytes);
    if (kind === 'byte') copy[at] = other;
    else original.copy(copy, at & ~3, other & ~3, (other & ~3) + 4);
    return copy;
  };
  const lists = fc.sample(fc.array(edit, { minLength: 1, maxLength: 3 }), {
    seed,
    numRuns: count * Number(process.env.TIMES ?? 1),
  });
  return lists.map((edits) => edits.reduce(apply, original));
}

function located(error) {
  if (!(error instanceof CmsError && error.detail.args?.file && error.detail.args.offset >= 0)) throw error;
  return true;
}

function isRefused(work) {
  try {
    work();
    return false;
  } catch (error) {
    return located(error);
  }
}

t.test('the control file reader', async (t) => {
  const mutants = mutationsOf(read('01CMS.CMS'), 4000);
  const refused = mutants.filter((bytes) =>
    isRefused(() => readControlFile('C', bytes).elements.forEach(({ fault }) => fault && located(fault))),
  );
  t.ok(refused.length > 400 && refused.length < mutants.length, `${refused.length} refused`);
});

t.test('the delta file reader refuses a mutant or gives the same text', async (t) => {
  const { checksum, generations } = readControlFile('C', read('01CMS.CMS')).elements.find(
    ({ name }) => name === 'MAIN.C',
  );
  const texts = (bytes) => {
    const weave = readDeltaFile('D', bytes, checksum, 'lines');
    return generations.map(({ number }) => weave.bytesOf(weave.select(number))).join('\0');
  };
  const original = read('CMS$000/MAIN.C');
  const accepted = mutationsOf(original, 4000).filter((bytes) => !isRefused(() => texts(bytes)));
  t.same([...new Set(accepted.map(texts))], [texts(original)]);
});

t.test('the history reader', async (t) => {
  let faults = 0;
  for (const bytes of mutationsOf(read('01CMS.HIS'), 2000)) {
    const history = new HistoryFile('H', bytes);
    faults += history.faults.filter(located).length;
    for (let index = 0; index < history.length; index++) if (!Number.isFinite(history.at(index).wall)) t.fail('a time');
  }
  t.ok(faults > 200, `${faults} faults`);
});

t.test('whatever the readers accept converts to a sound repository', async (t) => {
  const box = sandbox(t);
  fs.cpSync(demo, box.at('vms'), { recursive: true });
  let converted = 0;
  for (const name of ['01CMS.CMS', '01CMS.HIS']) {
    for (const bytes of mutationsOf(read(name), 30)) {
      box.write(`vms/${name}`, bytes);
      const result = await convert(box, 'vms', `lib${converted}`, { skipDamaged: true }).catch(located);
      if (result === true) continue;
      result.git('fsck', '--strict');
      converted++;
    }
    box.write(`vms/${name}`, read(name));
  }
  t.ok(converted > 30, `${converted} converted`);
});

t.test('a mutated zip archive converts or is refused', async (t) => {
  const box = sandbox(t);
  let refused = 0;
  for (const bytes of mutationsOf(zipOf(demo), 40)) {
    box.write('demo.zip', bytes);
    const error = await convert(box, 'demo.zip', 'lib', { dryRun: true }).then(
      () => undefined,
      (thrown) => thrown,
    );
    if (error && !(error instanceof CmsError)) throw error;
    if (error) refused++;
  }
  t.ok(refused > 10, `${refused} refused`);
});
