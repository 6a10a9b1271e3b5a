import t from 'tap';
import { baseOf, descendsFrom, lineOf, variantOf } from '../../dist/lib/model/generation-number.js';
import { escapeRefComponent, isForbiddenComponent, pathFromText, textOf } from '../../dist/lib/model/git-names.js';
import { formatMessage, message } from '../../dist/lib/model/message.js';
import { parseElementName } from '../../dist/lib/model/names.js';
import { formatVmsTime, timeFromWall } from '../../dist/lib/model/time.js';
import { matchesWildcard } from '../../dist/lib/model/wildcard.js';

t.test('generation numbers give their line, variant and descent', async (t) => {
  t.same(
    [lineOf('12'), lineOf('2A1_LONG13'), variantOf('2A1_LONG13'), baseOf('2A1V3')],
    ['', '2A1_LONG', '_LONG', '2A1'],
  );
  for (const ancestor of ['1', '25', '25B1', '25B2C1']) t.ok(descendsFrom('25B2C1', ancestor), ancestor);
  for (const other of ['26', '2B1', '25B3', '25BB1', '25A1']) t.notOk(descendsFrom('25B2C1', other), other);
  t.notOk(descendsFrom('25BB1', '25B1'));
});

t.test('element names are folded and checked', async (t) => {
  t.equal(parseElementName('Makefile', false), 'MAKEFILE.');
  t.equal(parseElementName('é b.tar.gz', true), 'É B.TAR.GZ');
  t.throws(() => parseElementName('a b.c', false), { detail: { hint: /extended_filenames/ } });
  t.throws(() => parseElementName('00cms.db', true), { ident: 'ILLNAME' });
});

t.test('.git is known in every spelling', async (t) => {
  for (const name of ['..', '.GIT', '.git. ', 'GIT~1', '.git::$INDEX', '.g\u200cit', 'a\\.git']) {
    t.ok(isForbiddenComponent(pathFromText(name)), name);
  }
  for (const name of ['.gitignore', 'git', '...']) t.notOk(isForbiddenComponent(name), name);
});

t.test('names become legal refs, and bytes readable text', async (t) => {
  t.same(['V1.', 'A..B', 'HEAD', 'V1.0'].map(escapeRefComponent), ['V1%2E', 'A%2E.B', '%48EAD', 'V1.0']);
  t.same([textOf(pathFromText('é')), textOf('\xe9')], ['é', 'é']);
});

t.test('wildcards match without backtracking for ever', async (t) => {
  t.ok(matchesWildcard('A*.%', 'ABC.C'));
  t.notOk(matchesWildcard(`${'*A'.repeat(60)}B`, 'A'.repeat(200)));
});

t.test('wall times honour daylight saving', async (t) => {
  const read = (wall) => new Date(timeFromWall(Date.parse(`${wall}Z`), 'America/New_York')).toISOString();
  t.equal(read('1994-04-04T10:00'), '1994-04-04T14:00:00.000Z');
  t.equal(read('1994-04-02T10:00'), '1994-04-02T15:00:00.000Z');
  t.equal(read('1994-10-30T01:30'), '1994-10-30T05:30:00.000Z');
  t.equal(formatVmsTime(Date.parse('1994-04-04T14:45:40Z'), '-0400'), ' 4-APR-1994 10:45:40');
});

t.test('a message cannot carry a control character', async (t) => {
  t.equal(formatMessage(message('E', 'X', 'a\n\x1b[2J', { hint: 'b' })), '%CMS-E-X, a\\x0a\\x1b[2J\n-CMS-I-HINT, b');
});
