import fs from 'node:fs';
import { DatabaseSync } from '@photostructure/sqlite';
import fc from 'fast-check';
import t from 'tap';
import { bufferOf, Library } from '../../dist/lib/index.js';
import { BLOB, objectId } from '../../dist/lib/store/object-id.js';
import { TABLE_NAMES } from '../../dist/lib/store/tables.js';
import { idents } from '../engine/library.mjs';
import { freshRefs, newWorld, stateOf } from './world.mjs';

const PAGE = 4096;

function sql(file, work) {
  const database = new DatabaseSync(file);
  try {
    return typeof work === 'string' ? database.exec(work) : work(database);
  } finally {
    database.close();
  }
}

function withLibrary(directory, work) {
  const cms = Library.open(directory, { user: 'alice', groups: [] });
  try {
    return work(cms);
  } finally {
    cms.close();
  }
}

/** The result, or the ident of a refusal. Any other exception fails the test. */
function orRefusal(work) {
  try {
    return work();
  } catch (error) {
    if (!error.ident) throw error;
    return error.ident;
  }
}

const verdict = (directory, request = {}) =>
  orRefusal(() => withLibrary(directory, (cms) => idents(cms.verify(request)).at(-1)));

function fetched(directory) {
  return withLibrary(directory, (cms) => cms.fetch({ elements: ['*.*'] }).files.map((file) => bufferOf(file.content)));
}

const MENDABLE = {
  'an edited remark': "UPDATE generations SET remark = 'forged' WHERE id = 1",
  'a generation with another content':
    'UPDATE generations SET content = (SELECT content FROM generations WHERE id = 1)',
  'a lost generation': 'DELETE FROM generations WHERE id = 3',
  'an added history record': "INSERT INTO history VALUES (99, 0, 'EVE', 'REMARK', '', 'forged', 0)",
  'an edited class': 'UPDATE classMembers SET generation = 3 WHERE element = 1',
  'a lost ref': "DELETE FROM refs WHERE name = 'refs/heads/main'",
  'bytes in place of text': "UPDATE elements SET remark = x'00ff'",
  'lost settings': 'DELETE FROM settings',
  'a lost index': 'DROP INDEX generations_number',
  'an added trigger': 'CREATE TRIGGER quiet AFTER INSERT ON history BEGIN DELETE FROM reservations; END',
  'no tables': TABLE_NAMES.map((name) => `DROP TABLE ${name};`).join(''),
};

for (const [name, edit] of Object.entries(MENDABLE)) {
  t.test(`VERIFY finds and /REPAIR mends ${name}`, async (t) => {
    const { box, directory, file } = newWorld(t);
    const [refs, files] = [freshRefs(box), fetched(directory)];
    sql(file, edit);
    t.equal(verdict(directory), 'E-NOVERIFY');
    t.ok([refs, 'BADLIB'].includes(orRefusal(() => freshRefs(box))), 'Git gets the truth or nothing');
    t.equal(verdict(directory, { repair: true }), 'I-REPAIRED');
    t.equal(verdict(directory), 'I-VERIFIED');
    t.equal(freshRefs(box), refs);
    t.same(fetched(directory), files);
  });
}

const BEYOND_REPAIR = {
  'an edited journal entry': "UPDATE journal SET body = body || x'00' WHERE seq = 2",
  'a journal entry that is no bytes': 'UPDATE journal SET body = 7 WHERE seq = 2',
  'a lost journal entry': 'DELETE FROM journal WHERE seq = 2',
  'a journal without its last entry': 'DELETE FROM journal WHERE seq = (SELECT max(seq) FROM journal)',
  'an empty journal': 'DELETE FROM journal',
  'a content with the bytes of another':
    'UPDATE objects SET data = (SELECT data FROM objects WHERE id = 1) WHERE id = 2',
  'a delta on another base': 'UPDATE objects SET base = 2 WHERE base = 1',
  'a lost content': 'DELETE FROM objects WHERE id = 2',
  'the last content lost': 'DELETE FROM objects WHERE id = (SELECT max(id) FROM objects)',
};

for (const [name, edit] of Object.entries(BEYOND_REPAIR)) {
  t.test(`${name} is found, is not served, and is not repaired away`, async (t) => {
    const { box, directory, file } = newWorld(t);
    sql(file, edit);
    const bytes = fs.readFileSync(file);
    t.equal(verdict(directory), 'E-NOVERIFY');
    t.equal(
      orRefusal(() => freshRefs(box)),
      'BADLIB',
    );
    t.equal(verdict(directory, { repair: true }), 'E-NOREPAIR');
    t.ok(bytes.equals(fs.readFileSync(file)), 'the file is as it was');
  });
}

t.test('nothing is written on top of a journal that has lost its end', async (t) => {
  const { box, file, url } = newWorld(t);
  box.sh(`git clone -q ${url} work`);
  sql(file, BEYOND_REPAIR['a journal without its last entry']);
  for (const command of ['cms reserve a.txt ""', 'git -C work fetch', 'git cms backup lib copy']) {
    const { status, stderr } = box.attempt(command);
    t.not(status, 0);
    t.match(stderr, /BADLIB, the library is damaged: the journal has lost its last entries/, command);
  }
  t.notOk(box.exists('copy/00CMS.DB'));
});

