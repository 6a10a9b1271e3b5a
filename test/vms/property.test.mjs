// The judge here is the writer's own model of the library, which shares no code with the converter.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import fc from 'fast-check';
import t from 'tap';
import { migrate } from '../../dist/lib/bridge/migrate/migrate.js';
import { sandbox } from '../support/sandbox.mjs';
import { convert } from '../support/vms-converted.mjs';
import { play, transactions } from '../support/vms-random.mjs';
import { VmsLibrary } from '../support/vms-writer.mjs';

const seed = Number(process.env.SEED ?? 1994);
const runs = (usual) => ({ seed, numRuns: Number(process.env.RUNS ?? usual) });
const pathOf = (name) => (name === '.GIT' ? '_.git' : name.toLowerCase().replace(/\.$/, ''));

function blobOf(library, name, number) {
  const bytes = Buffer.from(
    library
      .lines(name, number)
      .map((line) => `${line}\n`)
      .join(''),
    'latin1',
  );
  return createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex');
}

function assertSameFiles(git, library, { classes }) {
  const listing = (ref, format) =>
    git('ls-tree', '-r', ref)
      .split('\n')
      .filter(Boolean)
      .map((line) => format(...line.split(/\s/).slice(2)))
      .sort();
  const names = [...library.elements.keys()];
  if (names.length === 0) return;
  const expected = names.map((name) => `${blobOf(library, name)} ${pathOf(name)}`);
  assert.deepEqual(
    listing('main', (blob, path) => `${blob} ${path}`),
    expected.sort(),
  );
  const reached = git('rev-list', '--objects', '--branches');
  for (const [name, { generations }] of library.elements) {
    for (const number of generations.keys())
      assert.ok(reached.includes(blobOf(library, name, number)), `${name}(${number})`);
  }
  for (const [name, { members }] of classes ? library.classes : []) {
    const tag = name.replace(/\.$/, '%2E');
    const blobs = [...members].map(([element, number]) => blobOf(library, element.name, number));
    assert.deepEqual(git('tag', '--list', tag) ? listing(tag, (blob) => blob) : [], blobs.sort(), name);
  }
}

t.test('libraries with variants, merges, renames and classes migrate and verify', async (t) => {
  const box = sandbox(t);
  let generations = 0;
  const property = fc.asyncProperty(transactions, fc.option(fc.nat(40), { freq: 2 }), async (list, kept) => {
    const library = play(new VmsLibrary(), list);
    if (kept !== null) library.trimHistory(kept);
    fs.rmSync(box.at('out'), { recursive: true, force: true });
    const report = await migrate(library.save(box.at('vms')), box.at('out'));
    assertSameFiles((...args) => box.git('out', ...args), library, { classes: kept === null });
    const count = [...library.elements.values()].reduce((sum, element) => sum + element.generations.size, 0);
    assert.deepEqual(report.counts.generations, { inSource: count, migrated: count, verified: count });
    assert.equal(
      report.findings.some(({ kind }) => kind === 'incomplete-sets'),
      kept !== null,
    );
    generations += count;
  });
  await fc.assert(property, runs(20));
  t.ok(generations > 100, 'the libraries were not trivial');
});

t.test('catching up follows the source and never rewrites a branch', async (t) => {
  const box = sandbox(t);
  let checked = 0;
  const rounds = fc.array(fc.tuple(transactions, fc.option(fc.nat(10), { freq: 2 })), { minLength: 2, maxLength: 3 });
  const property = fc.asyncProperty(rounds, async (list) => {
    for (const old of ['lib', 'lib.view']) fs.rmSync(box.at(old), { recursive: true, force: true });
    const library = new VmsLibrary();
    let [tips, whole] = [[], true];
    for (const [round, kept] of list) {
      play(library, round);
      // A day later, so that the copy is newer whatever the random clock did.
      const latest = Math.max(...library.history.map(({ wall }) => wall), library.wall);
      library.as('SYSTEM', latest + 86_400_000).log('REMARK', '', 'copied');
      if (kept !== null) library.trimHistory(kept);
      whole &&= kept === null;
      library.save(box.at('vms'));
      const { git, rows } = await convert(box, 'vms');
      assertSameFiles(git, library, { classes: whole });
      for (const [name, tip] of tips) assert.equal(git('rev-list', `${name}..${tip}`), '');
      tips = git
        .lines('for-each-ref', '--format=%(refname) %(objectname)', 'refs/heads')
        .map((line) => line.split(' '));
      const live = (table) => rows(table).filter(({ deleted }) => !deleted);
      const elements = [...library.elements.values()];
      assert.deepEqual(
        live('elements')
          .map(({ name }) => name)
          .sort(),
        [...library.elements.keys()].sort(),
      );
      assert.equal(live('generations').length, elements.flatMap(({ generations }) => [...generations]).length);
      assert.equal(rows('reservations').length, elements.flatMap(({ reservations }) => reservations).length);
      assert.equal((await convert(box, 'vms')).outcome, 'unchanged');
      checked++;
    }
  });
  await fc.assert(property, runs(10));
  t.ok(checked >= 20, 'every round was checked');
});
