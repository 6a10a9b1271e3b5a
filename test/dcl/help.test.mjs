import fs from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { complete } from '../../dist/lib/dcl/completion.js';
import { helpFor } from '../../dist/lib/dcl/help.js';
import { COMMANDS } from '../../dist/lib/dcl/table.js';
import { TOPICS } from '../../dist/lib/dcl/topics.js';
import { generatedFiles } from '../../scripts/generate-docs.mjs';
import { root, sample } from '../support/sandbox.mjs';

const help = (text) => helpFor([text]).join('\n');

t.test('HELP explains every command, qualifier and topic within 80 columns', (t) => {
  const pages = [helpFor([]), ...Object.keys(TOPICS).map((topic) => helpFor([topic]))];
  for (const { name, qualifiers } of COMMANDS) {
    pages.push(helpFor([name]));
    t.ok(help(name).startsWith(name), name);
    const missing = qualifiers.filter((qualifier) => {
      const page = help(`${name}/${qualifier.name}`).replace(/\s+/g, ' ');
      return !page.includes(qualifier.help);
    });
    t.same(missing, [], `the qualifiers of ${name}`);
  }
  t.same(
    pages.flat().filter((line) => line.length > 79 && !line.includes('CMS> ')),
    [],
  );
  t.match(help('sh'), /SHOW ACL[^]*SHOW VERSION/);
  t.match(help('cms cre ele/nokeep'), /^CREATE ELEMENT\n {2}\/\[NO\]KEEP\n/);
  t.throws(() => help('clases'), { detail: { hint: 'did you mean CLASSES?' } });
  t.end();
});

t.test('completion offers what may come next, in the case typed', (t) => {
  const words = (line) => complete(line.split(' ').slice(0, -1), line.split(' ').at(-1)).words;
  t.same(words('rep'), ['replace']);
  t.same(words('SHOW RE'), ['RESERVATIONS', 'REVIEWS_PENDING']);
  t.same(words('replace/v'), ['replace/variant']);
  t.same(words('show element/b'), ['element/brief']);
  t.same(words('replace a.c --if'), ['--if-changed']);
  t.same(words('diff a b /ignore=case,sp'), ['/ignore=case,spacing']);
  t.same(words('help over'), ['overview']);
  t.same(complete(['insert', 'gen', 'a.c'], 'V1,V').names, { kind: 'classes', prefix: 'V1,' });
  t.same(words('nonsense x'), []);
  t.end();
});

t.test('the command reference and the manual page are current', (t) => {
  for (const [file, text] of Object.entries(generatedFiles())) {
    t.ok(fs.readFileSync(path.join(root, file), 'utf8') === text, `${file}: run node scripts/generate-docs.mjs`);
  }
  t.end();
});

const specification = sample('reference/cms-help.txt');

t.test(
  "the table has every command and qualifier of CMS's own help",
  { skip: !specification && 'the reference is absent' },
  (t) => {
    const missing = [];
    let verb,
      command,
      checked = 0;
    for (const line of fs.readFileSync(specification, 'utf8').split('\n')) {
      verb = /^\d+ – ([A-Z]+)$/.exec(line)?.[1] ?? verb;
      const [, object] = /^\d+\.\d+ (?:– ([A-Z_]+)|\/CLASS)$/.exec(line) ?? [];
      if (/^\d+ – [A-Z]+$/.test(line)) command = verb;
      if (object) command = `${verb} ${object}`;
      if (line === '9.2 /CLASS') command = 'DIFFERENCES/CLASS';
      const qualifier = /^\d+(?:\.\d+)+ \/([A-Z_]+)/.exec(line)?.[1];
      if (!command || !qualifier) continue;
      checked++;
      const known = COMMANDS.find(({ name }) => name === command)?.qualifiers ?? [];
      if (!known.some(({ name, negatable }) => name === qualifier || (negatable && `NO${name}` === qualifier))) {
        missing.push(`${command}/${qualifier}`);
      }
    }
    t.same(missing, []);
    t.ok(checked > 300, `${checked} qualifiers`);
    t.end();
  },
);
