// A library, its model and two clones, and the promises that hold between them.
// Every change adds one line that is found nowhere else, so a tree's lines tell whose work it has.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { updateView } from '../../dist/lib/bridge/view/view.js';
import { Store } from '../../dist/lib/store/store.js';
import { idents, textOf } from '../engine/library.mjs';
import { newShop } from '../git/shop.mjs';
import { Model } from './model.mjs';

const linesOf = (...texts) => texts.join('').split('\n').filter(Boolean);
const blobOf = (text) => createHash('sha1').update(`blob ${text.length}\0${text}`).digest('hex');
const listing = (files) => files.map(({ mode, text, path }) => `${mode.toString(8)} ${blobOf(text)} ${path}`).sort();

export class World {
  model = new Model();
  clones = ['one', 'two'];
  /** The generations made in CMS: { name, number, before, text }. */
  made = [];
  /** The lines that someone deleted on purpose. */
  dropped = new Set();
  rewritten = false;
  choices = [];
  #lines = 0;

  constructor(t) {
    this.shop = newShop(t);
    this.cms = this.shop.cms;
    this.bob = this.shop.as('bob');
    this.store = Store.open(this.shop.directory);
    t.teardown(() => this.store.close());
    for (const clone of this.clones) {
      this.shop.clone(clone);
      this.shop.box.write(`${clone}/.git/info/attributes`, '* merge=union\n');
    }
  }

  pick = (items) => {
    const choice = this.choices.shift();
    this.choices.push((choice * 31 + 7) % 10007);
    return items[choice % items.length];
  };

  /** The refs of a view that is updated after every step. */
  refs = () => new Map(updateView(this.store, this.shop.box.at('view')).refs.map(({ name, oid }) => [name, oid]));

  withNewLine(...texts) {
    return `${[...new Set(linesOf(...texts)), `line ${++this.#lines}`].join('\n')}\n`;
  }

  drop(...texts) {
    for (const line of linesOf(...texts)) this.dropped.add(line);
  }

  dropOnly(text, kept) {
    for (const line of linesOf(text)) if (!linesOf(kept).includes(line)) this.dropped.add(line);
  }

  /** What CMS has now, in the model's form. */
  #elements() {
    const elements = this.store.read(() => this.store.tables.elements.where('deleted = 0')).map(({ name }) => name);
    const { items } = elements.length > 0 ? this.cms.exportElements({ elements }) : { items: [] };
    const form = ({ generation, content, path, mode, removed, parent }) => [
      generation,
      { text: textOf(content), path, mode, removed, ...(parent && { parent }) },
    ];
    return new Map(items.map(({ name, generations }) => [name, new Map(generations.map(form))]));
  }

