import t from 'tap';
import { parseTime } from '../../dist/lib/dcl/time.js';

const now = Date.parse('2020-03-15T12:30:00Z');
const read = (text, zone = 'UTC') => new Date(parseTime(text, now, zone)).toISOString().replace(/(:00)?\.000Z$/, '');

t.test('absolute, delta and combination times', (t) => {
  const cases = {
    '4-APR-1994': '1994-04-04T00:00',
    '4-apr-1994:10:45': '1994-04-04T10:45',
    ' 4-APR-1994 10:45:40.25': '1994-04-04T10:45:40.250Z',
    '4-APR-94': '1994-04-04T00:00',
    '1-JAN': '2020-01-01T00:00',
    '10:45': '2020-03-15T10:45',
    today: '2020-03-15T00:00',
    YES: '2020-03-14T00:00',
    tomorrow: '2020-03-16T00:00',
    '-7-': '2020-03-08T12:30',
    '-1-12:00': '2020-03-14T00:30',
    '-2:30': '2020-03-15T10:00',
    '+0:30': '2020-03-15T13:00',
    '7-': '2020-03-08T12:30',
    'TODAY-7-': '2020-03-08T00:00',
    'YESTERDAY+9:15': '2020-03-14T09:15',
    '31-DEC-1999+1-': '2000-01-01T00:00',
    '31-DEC-1999:12:00-1-6:00': '1999-12-30T06:00',
    '1994-04-04': '1994-04-04T00:00',
    '1994-04-04 10:45': '1994-04-04T10:45',
    '1994-04-04T10:45:40+02:00': '1994-04-04T08:45:40',
  };
  for (const [text, wanted] of Object.entries(cases)) t.equal(read(text), wanted, text);
  t.equal(read('4-JUL-1994 12:00', 'America/Chicago'), '1994-07-04T17:00');
  t.end();
});

t.test('what is no time is refused', (t) => {
  for (const text of [
    '',
    '-',
    'TO',
    '31-FEB-1994',
    '4-ABC-1994',
    '25:00',
    '10:61',
    'soon',
    '4/4/1994',
    '1994-13-01',
    '4-APR-199',
  ]) {
    t.throws(() => parseTime(text, now, 'UTC'), { message: /is not a time/ }, text);
  }
  t.end();
});
