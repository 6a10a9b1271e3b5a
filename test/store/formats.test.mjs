import fs from 'node:fs';
import t from 'tap';
import { Database } from '../../dist/lib/store/database.js';
import { FORMAT_VERSION, formatOf, migrate, MIGRATIONS } from '../../dist/lib/store/migrations.js';
import { newWorld, stateOf, withStore } from '../faults/world.mjs';

function opened(t, file) {
  const database = new Database(file);
  t.teardown(() => database.close());
  return database;
}

const NEWER = {
  format: `PRAGMA user_version = ${FORMAT_VERSION + 1}`,
  mapping: "UPDATE settings SET value = '99' WHERE key = 'mapping'",
};

for (const [what, change] of Object.entries(NEWER)) {
  t.test(`a library with a newer ${what} is refused untouched`, async (t) => {
    const { box, file, url } = newWorld(t);
    box.sh(`git clone -q ${url} work && git -C work commit -q --allow-empty -m x`);
    opened(t, file).exec(change);
    const bytes = fs.readFileSync(file);
    for (const command of ['cms show element', 'cms verify/repair', 'git -C work fetch', 'git -C work push']) {
      const { status, stderr } = box.attempt(command);
      t.not(status, 0);
      t.match(stderr, /NEWLIB.*newer than this program[^]*upgrade git-remote-cms/, command);
    }
    t.ok(bytes.equals(fs.readFileSync(file)));
    t.same(fs.readdirSync(box.at('lib')), ['00CMS.DB']);
  });
}

t.test('so is one that a newer program migrates while it is open', async (t) => {
  const { cms, file } = newWorld(t);
  opened(t, file).exec(NEWER.format);
  t.throws(() => cms.add('c.txt'), { ident: 'NEWLIB' });
  t.throws(() => cms.text('a.txt'), { ident: 'NEWLIB' });
});

t.test('migrations run in order, once, and all or none', async (t) => {
  const { file, directory } = newWorld(t);
  const database = opened(t, file);
  const [bytes, state] = [fs.readFileSync(file), stateOf(directory)];
  const second = (library) => library.exec("CREATE TABLE added (word); INSERT INTO added VALUES ('second')");
  const third = (library) => library.run("UPDATE added SET word = word || ', third'");
  const broken = (library) => library.run('INSERT INTO nowhere VALUES (1)');

  t.throws(() => migrate(database, [...MIGRATIONS, second, broken]));
  t.ok(bytes.equals(fs.readFileSync(file)));
  t.equal(stateOf(directory), state);

  migrate(database, [...MIGRATIONS, second]);
  for (let again = 0; again < 2; again++) migrate(database, [...MIGRATIONS, second, third]);
  t.equal(database.value('SELECT word FROM added'), 'second, third');
  t.equal(formatOf(database, Infinity), FORMAT_VERSION + 2);
  t.throws(() => migrate(database, [...MIGRATIONS, second]), { ident: 'NEWLIB' });
});

t.test('the settings that a commit relies on to outlive a power loss are in force', async (t) => {
  const { directory } = newWorld(t);
  const settings = ['journal_mode', 'synchronous', 'fullfsync'];
  const values = withStore(directory, ({ database }) => settings.map((name) => database.value(`PRAGMA ${name}`)));
  t.same(values, ['delete', 3, 1]);
});
