// Converts OpenVMS libraries in process, and looks at the result with real Git.
import { Store } from '../../dist/lib/store/store.js';
import { updateView } from '../../dist/lib/bridge/view/view.js';
import { convertLibrary } from '../../dist/lib/vms/convert.js';

/** Rows of one of a library's tables. */
export function rowsOf(directory, table) {
  const store = Store.open(directory);
  try {
    return store.read(() => store.tables[table].all());
  } finally {
    store.close();
  }
}

/** Real Git on the library as it is now. */
export function gitOn(box, library) {
  const view = box.at(`${library}.view`);
  const store = Store.open(box.at(library));
  try {
    updateView(store, view);
  } finally {
    store.close();
  }
  const git = (...args) => box.git(view, ...args);
  const lines = (...args) =>
    git(...args)
      .split('\n')
      .filter(Boolean);
  return Object.assign(git, {
    lines,
    refs: () => git('for-each-ref'),
    files: (ref = 'main') => lines('ls-tree', '-r', '--name-only', ref),
    /** Oldest first. */
    log: (format = '%s', ref = 'main') => lines('log', '--reverse', `--format=${format}`, ref),
  });
}

/** Converts sources, named within the sandbox, and gives the result with `git` and the findings of one kind. */
export async function convert(box, sources, target = 'lib', options = {}) {
  const paths = [sources].flat().map((each) => (each.path ? { ...each, path: box.at(each.path) } : box.at(each)));
  const result = await convertLibrary(paths, box.at(target), { user: 'TESTER', ...options });
  return {
    ...result,
    get git() {
      return gitOn(box, target);
    },
    subjects: (kind) => result.findings.filter((finding) => finding.kind === kind).map(({ subject }) => subject),
    rows: (table) => rowsOf(box.at(target), table),
  };
}

/** The CmsError that a promise or function fails with, as plain data. */
export async function refusal(work) {
  try {
    await (typeof work === 'function' ? work() : work);
  } catch (error) {
    if (error.detail) return error.detail;
    throw error;
  }
  throw new Error('it was not refused');
}
