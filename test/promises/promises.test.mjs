// The five promises, over random mixes of CMS commands and pushes. PROMISE_SEED and PROMISE_RUNS search further.
import fc from 'fast-check';
import t from 'tap';
import { cmsSteps } from './cms-steps.mjs';
import { gitSteps } from './git-steps.mjs';
import { World } from './world.mjs';

const CMS_MIX = {
  create: 4, replace: 5, replaceMain: 5, variant: 6, merge: 6, reserve: 2, rename: 2, deleteElement: 1,
  deleteGeneration: 3, createClass: 1, insert: 4, remove: 1, unlockClass: 1, deleteClass: 1, copy: 1, unseen: 2,
}; // prettier-ignore
const GIT_MIX = { pushMain: 5, pushBranch: 5, gitMerge: 5, force: 1, pushTag: 2 };

function holds(t, mix, { steps, runs }) {
  const names = Object.entries(mix).flatMap(([name, weight]) => Array(weight).fill(name));
  const step = fc.tuple(fc.constantFrom(...names), fc.array(fc.nat(10006), { minLength: 4, maxLength: 4 }));
  const property = fc.property(fc.noBias(fc.array(step, { minLength: steps, maxLength: steps })), (plan) => {
    const cleanups = [];
    const world = new World({ teardown: (cleanup) => cleanups.unshift(cleanup) });
    try {
      for (const [name, choices] of [['create', [0]], ['create', [1]], ...plan]) {
        const before = world.refs();
        world.choices = [...choices];
        (cmsSteps[name] ?? gitSteps[name])(world);
        world.checkStep(before, name in cmsSteps);
      }
      world.checkEnd();
    } catch (error) {
      error.message += `\nThe library and its clones are kept in ${world.shop.box.dir}`;
      cleanups.length = 0;
      throw error;
    } finally {
      for (const cleanup of cleanups) cleanup();
    }
  });
  const { PROMISE_SEED = 1994, PROMISE_RUNS = runs } = process.env;
  const result = fc.check(property, { seed: Number(PROMISE_SEED), numRuns: Number(PROMISE_RUNS), endOnFailure: true });
  t.error(result.errorInstance, `seed ${result.seed}, ${result.numRuns} runs`);
}

t.test('the promises hold over CMS commands', async (t) => holds(t, CMS_MIX, { steps: 70, runs: 8 }));

t.test('the promises hold over CMS commands and pushes from two clones', async (t) => {
  holds(t, { ...CMS_MIX, ...GIT_MIX }, { steps: 50, runs: 6 });
});
