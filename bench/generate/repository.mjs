// A seeded Git repository of a usual shape: nested directories, several files a commit, additions, renames and
// deletions, topic branches that are merged, a few that stay, and annotated tags. It is packed as a clone would be.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { pipeline } from 'node:stream/promises';
import { Random } from './random.mjs';
import { applyEdits, newEdits, newFile, noun, phrase, textOf, USERS } from './source-text.mjs';

const START = Date.UTC(2010, 0, 1) / 1000;
const AVERAGE_LINES = 250;
const FIRST_FILES = 40;
const COMMITS_PER_TAG = 100;
const COMMITS_PER_BRANCH = 500;

const data = (text) => `data ${text.length}\n${text}\n`;
const written = (path, lines) => `M 100644 inline ${path}\n${data(textOf(lines))}`;

/** Makes the commands of `git fast-import`. A branch is `{ ref, mark, files }`, with `files` from path to lines. */
class Project {
  random = new Random(1);
  commits = 0;
  #named = 0;
  #directories = ['src', 'lib', 'test', 'doc'];

  #signature() {
    const user = this.random.pick(USERS).toLowerCase();
    return `${user} <${user}@example.com> ${START + this.commits * 7200} +0000`;
  }

  #newPath() {
    const { random } = this;
    if (random.chance(0.06)) this.#directories.push(`${random.pick(this.#directories)}/${noun(random)}`);
    return `${random.pick(this.#directories)}/${noun(random)}${this.#named++}.c`;
  }

  #write(branch, path, lines) {
    branch.files.set(path, lines);
    branch.changed?.add(path);
    return written(path, lines);
  }

  add(branch) {
    return this.#write(branch, this.#newPath(), newFile(this.random, AVERAGE_LINES));
  }

  change(branch, paths) {
    const { random } = this;
    const path = paths[random.skewed(paths.length)];
    const lines = branch.files.get(path);
    if (!lines || random.chance(0.06)) return this.add(branch);
    if (!branch.changed && random.chance(0.015)) {
      branch.files.delete(path);
      return `D ${path}\n${random.chance(0.5) ? this.#write(branch, this.#newPath(), lines) : ''}`;
    }
    return this.#write(branch, path, applyEdits(lines, newEdits(random, lines)));
  }

  commit(branch, changes, merged) {
    const { random } = this;
    const message = `${phrase(random)}\n\nFirst ${phrase(random)}, so that we can ${phrase(random)}.\n`;
    const parents = (branch.mark ? `from :${branch.mark}\n` : '') + (merged ? `merge :${merged.mark}\n` : '');
    branch.mark = ++this.commits;
    const heading = `commit ${branch.ref}\nmark :${branch.mark}\ncommitter ${this.#signature()}\n`;
    return `${heading}${data(message)}${parents}${changes.join('')}\n`;
  }

  work(branch) {
    const paths = [...branch.files.keys()];
    const changes = Array.from({ length: 1 + this.random.skewed(6) }, () => this.change(branch, paths));
    return this.commit(branch, changes);
  }

  merge(branch, topic) {
    const changes = [...topic.changed].map((path) => this.#write(branch, path, topic.files.get(path)));
    return this.commit(branch, changes, topic);
  }

  tag(name, { mark }) {
    return `tag ${name}\nfrom :${mark}\ntagger ${this.#signature()}\n${data(`Release ${name}\n`)}`;
  }
}

const fork = ({ mark, files }, name) => ({
  ref: `refs/heads/${name}`,
  mark,
  files: new Map(files),
  changed: new Set(),
});

export function* importStream(commits) {
  const project = new Project();
  const { random } = project;
  const main = { ref: 'refs/heads/main', files: new Map() };
  const first = Array.from({ length: FIRST_FILES }, () => project.add(main));
  yield project.commit(main, first);
  let topic;
  let maintenance;
  for (let count = 1; count < commits; count++) {
    if (count % COMMITS_PER_TAG === 0) yield project.tag(`v1.${count / COMMITS_PER_TAG}`, main);
    if (count % COMMITS_PER_BRANCH === 0) maintenance = fork(main, `maint-${count / COMMITS_PER_BRANCH}`);
    topic ??= fork(main, 'topic');
    if (maintenance && random.chance(0.03)) {
      yield project.work(maintenance);
    } else if (topic.changed.size && random.chance(0.2)) {
      yield project.merge(main, topic);
      topic = undefined;
    } else {
      yield project.work(random.chance(0.5) ? topic : main);
    }
  }
}

export async function writeRepository(workspace, commits, directory) {
  workspace.git('.', 'init', '--bare', directory);
  const options = { cwd: directory, env: workspace.env, stdio: ['pipe', 'ignore', 'inherit'] };
  const importer = spawn('git', ['fast-import', '--quiet'], options);
  const [[status]] = await Promise.all([once(importer, 'close'), pipeline(importStream(commits), importer.stdin)]);
  if (status !== 0) throw new Error(`git fast-import failed in ${directory}`);
  workspace.git(directory, 'repack', '-adf', '--no-write-bitmap-index');
  workspace.git(directory, 'pack-refs', '--all');
}
