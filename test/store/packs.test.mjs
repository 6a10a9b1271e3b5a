// The packs that we write, as other readers see them.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import git from 'isomorphic-git';
import t from 'tap';
import { ObjectTable } from '../../dist/lib/bridge/pack/object-table.js';
import { encodeIndex, PackIndex } from '../../dist/lib/bridge/pack/pack-index.js';
import { readEntryHeader, writeEntryHeader } from '../../dist/lib/bridge/pack/pack-entry.js';
import { copyPack, updateView } from '../../dist/lib/bridge/view/view.js';
import { lines, newWorld, withStore } from '../faults/world.mjs';
import { sandbox } from '../support/sandbox.mjs';

const sha1 = (...parts) => parts.reduce((hash, part) => hash.update(part), createHash('sha1')).digest('hex');

t.test('Git makes the same index of our pack, and isomorphic-git reads every object', async (t) => {
  const { box, cms, directory } = newWorld(t);
  const view = box.at('view');
  cms.add('empty.txt', '');
  cms.add('large.txt', lines('large', 1000).repeat(1800));
  cms.createElement({ files: [...Array(40).keys()].map((n) => ({ name: `f${n}.c`, content: Buffer.from(`${n}`) })) });
  for (let round = 0; round < 60; round++) {
    cms.change('a.txt', `${lines('alpha', 200)}${round}\n`);
    if (round % 25 === 0) withStore(directory, (store) => updateView(store, view));
  }
  box.sh('git init -q --bare copy');
  for (const kind of ['joined', 'built at once']) {
    const { pack } = withStore(directory, (store) => copyPack(store, view, box.at('copy')));
    box.git('copy', 'index-pack', '--strict', '-o', box.at('theirs.idx'), `${pack}.pack`);
    t.ok(fs.readFileSync(box.at('theirs.idx')).equals(fs.readFileSync(`${pack}.idx`)), kind);
    t.match(box.git('copy', 'verify-pack', '-s', `${pack}.idx`), /chain length = 9:/, 'it has deltas');
    const ids = box.git(view, 'cat-file', '--batch-all-objects', '--batch-check=%(objectname)').split('\n');
    const [cache, read] = [{}, []];
    for (const oid of ids) {
      const { type, object } = await git.readObject({ fs, gitdir: view, oid, format: 'content', cache });
      read.push(sha1(`${type} ${object.length}\0`, object));
    }
    t.same(read, ids);
    box.sh('rm -rf view theirs.idx');
  }
});

const FAR = [12, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 1, 2 ** 32, 2 ** 32 + 12, 5 * 2 ** 40];

t.test('an index holds offsets past 2 GiB as Git reads them', async (t) => {
  const box = sandbox(t);
  const table = new ObjectTable();
  const entries = FAR.map((offset) => [sha1(`${offset}`), offset]);
  for (const [oid, offset] of entries) table.add(oid, offset, 0, 0);
  box.write('far.idx', encodeIndex(table, Buffer.alloc(20)));
  const shown = box.sh('git show-index < far.idx').split('\n');
  t.same(
    shown,
    entries.toSorted().map(([oid, offset]) => `${offset} ${oid} (00000000)`),
  );
  const index = new PackIndex(box.at('far.idx'));
  t.same(
    entries.map(([oid]) => index.offsetAt(index.find(oid))),
    FAR,
  );
  index.close();
});

t.test('an entry holds lengths and distances past 2 GiB', async (t) => {
  const header = Buffer.alloc(32);
  for (const far of FAR) {
    const end = writeEntryHeader(header, 0, 6, far, far);
    t.same(readEntryHeader(header, far + 12), { type: 6, length: far, base: 12, start: far + 12 + end });
  }
});