t.test('/REPAIR rebuilds each table or index whose page is destroyed', async (t) => {
  const { box, directory, file, remember } = newWorld(t);
  const refs = freshRefs(box);
  const restore = remember();
  const roots = sql(file, (database) => database.prepare('SELECT name, tbl_name, rootpage FROM sqlite_schema').all());
  const chosen = ['settings', 'generations', 'generations_number', 'accessLists', 'refs'];
  for (const { name, rootpage } of roots.filter(({ name }) => chosen.includes(name))) {
    restore();
    fs.writeFileSync(file, fs.readFileSync(file).fill(0xa5, (rootpage - 1) * PAGE, rootpage * PAGE));
    const verdicts = [verdict(directory), verdict(directory, { repair: true }), verdict(directory)];
    t.same(verdicts, ['E-NOVERIFY', 'I-REPAIRED', 'I-VERIFIED'], name);
    t.equal(freshRefs(box), refs);
  }
});

t.test('a flipped bit in the schema is mended, or else reported', async (t) => {
  const { box, cms, directory, file } = newWorld(t);
  const [refs, bytes] = [freshRefs(box), fs.readFileSync(file)];
  cms.close();
  const flipEndOf = (text, bit) => {
    const copy = Buffer.from(bytes);
    copy[bytes.lastIndexOf(text) + text.length - 1] ^= bit;
    fs.writeFileSync(file, copy);
  };
  for (const text of ['tablerefsrefs', 'tableclassesclasses']) {
    flipEndOf(text, 32);
    t.same([verdict(directory, { repair: true }), freshRefs(box)], ['I-REPAIRED', refs], text);
  }
  flipEndOf('TABLE objects (id INTEGER', 4);
  t.equal(verdict(directory), 'E-NOVERIFY');
});

t.test('the chunks of a large file cannot be swapped or altered unseen', async (t) => {
  const { box, cms, directory, file, remember } = newWorld(t);
  const content = Buffer.concat([1, 2, 3, 4, 5].map((byte) => Buffer.alloc(4 << 20, byte)));
  cms.createElement({ files: [{ name: 'large.bin', content }] });
  const restore = remember();
  for (const edit of [
    'UPDATE chunks SET n = 9 WHERE n = 0; UPDATE chunks SET n = 0 WHERE n = 1; UPDATE chunks SET n = 1 WHERE n = 9',
    'DELETE FROM chunks WHERE n = 4',
    'UPDATE chunks SET data = substr(data, 2) WHERE n = 2',
  ]) {
    restore();
    sql(file, edit);
    t.same([orRefusal(() => freshRefs(box)), verdict(directory)], ['BADLIB', 'E-NOVERIFY']);
    t.not(box.attempt('cms fetch large.bin ""').status, 0);
    t.notOk(box.exists('large.bin'), 'no part of it is left');
  }
});

t.test('a file that is cut short or overwritten is refused with a message', async (t) => {
  const { box, directory, file } = newWorld(t);
  const bytes = fs.readFileSync(file);
  for (const length of [50, 100, PAGE, bytes.length / 2, bytes.length - PAGE]) {
    fs.writeFileSync(file, bytes.subarray(0, length));
    t.same([orRefusal(() => freshRefs(box)), verdict(directory)], ['BADLIB', 'BADLIB'], `${length} bytes`);
  }
  fs.writeFileSync(file, 'some other file\n'.repeat(500));
  t.equal(verdict(directory), 'BADLIB');
  fs.writeFileSync(file, '');
  t.match(box.attempt('cms verify').stderr, /00CMS.DB is empty\n.*restore a backup/);
});

t.test('a flipped bit is found or harmless, and never reaches Git or a fetched file', async (t) => {
  const { box, cms, directory, file } = newWorld(t);
  const [refs, state, bytes] = [freshRefs(box), stateOf(directory), fs.readFileSync(file)];
  const contents = new Set(JSON.parse(state)[0].map(([, , content]) => content));
  cms.close();
  const used = [...bytes.keys()].filter((at) => bytes[at] !== 0);
  const flip = fc.tuple(fc.constantFrom(...used), fc.constantFrom(1, 2, 4, 8, 16, 32, 64, 128));
  const wrong = [];
  let found = 0;
  for (const [at, bit] of fc.sample(flip, { seed: 1, numRuns: 60, unbiased: true })) {
    const copy = Buffer.from(bytes);
    copy[at] ^= bit;
    fs.writeFileSync(file, copy);
    try {
      const served = orRefusal(() => freshRefs(box));
      if (served !== refs && !/^(BADLIB|NEWLIB)$/.test(served)) throw new Error(`Git got ${served}`);
      if (verdict(directory) !== 'I-VERIFIED') found++;
      else if (stateOf(directory) !== state) throw new Error('VERIFY missed it');
      const files = orRefusal(() => fetched(directory));
      if (Array.isArray(files) && !files.every((each) => contents.has(objectId(BLOB, each))))
        throw new Error('wrong bytes');
      if (verdict(directory, { repair: true }) === 'I-REPAIRED' && freshRefs(box) !== refs)
        throw new Error('bad repair');
    } catch (error) {
      wrong.push(`byte ${at}, bit ${bit}: ${error.message}`);
    }
  }
  t.same(wrong, []);
  t.ok(found > 20, `${found} were found`);
});
