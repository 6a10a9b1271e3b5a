// A small library with a variant, a class and a clone, and ways to tell exactly what state it is in.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { updateView } from '../../dist/lib/bridge/view/view.js';
import { Store } from '../../dist/lib/store/store.js';
import { verifyStore } from '../../dist/lib/store/verify.js';
import { newLibrary } from '../engine/library.mjs';

export const lines = (word, count) => Array.from({ length: count }, (_, line) => `${word} ${line}\n`).join('');

export function withStore(directory, work) {
  const store = Store.open(directory);
  try {
    return work(store);
  } finally {
    store.close();
  }
}

/** The refs of a view built from nothing, as `git show-ref` prints them. */
export function freshRefs(box, directory = box.at('lib')) {
  const view = fs.mkdtempSync(box.at('.tmp/view-'));
  try {
    const { refs } = withStore(directory, (store) => updateView(store, view));
    return refs.map(({ oid, name }) => `${oid} ${name}`).join('\n');
  } finally {
    fs.rmSync(view, { recursive: true });
  }
}

/** All that a library holds but its times. Throws if it does not verify. */
export function stateOf(directory) {
  return withStore(directory, (store) => {
    const [fault] = verifyStore(store);
    if (fault) throw new Error(fault.text);
    const { generations, reservations, history, refs } = store.tables;
    return JSON.stringify([
      generations.all().map(({ path, number, content }) => [path, number, content]),
      reservations.all().map(({ generation, user }) => [generation, user]),
      history.all().map(({ command, object }) => [command, object]),
      refs.all().map(({ name, changeset, object }) => [name, changeset, object]),
    ]);
  });
}

/** Starts a program, and gives its process with a promise of its end. */
export function start(box, program, args, { cwd = '.', env, ...options } = {}) {
  const child = spawn(program, args, { cwd: box.at(cwd), env: { ...box.env, ...env }, ...options });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (output += data));
  child.ended = new Promise((resolve) => child.on('close', (status, signal) => resolve({ status, signal, output })));
  child.says = (pattern) =>
    new Promise((resolve, reject) => {
      for (const stream of [child.stdout, child.stderr]) stream.on('data', () => pattern.test(output) && resolve());
      child.ended.then(() => reject(new Error(`it ended with: ${output}`)));
    });
  return child;
}

export function newWorld(t) {
  const { box, cms, directory } = newLibrary(t, { longVariantNames: true, extendedFilenames: true });
  cms.add('a.txt', lines('alpha', 200), { remark: 'first' });
  cms.add('b.txt', lines('beta', 3));
  cms.change('a.txt', `${lines('alpha', 200)}second\n`);
  cms.change('a.txt', `variant\n${lines('alpha', 200)}`, { generation: '1', variant: 'A' });
  cms.createClass({ names: ['V1'] });
  cms.insertGeneration({ elements: ['a.txt'], classes: ['V1'], generation: '1' });
  cms.insertGeneration({ elements: ['b.txt'], classes: ['V1'] });
  box.env.CMS_LIB = directory;
  const file = path.join(directory, '00CMS.DB');
  return {
    box,
    cms,
    directory,
    file,
    url: `cms::${directory}`,
    /** Gives a function that puts the library's file back as it is now. */
    remember() {
      const bytes = fs.readFileSync(file);
      return () => {
        fs.rmSync(`${file}-journal`, { force: true });
        fs.writeFileSync(file, bytes);
      };
    },
    /** The cached view, once Git has made it. */
    view: () => box.at('.cache/git-remote-cms', fs.readdirSync(box.at('.cache/git-remote-cms'))[0], 'view'),
  };
}
