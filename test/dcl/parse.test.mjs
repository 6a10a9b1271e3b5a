import fs from 'node:fs';
import fc from 'fast-check';
import t from 'tap';
import { complete } from '../../dist/lib/dcl/completion.js';
import { helpFor } from '../../dist/lib/dcl/help.js';
import { parse } from '../../dist/lib/dcl/parse.js';
import { checkInvocation } from '../../dist/lib/dcl/qualifiers.js';
import { COMMANDS, VERBS } from '../../dist/lib/dcl/table.js';
import { continued, withoutPrefix, wordsOfArguments, wordsOfLine } from '../../dist/lib/dcl/words.js';
import { formatMessage } from '../../dist/lib/model/message.js';
import { sample } from '../support/sandbox.mjs';

/** `NAME [item|item] [item] /QUALIFIER=value|value`, or the error as it would be printed. */
function reading(words, { files = [], directories = ['/tmp'], elements = [] } = {}) {
  const world = {
    entry: (path) => (files.includes(path) ? 'file' : directories.includes(path) ? 'directory' : undefined),
    mayBeLibrary: (path) => path.endsWith('lib'),
    isElement: (name) => elements.includes(name),
  };
  try {
    const invocation = parse(words(), world);
    checkInvocation(invocation);
    const qualifiers = invocation.qualifiers.map(
      ({ name, negated, values }) => `/${negated ? 'NO' : ''}${name}${values.length ? `=${values.join('|')}` : ''}`,
    );
    return [
      invocation.command.name,
      ...invocation.parameters.map((items) => `[${items.join('|')}]`),
      ...qualifiers,
    ].join(' ');
  } catch (error) {
    if (error.name !== 'CmsError') throw error;
    return formatMessage(error.detail);
  }
}

const line = (text, world) => reading(() => wordsOfLine(withoutPrefix(text)), world);
/** Arguments with `¦` between them. */
const shell = (text, world) => reading(() => wordsOfArguments(text.split('¦')), world);

function table(t, read, cases) {
  for (const [text, wanted, world] of cases)
    t[typeof wanted === 'string' ? 'equal' : 'match'](read(text, world), wanted, text);
  t.end();
}

t.test('DCL lines', (t) =>
  table(t, line, [
    ['cre ele/k a.c, b.c , c.c "x, /y"', 'CREATE ELEMENT [a.c|b.c|c.c] [x, /y] /KEEP'],
    ['$ CMS repl a.c "say ""hi""!" /if ! comment', 'REPLACE [a.c] [say "hi"!] /IF_CHANGED'],
    ['replace a.c "r"/keep/var=a', 'REPLACE [a.c] [r] /KEEP /VARIANT=a'],
    ['replace a.c "unclosed', 'REPLACE [a.c] [unclosed]'],
    ['show/full element', 'SHOW ELEMENT /FULL'],
    ['sh classes', 'SHOW CLASS'],
    ['sh libraries', 'SHOW LIBRARY'],
    ['fetch a.c /gen = 2 /output:x.c', 'FETCH [a.c] /GENERATION=2 /OUTPUT=x.c'],
    ['fetch a.c/log,b.c/gen=2,c.c', 'FETCH [a.c|b.c|c.c] /LOG /GENERATION=2'],
    ['fetch "a b.txt","src/log"/nolog', 'FETCH [a b.txt|src/log] /NOLOG'],
    ['fetch src/util/a.c/output=/tmp/o/gen=3', 'FETCH [src/util/a.c] /OUTPUT=/tmp/o /GENERATION=3'],
    ['fetch a.c/out=[-.x]/gen=5;-2', 'FETCH [a.c] /OUTPUT=[-.x] /GENERATION=5;-2'],
    ['set lib /tmp/x, /tmp/y /after', 'SET LIBRARY [/tmp/x|/tmp/y] /AFTER'],
    ['set lib cms::ssh://me@host:22/srv/lib', 'SET LIBRARY [cms::ssh://me@host:22/srv/lib]'],
    [
      'sho his/trans=(cre, repl)/since="1-JAN-1990 10:00"',
      'SHOW HISTORY /TRANSACTIONS=CREATE|REPLACE /SINCE=1-JAN-1990 10:00',
    ],
    ['diff a b/sentinel=(begin,"e, nd")', 'DIFFERENCES [a] [b] /SENTINEL=BEGIN|e, nd'],
    ['diff/cl v1 v2/show=var', 'DIFFERENCES/CLASS [v1] [v2] /CLASS /SHOW=VARIANT_DIFFERENCES'],
    [
      'set acl/obj=ele a.c/acl=(ID=[DEV,*], ACCESS=FETCH) ""',
      'SET ACL [a.c] [] /OBJECT_TYPE=ELEMENT /ACL=(ID=[DEV,*], ACCESS=FETCH)',
    ],
    ['set acl/obj=ele a.c/acl=((ID=A,ACCESS=FETCH),(ID=B,ACCESS=NONE))/new', /ACL=\(\(ID=A.*NONE\)\) \/NEW$/],
    ['copy element *.*/library=[a.b] "" "r"', 'COPY ELEMENT [*.*] [] [r] /LIBRARY=[a.b]'],
  ]),
);