  #classes() {
    return this.cms.showClass({ contents: true }).items;
  }

  /** A push may add generations, rename elements and make classes. It may not touch a generation that was there. */
  learnPush() {
    const { model } = this;
    const now = this.#elements();
    const keeps = (generations, old) =>
      [...old].every(([number, one]) => isDeepStrictEqual(generations?.get(number), one));
    const names = new Map();
    for (const [name, old] of model.elements) {
      const heir = [name, ...now.keys()].find(
        (other) => keeps(now.get(other), old) && ![...names.values()].includes(other),
      );
      assert.ok(heir, `a push changed the past of ${name}`);
      names.set(name, heir);
    }
    for (const held of model.reservations) held.name = names.get(held.name);
    model.elements = now;
    const classes = this.#classes();
    model.classes = new Map(
      classes.map(({ name, contents }) => [name, new Map(contents.map((m) => [m.element, m.generation]))]),
    );
    model.readOnly = new Set(classes.filter(({ readOnly }) => readOnly).map(({ name }) => name));
  }

  /** Promise 2, and that main has the model's files. */
  checkStep(before, isCms) {
    const after = this.refs();
    for (const [name, oid] of isCms ? before : []) {
      if (!name.startsWith('refs/heads/') || after.get(name) === oid) continue;
      this.shop.box.git('view', 'merge-base', '--is-ancestor', oid, after.get(name));
    }
    if (after.get('refs/heads/main') === before.get('refs/heads/main')) return;
    assert.deepEqual(this.shop.tree('view', 'main'), listing(this.model.files()));
  }

  checkEnd() {
    const { shop, model } = this;
    assert.deepEqual(this.#elements(), model.elements);
    assert.match(idents(this.cms.verify({})).at(-1), /VERIFIED/);
    shop.box.write('odd.gitconfig', '[core]\nignoreCase = true\nautocrlf = true\n[i18n]\ncommitEncoding = latin1\n');
    const env = {
      TZ: 'Asia/Kathmandu',
      LC_ALL: 'tr_TR.UTF-8',
      CMS_USER: 'zoe',
      GIT_CONFIG_GLOBAL: shop.box.at('odd.gitconfig'),
    };
    const mirror = shop.fresh({ env });
    this.#checkSameIds(mirror);
    this.#checkSameFiles(mirror);
    if (!this.rewritten) this.#checkGenerationCommits(mirror);
    this.#checkMerges(mirror);
  }

  /** Promises 1 and 3: each push was checked against the stepwise view, and the mirror has only the library's file. */
  #checkSameIds(mirror) {
    const { shop } = this;
    const expected = shop.refs(mirror);
    assert.equal([...this.refs()].map((ref) => ref.join(' ')).join('\n'), expected);
    for (const clone of this.clones) {
      shop.sh('git fetch -q --tags --force --prune --prune-tags', clone);
      assert.equal(shop.refs(clone, 'refs/remotes', 'refs/tags').replaceAll('remotes/origin', 'heads'), expected);
    }
  }

  /** Promise 4. A tag keeps the file names of its time, so only its modes and contents are compared. */
  #checkSameFiles(mirror) {
    const { shop, model, cms } = this;
    const fetched = (generation) => {
      const { files } = model.elements.size > 0 ? cms.fetch({ elements: ['*.*'], generation }) : { files: [] };
      return listing(files.map((file) => ({ ...file, text: textOf(file.content) })));
    };
    if (this.refs().has('refs/heads/main')) assert.deepEqual(fetched(), shop.tree(mirror, 'main'));
    const unnamed = (files) => files.map((line) => line.replace(/^(\S+ \S+ (.*\/)?).*/, '$1')).sort();
    for (const { id, name } of this.store.read(() => this.store.tables.classes.all())) {
      const ref = this.store.read(() => this.store.tables.refs.first('class = ?', id));
      const files = listing(model.files(model.classes.get(name)));
      assert.deepEqual(fetched(name), files);
      assert.deepEqual(unnamed(ref ? shop.tree(mirror, ref.name) : []), unnamed(files));
    }
  }

  /** Every generation made in CMS is on a branch, in a commit whose diff is its own. */
  #checkGenerationCommits(mirror) {
    if (this.made.length === 0) return;
    const log = this.shop.box.git(
      mirror,
      'log',
      '--branches',
      '--raw',
      '--no-abbrev',
      '--no-renames',
      '--diff-merges=1',
      '--format=%x00%B',
    );
    for (const { name, number, before, text } of this.made) {
      const change = `${before === undefined ? '0'.repeat(40) : blobOf(before)} ${blobOf(text)}`;
      const isIt = (commit) =>
        commit.includes(`CMS-Generation: ${name}(${number})\n`) &&
        commit.includes(change) &&
        commit.match(/^:/gm).length === 1;
      assert.ok(log.split('\0').some(isIt), `no commit for ${name}(${number})`);
    }
  }

  /** Merging a branch takes from main nothing that they shared, and a merge made by CMS has all that it claims. */
  #checkMerges(mirror) {
    const { box } = this.shop;
    const lines = (commit) => linesOf(box.run('git', ['grep', '-h', '.', commit], { cwd: mirror }).stdout);
    const checkHas = (commit, other, what) => {
      const present = new Set(lines(commit));
      assert.deepEqual(
        lines(other).filter((line) => !present.has(line) && !this.dropped.has(line)),
        [],
        what,
      );
    };
    for (const branch of [...this.refs().keys()].filter((ref) => ref.startsWith('refs/heads/'))) {
      const base = box.run('git', ['merge-base', 'main', branch], { cwd: mirror }).stdout.trim();
      if (base) checkHas(branch, base, `merging ${branch} would undo work`);
    }
    const merges =
      this.refs().size > 0 ? box.git(mirror, 'rev-list', '--branches', '--merges', '--grep=^CMS-Merge') : '';
    for (const merge of linesOf(merges)) checkHas(merge, `${merge}^2`, `${merge} is a false merge`);
  }
}
