import fs from 'node:fs';
import fc from 'fast-check';
import t from 'tap';
import { formatRecord, putHistory, takeHistory } from '../../dist/lib/text/embedded-history.js';
import { parseHistoryFormat, parseNotesFormat } from '../../dist/lib/text/format-string.js';
import { joinLines, splitLines } from '../../dist/lib/text/lines.js';
import { putNotes, takeNotes } from '../../dist/lib/text/notes.js';
import { sample } from '../support/sandbox.mjs';

const lines = (string) => splitLines(Buffer.from(string, 'latin1'));
const record = formatRecord({ generation: '1', marked: true, time: 0, user: 'AL', remark: 'a\nb' }, 'UTC');
const TITLE = '! CMS REPLACEMENT HISTORY, Element A.C\n';
const BLOCK = `${TITLE}! *1     1-JAN-1970 00:00:00 AL "a\\x0ab"\n${TITLE}`;
const [top, bottom] = ['!#B', '!#h'].map(parseHistoryFormat);
const style = { format: parseNotesFormat('! #G'), position: 12 };

t.test('#B puts the history at the beginning and #H at the end', async (t) => {
  t.equal(putHistory(['x\n'], top, 'A.C', [record]).join(''), `${BLOCK}x\n`);
  t.equal(putHistory(['x\n'], bottom, 'A.C', [record]).join(''), `x\n${BLOCK}`);
});

t.test('putting in and taking out gives the same bytes', async (t) => {
  const piece = fc.constantFrom(
    'a',
    ' ',
    '\t',
    '\n',
    '\n',
    '\r',
    '\r\n',
    '\xe9',
    '\xef\xbb\xbf',
    '! 2',
    '2',
    TITLE,
    BLOCK,
  );
  const holds = (pieces, generations, history, notes, position) => {
    const stored = lines(pieces.join(''));
    const traced = stored.map((text, index) => ({ text, generation: generations[index] }));
    const [format, style] = [parseHistoryFormat(history), { format: parseNotesFormat(notes), position }];
    const noted = putNotes(traced, style);
    const file = splitLines(joinLines(putHistory(noted, format, 'A.C', [record])));
    return takeNotes(takeHistory(file, format, noted), style, traced).join('') === pieces.join('');
  };
  const property = fc.property(
    fc.array(piece, { maxLength: 25, size: 'max' }),
    fc.array(fc.constantFrom(undefined, '2', '2A1')),
    fc.constantFrom('!#B', '!#H', '/* #H */ ', '#B', 'é## #h'),
    fc.constantFrom('! #G', '#G', 'new', ' (#g) '),
    fc.integer({ min: 1, max: 20 }),
    holds,
  );
  t.doesNotThrow(() => fc.assert(property, { seed: 1994, numRuns: 3000 }));
});

t.test('text in or beyond the history is refused', async (t) => {
  t.throws(() => takeHistory(lines(`x\n${BLOCK}more\n`), bottom, ['x\n']), { ident: 'ERRHISLINE' });
  t.throws(() => takeHistory(lines(`more\n${BLOCK}x\n`), top, ['x\n']), { ident: 'ERRHISLINE' });
  t.throws(() => takeHistory(lines(`x\n${TITLE}`), bottom, ['x\n']), { ident: 'ERRHISLINE' });
  t.throws(() => takeHistory(lines(`x\n${TITLE}! mine\n${TITLE}`), bottom, ['x\n']), { ident: 'ERRELEHIS' });
});

t.test('an old block that has become text stays', async (t) => {
  const stored = lines(`x\n${BLOCK}`);
  t.equal(takeHistory(lines(`y\n${BLOCK}${BLOCK}`), bottom, stored).join(''), `y\n${BLOCK}`);
  t.equal(takeHistory(lines(`y\n${BLOCK}`), bottom, stored).join(''), `y\n${BLOCK}`);
});

const real = sample('samples/listings/embedded_histories.txt');
t.test('blocks written by real CMS are taken out', { skip: !real && 'the samples are absent' }, async (t) => {
  const blocks = fs.readFileSync(real, 'latin1').trimEnd().split('\n\n');
  for (const [index, format] of ['! #B', '/* #B */', '$!#B', 'C#B', '.!#B'].entries()) {
    t.same(takeHistory(lines(`${blocks[index]}\nx\n`), parseHistoryFormat(format), []), ['x\n']);
  }
});

t.test('a note stands at its position, or at the next tab stop', async (t) => {
  const traced = ['a\n', '\tb\r\n', 'twelve chars'].map((text) => ({ text, generation: '2' }));
  t.same(putNotes([{ text: 'old\n' }, ...traced], style), [
    'old\n',
    'a          ! 2\n',
    '\tb  ! 2\r\n',
    'twelve chars    ! 2',
  ]);
});

t.test('an edited line loses its note, and other text that resembles one stays', async (t) => {
  const given = [{ text: 'a\n', generation: '2' }, { text: 'b\n' }];
  const edited = ['a+1          ! 2\n', 'b\n', 'c ! 2\n', 'd          ! 7\n'];
  t.same(takeNotes(edited, style, given), ['a+1\n', 'b\n', 'c ! 2\n', 'd\n']);
});

t.test('bad format strings are refused', async (t) => {
  const cases = { '! ': 'NOHISPAR', '#H#B': 'MULTPAR', '#X': 'ILLPAR', '#': 'ILLPAR', '#H\n': 'ILLHIST' };
  for (const [format, ident] of Object.entries(cases)) t.throws(() => parseHistoryFormat(format), { ident });
  t.throws(() => parseNotesFormat(' '), { ident: 'ILLNOTE' });
});

t.test('a byte-order mark stays in front of the history', async (t) => {
  const mark = '\xef\xbb\xbf';
  t.equal(putHistory([`${mark}x\n`], top, 'A.C', [record]).join(''), `${mark}${BLOCK}x\n`);
  t.same(takeHistory(lines(`${mark}${BLOCK}x\n`), top, ['x\n']), [`${mark}x\n`]);
});