t.test('slashes in shell arguments', (t) =>
  table(t, shell, [
    ['create¦library¦/tmp/x¦/long_variant_names¦r', 'CREATE LIBRARY [/tmp/x] [r] /LONG_VARIANT_NAMES'],
    ['create¦library¦/keep¦/log/cms¦/log', 'CREATE LIBRARY [/log/cms] /KEEP /LOG'],
    ['create¦library¦/tmp/log', 'CREATE LIBRARY [/tmp/log]', { directories: ['/tmp/log'] }],
    ['create¦library¦/tmp/log¦--create-directory', 'CREATE LIBRARY [/tmp/log] /CREATE_DIRECTORY'],
    ['create¦library¦/tmp/lib/nolog', 'CREATE LIBRARY [/tmp/lib] /NOLOG', { directories: ['/tmp/lib'] }],
    ['set¦library¦/log', 'SET LIBRARY [/log]', { directories: ['/log'] }],
    ['fetch¦a.c¦/output=/tmp/o', 'FETCH [a.c] /OUTPUT=/tmp/o'],
    ['fetch¦a.c/output=/tmp/log', 'FETCH [a.c] /OUTPUT=/tmp/log'],
    ['fetch¦a.c/output=x.c/nolog', 'FETCH [a.c] /OUTPUT=x.c /NOLOG'],
    ['fetch¦a.c¦/output=/tmp/my files/a,b.c', 'FETCH [a.c] /OUTPUT=/tmp/my files/a,b.c'],
    ['fetch¦a.c¦/output¦=¦x', 'FETCH [a.c] /OUTPUT=x'],
    ['fetch¦src/log', 'FETCH [src] /LOG'],
    ['fetch¦src/log', 'FETCH [src/log]', { elements: ['src/log'] }],
    ['fetch¦src/log/nolog', 'FETCH [src/log] /NOLOG', { elements: ['src/log'] }],
    ['fetch¦src/output/a.c', 'FETCH [src/output/a.c]'],
    ['fetch¦conf.d/site', 'FETCH [conf.d/site]', { elements: ['conf.d/site'] }],
    ['replace¦a.c¦read/write/keep', 'REPLACE [a.c] [read/write/keep]'],
    ['replace¦a.c¦/usr/bin/cc is gone', 'REPLACE [a.c] [/usr/bin/cc is gone]'],
    ['replace¦a.c¦/usr/bin/cc', 'REPLACE [a.c] [/usr/bin/cc]'],
    ['replace¦a.c¦/keep is the default', 'REPLACE [a.c] [/keep is the default]'],
    ['replace¦a.c¦--keep is the default', 'REPLACE [a.c] [--keep is the default]'],
    ['replace¦a.c¦, and "more" ! (', 'REPLACE [a.c] [, and "more" ! (]'],
    ['replace¦a.c¦--¦/keep', 'REPLACE [a.c] [/keep]'],
    ['modify¦element¦a.c/remark=input/log fixed¦r', 'MODIFY ELEMENT [a.c] [r] /REMARK=input/log fixed'],
    ['create¦element¦a.c¦/history=/* #H */¦/keep', 'CREATE ELEMENT [a.c] /HISTORY=/* #H */ /KEEP'],
    ['create¦element/his=//#B/keep¦a.c', 'CREATE ELEMENT [a.c] /HISTORY=//#B /KEEP'],
    ['show¦gen/format=#E/GENERATION=#G', 'SHOW GENERATION /FORMAT=#E/GENERATION=#G'],
    ['show¦gen/format=#E/output=x', 'SHOW GENERATION /FORMAT=#E /OUTPUT=x'],
    ['show¦gen/format="a b"/output=x', 'SHOW GENERATION /FORMAT=a b /OUTPUT=x'],
    ['fetch a.c/gen=2 "a remark"', 'FETCH [a.c] [a remark] /GENERATION=2'],
    ['fetch/gen=2 a.c', 'FETCH [a.c] /GENERATION=2'],
  ]),
);

