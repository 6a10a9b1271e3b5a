import fs from 'node:fs';
import t from 'tap';
import { checkTrees } from '../../bench/check-trees.mjs';
import { writeLibraries } from '../../bench/generate/libraries.mjs';
import { importStream } from '../../bench/generate/repository.mjs';
import { Workspace } from '../../bench/workspace.mjs';

const SHAPE = { seed: 1, libraries: 1, elements: 6, generations: 80, classes: 4, variants: 2 };

function open(t) {
  const workspace = new Workspace();
  t.teardown(() => workspace.close());
  return workspace;
}

t.test('one seed gives the same inputs, and another seed others', async (t) => {
  const workspace = open(t);
  const generate = (name, seed) => {
    const expected = writeLibraries({ ...SHAPE, seed }, workspace.at(name));
    const paths = fs.readdirSync(workspace.at(name), { recursive: true }).sort();
    const files = paths.filter((path) => fs.statSync(workspace.at(name, path)).isFile());
    return { expected, files: files.map((path) => [path, fs.readFileSync(workspace.at(name, path), 'latin1')]) };
  };
  const first = generate('first', 1);
  t.equal(first.files.length, 2 * SHAPE.elements + 3);
  t.strictSame(generate('again', 1), first);
  t.notSame(generate('other', 2).expected.tip, first.expected.tip);
  t.strictSame([...importStream(50)], [...importStream(50)]);
});

t.test('the tree check passes a right conversion and fails each kind of wrong one', async (t) => {
  const workspace = open(t);
  const expected = writeLibraries(SHAPE, workspace.at('input'));
  workspace.run({ argv: ['cms', 'convert', 'library', workspace.at('input/vms'), workspace.at('library')] });
  workspace.git('.', 'clone', `cms::${workspace.at('library')}`, 'clone');
  const [file] = Object.keys(expected.tip);
  const check = (spoil) => () => {
    const copy = structuredClone(expected);
    spoil(copy);
    return checkTrees(workspace, 'clone', copy);
  };
  const changeFirst = ({ files }) => (files[Object.keys(files)[0]] = '0'.repeat(40));

  t.equal(checkTrees(workspace, 'clone', expected), 1 + 10 + SHAPE.classes + SHAPE.variants);
  const faults = [
    [(copy) => delete copy.tip[file], /at the tip, .* should be absent/],
    [(copy) => (copy.tip['lost.c'] = copy.tip[file]), /at the tip, lost.c is absent/],
    [(copy) => changeFirst(copy.commits[3]), /SPR \d+\)", .* should be 0{40}/],
    [(copy) => changeFirst(copy.tags[3]), /at tag V1_3, .* should be 0{40}/],
    [(copy) => changeFirst(copy.variants[0]), /should be 0{40}/],
    [(copy) => (copy.commits[0].remark = 'lost'), /no commit says "lost"/],
    [(copy) => copy.mainCommits++, /the main line has \d+ commits/],
    [() => fs.rmSync(workspace.at('clone', file)), /the checkout differs/],
  ];
  for (const [spoil, message] of faults) t.throws(check(spoil), message);
});
