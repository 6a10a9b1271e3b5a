// A library with a CMS user on the API, and Git users with real clones.
import fs from 'node:fs';
import { newLibrary } from '../engine/library.mjs';

const REFS = ['for-each-ref', '--format=%(refname) %(objectname)'];

export function newShop(t, request) {
  const library = newLibrary(t, request);
  const { box } = library;
  const url = `cms::${library.directory}`;
  let copies = 0;
  return {
    ...library,
    url,
    clone: (name = 'work', ...options) => box.git('.', 'clone', '-q', ...options, url, name),
    init: (name = 'work') => box.sh(`git init -q ${name} && git -C ${name} remote add origin ${url}`),
    /** A script in a clone, run as the Git user GINA. */
    sh: (script, cwd = 'work') => box.sh(script, { cwd, env: { CMS_USER: 'gina' } }),
    attempt: (script, cwd = 'work') => box.attempt(script, { cwd, env: { CMS_USER: 'gina' } }),
    refs: (cwd, ...patterns) => box.must('git', [...REFS, ...patterns], { cwd, encoding: 'latin1' }),
    /** Mirrors a copy of the library's file with an empty cache, checks the mirror, and gives its directory. */
    fresh({ env, strict = true } = {}) {
      const name = `fresh-${++copies}`;
      fs.mkdirSync(box.at(name, 'lib'), { recursive: true });
      fs.copyFileSync(box.at('lib/00CMS.DB'), box.at(name, 'lib/00CMS.DB'));
      const clone = ['clone', '-q', '--mirror', `cms::${box.at(name, 'lib')}`, 'mirror'];
      box.must('git', clone, { cwd: name, env: { XDG_CACHE_HOME: box.at(name, 'cache'), ...env } });
      box.git(`${name}/mirror`, 'fsck', ...(strict ? ['--strict'] : ['--connectivity-only']));
      return `${name}/mirror`;
    },
    /** `MODE ID PATH` for each file of a commit or tag. */
    tree(cwd, revision) {
      const listing = box.must('git', ['ls-tree', '-rz', revision], { cwd, encoding: 'latin1' });
      return listing
        .split('\0')
        .filter(Boolean)
        .map((line) => line.replace(/ \w+ (\w+)\t/, ' $1 '))
        .sort();
    },
  };
}