t.test('Unix options', (t) =>
  table(t, shell, [
    ['replace¦--keep¦--if-changed¦--no-log¦a.c¦r', 'REPLACE [a.c] [r] /KEEP /IF_CHANGED /NOLOG'],
    ['fetch¦a.c¦--generation=3¦--output=a/log', 'FETCH [a.c] /GENERATION=3 /OUTPUT=a/log'],
    ['fetch¦a.c¦--generation¦V1.0¦--output¦-', 'FETCH [a.c] /GENERATION=V1.0 /OUTPUT=-'],
    ['fetch¦--generation¦a.c', 'FETCH [a.c] /GENERATION'],
    ['fetch¦--nooutput¦a.c', 'FETCH [a.c] /NOOUTPUT'],
    ['diff¦a¦b¦--ignore=case,spac', 'DIFFERENCES [a] [b] /IGNORE=CASE|SPACING'],
    ['diff¦--class¦a¦b', 'DIFFERENCES/CLASS [a] [b] /CLASS'],
    ['diff¦a¦src/class', 'DIFFERENCES [a] [src/class]', { files: ['src/class'] }],
    [
      'convert¦library¦/a¦/b¦/t¦--authors¦/tmp/f',
      'CONVERT LIBRARY [/a|/b] [/t] /AUTHORS=/tmp/f',
      { directories: ['/a', '/b', '/t'] },
    ],
    ['show¦element¦--help', 'HELP [SHOW ELEMENT]'],
  ]),
);

