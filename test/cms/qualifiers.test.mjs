// No qualifier is accepted and ignored: each one in the table changes what is printed, written or stored.
import fs from 'node:fs';
import t from 'tap';
import { COMMANDS } from '../../dist/lib/dcl/table.js';
import { Store } from '../../dist/lib/store/store.js';
import { desk } from './desk.mjs';
import { CASES, SHARED } from './qualifier-cases.mjs';
import { addVmsLibraries } from './vms-libraries.mjs';

// With the clock stopped, a command always has the same effect.
const start = Date.now();
t.intercept(Date, 'now', { value: () => start });

const { box, cms, must, element, variant, write } = await desk(t);
const bob = { env: { CMS_USER: 'bob' } };
const COPYING = { recursive: true, preserveTimestamps: true };
const CHANGING = ['work', 'lib', 'lib2', 'new', 'blank', 'empty', 'copies', '.home'];

async function fillLibrary() {
  await must('modify library/reference_copy=[-.copies]');
  await element('a.c', '1\n2\n3\n4\n', 'one\n2\n3\n4\n', 'one\n3\n4\n');
  await variant('a.c', 1, 'A', '1\n2\n3\nfour\n');
  await element('b.c', 'b\n');
  await variant('b.c', 1, 'A', 'B\n');
  for (const name of ['d.c', 'gone.c']) await element(name, '1\n', '2\n', '3\n', '4\n', '5\n');
  for (const name of ['two.c', 'v.c']) await element(name, '1\n', '2\n');
  for (const name of ['r.c', 'acl.c', 'same.c', 'race.c']) await element(name, 'same\n');
  await must(`create class v1,v2,empty,frozen
    create group src,kit,bare,fixed
    modify class frozen/read_only
    modify group fixed/read_only
    insert generation a.c,b.c,same.c v1/generation=1
    insert generation a.c,same.c v2
    insert generation b.c v2/generation=1A1
    insert element a.c src
    insert group src kit
    mark generation v.c/generation=1
    mark generation v.c
    reserve/nooutput r.c,race.c,two.c/generation=1
    reserve/nooutput two.c
        set acl/object=library element_list/acl=((id=*,access=create+control),(id=*,options=default,access=fetch+reserve))
    delete generation gone.c/from=2/to=3/archive
    set acl/object=element acl.c/acl=((id=alice,access=fetch+control),(id=bob,access=fetch+control))`);
  await must('reserve race.c\nreplace race.c', bob);
}

for (const name of ['blank', 'empty', 'copies']) fs.mkdirSync(box.at(name));
await fillLibrary();
for (const name of ['lib2', 'lib3']) fs.cpSync(box.at('lib'), box.at(name), { recursive: true });
await must('set library [-.lib],[-.lib2]');
for (const name of ['new.c', 'r.c', 'two.c', 'old.txt']) write(name, 'changed\n');
write('same.txt', 'same\n');
write('x.txt', `case\nsame\n<x>\n\f${'long '.repeat(20)}\n`);
write('y.txt', 'CASE\nsame\n<y>\nend\n');
fs.rmSync(box.at('copies/b.c'));

fs.rmSync(box.at('copies/a.c'));
box.write('copies/a.c', 'spoilt\n');
addVmsLibraries(box);
for (const name of CHANGING.filter(box.exists)) fs.cpSync(box.at(name), box.at('saved', name), { recursive: true });

/** The tables, less the history's words for each command, which would repeat a qualifier that did nothing. */
function contentsOf(directory) {
  if (!box.exists(`${directory}/00CMS.DB`)) return undefined;
  const store = Store.open(box.at(directory));
  try {
    const { history, ...tables } = store.tables;
    const records = history.all().map(({ unusual, remark }) => [unusual, remark]);
    return [records, ...Object.values(tables).map((table) => table.all())];
  } finally {
    store.close();
  }
}

/** Everything that a command leaves behind, without the clock's part in it. */
async function effectOf(line, env) {
  for (const name of CHANGING) {
    fs.rmSync(box.at(name), { recursive: true, force: true });
    if (box.exists(`saved/${name}`)) fs.cpSync(box.at('saved', name), box.at(name), COPYING);
  }
  const { status, output } = await cms([`${line} `], { env });
  const files = ['work', 'copies'].flatMap((directory) =>
    fs.readdirSync(box.at(directory)).map((name) => [name, /archive/.test(name) || box.read(`${directory}/${name}`)]),
  );
  const stored = /^SHOW/.test(line) ? [] : ['lib', 'new', 'blank'].map(contentsOf);

  const list = (await cms(['show', 'library', '/brief'])).output;

  return { status, output, state: JSON.stringify([status, output, files, stored, list]) };
}

function linesFor({ name }, qualifier) {
  const { on, [qualifier.name]: own } = CASES[name];
  const plain = qualifier.value ? undefined : `/${qualifier.byDefault ? 'no' : ''}${qualifier.name}`;
  let found = own ?? SHARED[qualifier.name] ?? plain;
  if (typeof found === 'function') found = found(on);
  if (typeof found === 'string') found = [on, on + found];
  return found?.lines ?? found?.map((rest) => `${name} ${rest}`);
}

for (const command of COMMANDS.filter(({ qualifiers }) => qualifiers.length > 0)) {
  t.test(`each qualifier of ${command.name} has an effect`, async (t) => {
    const { env, failing } = CASES[command.name];
    const effects = new Map();
    for (const qualifier of command.qualifiers) {
      const lines = linesFor(command, qualifier);
      if (!t.ok(lines, `/${qualifier.name} has a case`)) continue;
      for (const line of lines) if (!effects.has(line)) effects.set(line, await effectOf(line, env));
      const [without, given] = lines.map((line) => effects.get(line));
      t.ok(without.state !== given.state, lines[1]);
      if (!failing && given.status > 1) t.fail(`${lines[1]}\n${given.output}`);
    }
  });
}

t.test('the same command has the same effect, so that a difference means something', async (t) => {
  for (const line of [
    'CREATE ELEMENT new.c',
    'REPLACE r.c',
    'CREATE LIBRARY [-.blank]',
    'CONVERT LIBRARY [-.vms] [-.new]',
    'ANNOTATE a.c',
  ]) {
    t.equal((await effectOf(line)).state, (await effectOf(line)).state, line);
  }
});

t.test('the DECwindows interface is refused', async (t) => {
  t.match(await cms(['/interface=decwindows']), { status: 2, stderr: /VMSONLY.*only on OpenVMS/ });
  t.match(await cms(['/interface=char'], { input: 'show version' }), { status: 0, stdout: /CMS Version/ });
});
