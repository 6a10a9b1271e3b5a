import t from 'tap';
import { compareFiles } from '../../dist/lib/index.js';
import { file, idents, newLibrary, textOf } from './library.mjs';

const compare = (first, second, more) =>
  compareFiles({ first: file('a', first), second: file('b', second), ...more }, 'AL');
/** The lines between the heading and the end. */
const body = ({ report }) => textOf(report).split('\n\n').slice(1, -1).join('\n\n').split('\n');

t.test('the report shows each difference with its line numbers', async (t) => {
  const result = compare('a\nb\nc\n', 'a\nB\nc\nd');
  t.same(idents(result), ['I-DIFFERENT']);
  t.match(
    textOf(result.report),
    /^CMS File Comparison Utility\nFiles Compared By AL On .*\n {2}\(1\) a\n {2}\(2\) b\n/,
  );
  t.same(
    body(result).filter((line) => !/^[-+] /.test(line)),
    ['File a Line 2', '  1)  b', 'File b Line 2', '  2)  B', 'File b Line 4', '  2)  d<NO LINE END>'],
  );
});

t.test('there is a report for the same files only with /FULL, and none with /NOOUTPUT', async (t) => {
  t.same(compare('a\n', 'a\n').report, undefined);
  t.same(body(compare('a\n', 'a\n', { full: true })), ['      a']);
  t.match(compare('a\n', 'b\n', { output: false }), { different: true, report: undefined });
});

t.test('/IGNORE, /SKIP and /SENTINEL', async (t) => {
  const cases = [
    ['a\n', 'A\n', { ignore: ['case'] }],
    ['a\n', '\f\n\fa\n', { ignore: ['form_feeds'] }],
    ['a\n', ' \ta\n', { ignore: ['leading_blanks'] }],
    ['a\r\n', 'a \t\r\n', { ignore: ['trailing_blanks'] }],
    ['a b\n', 'a \t b\n', { ignore: ['spacing'] }],
    ['1\na\n', '2\na\n', { skip: 1 }],
    ['a<1>b\nc<\n2\n>d\n', 'a<3>b\nc<>\nd\n', { sentinel: ['<', '>'] }],
  ];
  for (const [first, second, options] of cases) {
    t.same([compare(first, second).different, compare(first, second, options).different], [true, false]);
    t.ok(compare(`${first}x\n`, `${second}y\n`, options).different);
  }
  t.throws(() => compare('', '', { ignore: ['history'] }), { ident: 'QUALCONFLICT' });
  t.throws(() => compare('', '', { sentinel: ['a', 'a'] }), { ident: 'ILLSENT' });
});

t.test('/PARALLEL, /WIDTH, /PAGE_BREAK and /FORMAT', async (t) => {
  const long = `${'x'.repeat(100)}\n`;
  t.equal(body(compare(long, 'b\n', { parallel: true, width: 48 }))[1], `${'x'.repeat(21)}* | b`);
  t.equal(body(compare(long, '', { width: 100 }))[2].length, 95);
  const shown = (text, more) => body(compare(text, '', more))[2].slice(6);
  t.same([shown('\f\n'), shown('\f\n', { pageBreak: true })], ['<PAGE>', '\f']);
  t.equal(shown('ABCD\n', { format: { radix: 'hexadecimal' } }), '44434241 0A');
  t.equal(shown('AB\n', { format: { radix: 'octal', partition: 'byte' } }), '101 102 012');
  t.equal(shown('AB', { format: { radix: 'decimal', partition: 'word' } }), '16961');
  t.throws(() => shown('a', { format: { radix: 'octal', partition: 'records' } }), { ident: 'BADFORMAT' });
});

t.test('generations are compared with each other and with files', async (t) => {
  const { cms } = newLibrary(t);
  cms.add('a.c', 'a\n', { history: '!#H', notes: '!#G', position: 9 });
  cms.change('a.c', 'a\nb\n', { remark: 'second' });
  const [first, second] = [{ element: 'a.c', generation: '1' }, { element: 'a.c' }];
  const { report } = cms.differences({ first, second, format: { generationDifferences: true } });
  t.match(textOf(report), /Generation Differences\n\n\*2 .*"second"\n\*1 .*\n\nText Differences[^]*A.C\(2\) Line 2/);
  const differs = (ignore, text = cms.text('a.c')) =>
    cms.differences({ first: file('a.c', text), second, ignore }).different;
  t.same(
    [[], ['history'], ['history', 'notes']].map((ignore) => differs(ignore)),
    [true, true, false],
  );
  t.notOk(differs(['history', 'notes'], cms.text('a.c', { generation: '1' }).replace('a\n', 'a\nb\n')));
});

t.test('DIFFERENCES/CLASS', async (t) => {
  const { cms } = newLibrary(t);
  cms.createClass({ names: ['v1', 'v2'] });
  for (const name of ['a.c', 'b.c', 'c.c', 'd.c']) cms.add(name);
  cms.insertGeneration({ elements: ['*.*'], classes: ['v*'] });
  const run = (more) => cms.differencesClass({ first: 'v1', second: 'v2', ...more });
  t.same(idents(run()), ['I-IDENTCLASS']);
  cms.change('a.c', '2', { insertIntoClass: ['v2'] });
  cms.change('b.c', '1A1', { variant: 'a', insertIntoClass: ['v2'] });
  cms.removeGeneration({ elements: ['c.c'], classes: ['v2'] });
  const listed = (more) => [...new Set(textOf(run(more).report).match(/\w\.C/g))].join(' ');
  t.equal(listed(), 'A.C B.C C.C');
  t.equal(listed({ full: true }), 'A.C B.C C.C D.C');
  t.equal(listed({ ignoreFirstVariant: true }), 'A.C C.C');
  t.equal(listed({ show: ['generation_differences'] }), 'A.C C.C');
  t.equal(listed({ show: ['variant_differences'] }), 'B.C C.C');
  t.match(textOf(run({ parallel: true }).report), /A\.C\(1\).* \| A\.C\(2\)/);
  t.match(run({ output: false }), { different: true, report: undefined });
});

t.test('ANNOTATE names the generation of each line', async (t) => {
  const { cms } = newLibrary(t);
  cms.add('a.c', 'a\nb\nc\n');
  cms.change('a.c', 'A\nb\nc\n');
  cms.change('a.c', 'a\nb\nC\n', { generation: '1', variant: 'v' });
  const listing = (more) => textOf(cms.annotate({ elements: ['a.c'], ...more }).listings[0].content);
  t.match(listing(), /^Annotated listing for element A.C in CMS Library .*\n\n 1V1 .*\n\*2 .*\n\*1 /);
  t.ok(listing().endsWith('\n 2       1       A\n         2       b\n         3       c\n'));
  t.ok(listing({ merge: '1v1' }).endsWith(' 1V1     3       C\n'));
  t.match(listing({ full: true }), /File creation: [^]*\(1 line deleted\)/);
  t.ok(listing({ generation: '1', format: { radix: 'hexadecimal' } }).endsWith('0A63\n'));
});