t.test('a wildcard that the shell expanded is a list', (t) => {
  const disk = { files: ['a.c', 'b.c', 'x,y.c', 'test', 'Makefile'] };
  table(t, shell, [
    ['create¦element¦a.c¦b.c¦x,y.c¦first', 'CREATE ELEMENT [a.c|b.c|x,y.c] [first]', disk],
    ['create¦element¦a.c¦b.c', 'CREATE ELEMENT [a.c|b.c]', disk],
    ['create¦element¦a.c¦b.c¦Makefile', 'CREATE ELEMENT [a.c|b.c|Makefile]', disk],
    ['create¦element¦a.c¦a.c', 'CREATE ELEMENT [a.c] [a.c]', disk],
    ['create¦element¦a.c¦test', 'CREATE ELEMENT [a.c] [test]', disk],
    ['replace¦a.c¦v1.2', 'REPLACE [a.c] [v1.2]', disk],
    ['reserve¦p.c¦q.c', 'RESERVE [p.c|q.c]', { elements: ['p.c', 'q.c'] }],
    ['insert¦gen¦a.c¦b.c¦V1.0', 'INSERT GENERATION [a.c|b.c] [V1.0]', disk],
    ['insert¦gen¦a.c¦b.c¦V1.0¦r', 'INSERT GENERATION [a.c|b.c] [V1.0] [r]', disk],
    ['insert¦element¦a.c,¦p.c¦G¦', 'INSERT ELEMENT [a.c|p.c] [G] []', disk],
    ['insert¦element¦a.c¦b.c¦test¦r', 'INSERT ELEMENT [a.c|b.c] [test] [r]', disk],
    ['insert¦gen¦*.c¦V1.*¦r', 'INSERT GENERATION [*.c] [V1.*] [r]', disk],
    ['fetch¦*.c¦*.h', 'FETCH [*.c|*.h]', disk],
    ['replace¦a.c¦b.c¦docs', 'REPLACE [a.c|b.c] [docs]', { ...disk, directories: ['docs'] }],
    ['show¦element¦a.c¦b.c', 'SHOW ELEMENT [a.c|b.c]', disk],
    ['replace¦a.c¦fixed¦the¦bug', /MAXPARM.*\n.*remark in quotes/, disk],
  ]);
});

t.test('mistakes are named, with the nearest word', (t) =>
  table(t, shell, [
    ['fecth¦a.c', /IVVERB.*\n.*did you mean FETCH\?/],
    ['show¦elemnet', /IVKEYW.*\n.*did you mean ELEMENT\?/],
    ['re¦a.c', /ABVERB.*\n.*REPLACE, RESERVE/],
    ['show', /NOKEYW.*\n.*ACL, ARCHIVE/],
    ['replace¦a.c¦/kep', /IVQUAL.*\n.*did you mean \/KEEP\?/],
    ['replace¦a.c¦/bogus', /IVQUAL/],
    ['replace¦a.c/bogus', /IVQUAL/],
    ['fetch¦a.c/genration=3', /did you mean \/GENERATION\?/],
    ['fetch¦a.c¦--genration=3', /did you mean \/GENERATION\?/],
    ['fetch/o¦a.c', /ABQUAL.*\n.*\/OCCLUDE, \/OUTPUT/],
    ['fetch/merge¦a.c', /VALREQ/],
    ['fetch/gen=¦a.c', /VALREQ/],
    ['fetch/log=1¦a.c', /NOVALU/],
    ['fetch/position=x¦a.c', /NUMBER/],
    ['fetch/gen=(1,2)¦a.c', /ONEVAL/],
    ['fetch¦a.c/gen=1,b.c/gen=2', /QUALCONFLICT/],
    ['fetch', /INSFPRM/],
    ['show¦gen/anc/desc', /MUTEXC/],
    ['show¦gen/from=1', /FROM needs \/ANCESTORS/],
    ['modify¦class¦v1', /needs \/NAME or \/READ_ONLY or \/REMARK/],
    ['set acl a.c/acl=(ID=A', /NOPAREN/],
  ]),
);

t.test('a closing hyphen continues a line, outside quotes and before a comment', (t) => {
  t.equal(continued('fetch a.c - ! more'), 'fetch a.c ');
  t.equal(continued('fetch a.c,-'), 'fetch a.c,');
  for (const whole of ['remark "a -', 'fetch a.c ! -', 'fetch a.c/output=-', 'show history/since=-7-']) {
    t.equal(continued(whole), undefined, whole);
  }
  t.end();
});

t.test('the example of each command parses as that command', (t) => {
  for (const { name, example } of COMMANDS) t.equal(line(example).slice(0, name.length), name);
  t.end();
});

const typed = sample('samples/command-lines.txt');

