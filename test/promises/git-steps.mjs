// The pushes of the random mix, from real clones.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { lineOf } from './model.mjs';

const PATHS = ['a.c', 'b.c', 'c.c', 'A.C', 'src/a.c', 'src/x y.c', 'src'];
const BRANCHES = ['topic', 'fix/1', 'variant/A', 'variant/B'];

/** Checks out a branch of the library as it is now, or a new one from somewhere on main. */
function checkOut({ shop, pick, refs }, clone, branch) {
  const start = refs().has(`refs/heads/${branch}`) ? `origin/${branch}` : `origin/main~${pick([0, 0, 1, 3])}`;
  const script = `git fetch -q --tags --force --prune --prune-tags; git checkout -qfB work ${start} || git checkout -qfB work origin/main`;
  shop.sh(`${script} 2>/dev/null`, clone);
}

function editFiles(world, clone) {
  const { shop, pick } = world;
  const { box } = shop;
  const files = shop.tree(clone, 'HEAD').map((line) => line.slice(48));
  const [path, target] = [pick(files), pick(PATHS)];
  const isFree = !files.some((file) => `${file}/`.startsWith(`${target}/`) || target.startsWith(`${file}/`));
  const action = path ? pick(['edit', 'edit', 'edit', 'add', 'add', 'move', 'delete', 'chmod']) : 'add';
  if (isFree && fs.existsSync(box.at(clone, target)) && ['add', 'move'].includes(action))
    fs.rmdirSync(box.at(clone, target));
  if (action === 'edit') box.write(`${clone}/${path}`, world.withNewLine(box.read(`${clone}/${path}`)));
  if (action === 'add' && isFree) box.write(`${clone}/${target}`, world.withNewLine());
  if (action === 'move' && isFree) box.write(`${clone}/${target}`, box.read(`${clone}/${path}`));
  if (action === 'delete') world.drop(box.read(`${clone}/${path}`));
  if (action === 'delete' || (action === 'move' && isFree)) fs.rmSync(box.at(clone, path));
  if (action === 'chmod') fs.chmodSync(box.at(clone, path), 0o755);
  shop.sh(`git add -A; git commit -q --allow-empty -m ${action}`, clone);
}

/** Whether a push to main meets Bob's reservation: he holds the main line of a file that one of its commits changes. */
function meetsReservation({ shop, model }, clone) {
  const changed = shop.sh('git log --format= --name-only --no-renames -z origin/main..HEAD', clone).split('\0');
  return model.reservations.some(({ name, number }) => {
    return lineOf(number) === '' && changed.includes(model.generation(name, model.tip(name)).path);
  });
}

/** Promise 3 is noted for the end; of promise 5, that a refusal changes nothing and is given again. */
function push(world, clone, source, ref, options = '') {
  const { shop } = world;
  const before = shop.bytes();
  const command = `git push -q ${options} origin '${source}:${ref}'`;
  const { status, stderr } = shop.attempt(command, clone);
  if (status === 0) {
    assert.equal(world.refs().get(ref), source ? shop.sh(`git rev-parse ${source}`, clone) : undefined);
    world.learnPush();
  } else {
    assert.match(stderr, /ISRESERVED|READONLY/);
    assert.notEqual(shop.attempt(command, clone).status, 0);
    assert.ok(shop.bytes() === before, 'a refused push changed the library');
  }
  return status === 0;
}

function inClone(step) {
  return (world) => world.refs().has('refs/heads/main') && step(world, world.pick(world.clones));
}

export const gitSteps = {
  pushMain: inClone((world, clone) => {
    checkOut(world, clone, 'main');
    for (let commits = world.pick([1, 2]); commits > 0; commits--) editFiles(world, clone);
    const blocked = meetsReservation(world, clone);
    const done = push(world, clone, 'HEAD', 'refs/heads/main');
    if (blocked || world.model.reservations.length === 0) assert.equal(done, !blocked);
  }),
  pushBranch: inClone((world, clone) => {
    const branch = world.pick(BRANCHES);
    checkOut(world, clone, branch);
    editFiles(world, clone);
    push(world, clone, 'HEAD', `refs/heads/${branch}`);
  }),
  gitMerge: inClone((world, clone) => {
    const branches = [...world.refs().keys()]
      .filter((ref) => ref.startsWith('refs/heads/'))
      .map((ref) => ref.slice(11));
    const [into, from] = world.pick([['main', world.pick(branches)], [world.pick(branches), 'main']]); // prettier-ignore
    // Either may be the first parent.
    const [first, second] = world.pick([[into, from], [from, into]]); // prettier-ignore
    checkOut(world, clone, first);
    const merge = `git merge -q --no-edit --allow-unrelated-histories origin/${second} || { git reset -q --hard; exit 1; }`;
    if (world.shop.attempt(merge, clone).status === 0) push(world, clone, 'HEAD', `refs/heads/${into}`);
  }),
  force: inClone((world, clone) => {
    const ref = `refs/heads/${world.pick(BRANCHES)}`;
    if (!world.refs().has(ref)) return;
    world.rewritten = true;
    checkOut(world, clone, 'none');
    editFiles(world, clone);
    push(world, clone, world.pick(['HEAD', 'HEAD', '']), ref, '--force');
  }),
  pushTag: inClone((world, clone) => {
    const ref = `refs/tags/${world.pick(['v1', 't'])}`;
    checkOut(world, clone, world.pick(['main', ...BRANCHES]));
    if (world.pick([true, false])) editFiles(world, clone);
    world.shop.sh(`git tag -f ${world.pick(['', '-am release'])} mine`, clone);
    push(world, clone, world.refs().has(ref) ? world.pick(['mine', '']) : 'mine', ref, '--force');
  }),
};