/** An independent reading, good for these lines only: they have no Unix paths, so each slash starts a qualifier. */
function plainReading(text) {
  const strings = [];
  const bare = text
    .replace(/"((?:[^"]|"")*)"/g, (_, inside) => `\0${strings.push(inside.replaceAll('""', '"')) - 1}`)
    .replace(/!.*/, '')
    .replace(/\s*([=,])\s*/g, '$1');
  const items = (list) =>
    list
      .replace(/[()]/g, '')
      .split(',')
      .map((item) => item.replace(/\0(\d+)/, (_, n) => strings[n]));
  const qualifiers = [...bare.matchAll(/\/(\w+)(?:=([^\s/]+))?/g)].map(([, name, value]) => [
    name,
    value ? items(value) : [],
  ]);
  return {
    words: bare
      .replace(/\/[^\s/]+/g, '')
      .trim()
      .split(/\s+/)
      .slice(1)
      .map(items),
    qualifiers,
  };
}

t.test('commands as people typed them', { skip: !typed && 'the samples are absent' }, (t) => {
  for (const text of fs.readFileSync(typed, 'latin1').trimEnd().split('\n')) {
    const invocation = parse(wordsOfLine(withoutPrefix(text)));
    checkInvocation(invocation);
    const { words, qualifiers } = plainReading(text);
    const names = invocation.command.name.split(' ');
    const starts = (full, short) => full.startsWith(short.toUpperCase().replace(/S$/, ''));
    t.ok(
      names.every((name, index) => starts(name, words[index][0])),
      text,
    );
    t.same(invocation.parameters, words.slice(names.length), text);
    t.same(
      invocation.qualifiers.map(({ values }) => values),
      qualifiers.map(([, values]) => values),
      text,
    );
    t.ok(
      invocation.qualifiers.every(({ name, negated }, index) =>
        starts((negated ? 'NO' : '') + name, qualifiers[index][0]),
      ),
      text,
    );
  }
  t.end();
});

t.test('any input gives a command or a CMS message, never a crash', (t) => {
  const qualifiers = COMMANDS.flatMap((command) => command.qualifiers.map(({ name }) => name));
  const piece = fc.oneof(
    fc.constantFrom(...' ¦¦//=,:"()[]!-*%;.$\0\n', '--', 'NO', 'a.c', 'constructor', '__proto__'),
    fc.constantFrom(...VERBS, ...qualifiers),
    fc.string({ unit: 'binary', maxLength: 4 }),
  );
  const input = fc.tuple(
    fc.constantFrom('', ...COMMANDS.map(({ name }) => `${name} `)),
    fc.array(piece, { maxLength: 14, size: 'max' }),
  );
  const property = fc.property(input, ([start, pieces]) => {
    const rest = pieces.join('');
    line(start + rest);
    shell(start.replaceAll(' ', '¦') + rest);
    complete(start.split(' ').filter(Boolean), rest);
    reading(() => helpFor([start + rest]) && []);
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1994, numRuns: 6000 }));
  t.end();
});

t.test('any remark survives quoting, and any with a blank survives the shell', (t) => {
  const property = fc.property(fc.string({ unit: fc.constantFrom(...'ab /=,"!-()[]:é') }), (text) => {
    const quoted = parse(wordsOfLine(`replace a.c "${text.replaceAll('"', '""')}"/keep`));
    const argument = parse(wordsOfArguments(['replace', 'a.c', `${text} x`, '/keep']));
    return quoted.remark === text && quoted.has('KEEP') && argument.remark === `${text} x` && argument.has('KEEP');
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1988, numRuns: 3000 }));
  t.end();
});

t.test('very long input is read whole', (t) => {
  t.equal(parse(wordsOfLine(`fetch ${'a.c,'.repeat(50_000)}b.c`)).items(0).length, 50_001);
  t.equal(parse(wordsOfArguments(['fetch', ...Array(50_000).fill('a.c'), 'r'])).items(0).length, 50_000);
  t.match(line(`fetch ${'/log'.repeat(20_000)} ${'x/'.repeat(20_000)}y.c`), /^FETCH \[x/);
  t.end();
});
