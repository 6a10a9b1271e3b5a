import t from 'tap';
import { readControlFile } from '../../dist/lib/vms/format/control-file.js';
import { readDeltaFile } from '../../dist/lib/vms/format/delta-file.js';
import { HistoryFile } from '../../dist/lib/vms/format/history-file.js';
import { encodeControlFile } from '../support/vms-control.mjs';
import { refusal } from '../support/vms-converted.mjs';
import { encodeRecords, WeaveWriter } from '../support/vms-weave.mjs';
import { VmsLibrary } from '../support/vms-writer.mjs';

const textOf = (weave, number) => weave.bytesOf(weave.select(number)).toString('latin1');

function controlOf(numbers = ['1'], wall = 0) {
  const generation = (number) => [number, { number, user: 'analyst', wall, remark: 'line\none', format: 'text' }];
  const element = new VmsLibrary().create('A.C', '').elements.get('A.C');
  const elements = ['A.C', 'B.C'].map((name) => ({ ...element, name, generations: new Map(numbers.map(generation)) }));
  return Buffer.from(encodeControlFile({ elements, wall: Date.UTC(1994, 3, 4) }));
}

t.test('a delta file gives each generation by its line of descent, in every record form', async (t) => {
  const long = 'x'.repeat(600);
  const writer = new WeaveWriter(['one', '*2I', '', 'ends in CR\r']);
  writer.add('2', '1', [{ at: 0, remove: 1, insert: ['two', long] }]);
  writer.add('2A1', '2', [{ at: 1, remove: 2, insert: ['variant'] }]);
  writer.add('2AB1', '2', [{ at: 0, insert: ['long name'] }]);
  writer.add('21', '2', [{ at: 4, remove: 1 }]);
  for (const form of ['counted', 'lf', 'crlf']) {
    const { bytes, checksum } = writer.encode(form);
    const weave = readDeltaFile('F', bytes, checksum, 'lines');
    t.equal(textOf(weave, '1'), 'one\n*2I\n\nends in CR\r\n');
    t.equal(textOf(weave, '2A1'), 'two\nvariant\n\nends in CR\r\n');
    t.equal(textOf(weave, '2AB1'), `long name\ntwo\n${long}\n*2I\n\nends in CR\r\n`);
    t.equal(textOf(weave, '21'), `two\n${long}\n*2I\n\n`);
  }
});

t.test('records become bytes by their layout', async (t) => {
  const { bytes, checksum } = new WeaveWriter(['a\0\n', '', 'bc']).encode();
  t.equal(textOf(readDeltaFile('F', bytes, checksum, 'joined'), '1'), 'a\0\nbc');
  t.equal(textOf(readDeltaFile('F', bytes, checksum, 'counted'), '1'), '\x03\0a\0\n\0\0\0\x02\0bc');
});

t.test('a counted file may skip to the next block, and end in zeros', async (t) => {
  const { checksum } = new WeaveWriter(['a', 'b']).encode();
  const block = (text) => Buffer.concat([Buffer.from(text, 'latin1')], 512);
  const bytes = Buffer.concat([block('\x02\0 a\xff\xffstale'), block('\x02\0 b')]);
  t.equal(textOf(readDeltaFile('F', bytes, checksum, 'lines'), '1'), 'a\nb\n');
});

t.test('a damaged delta file is an error with the file and offset', async (t) => {
  const faultOf = async (bytes) => (await refusal(() => readDeltaFile('F', bytes, 0, 'lines'))).text;
  const counted = (...records) => encodeRecords(records, 'counted');
  t.match(
    await faultOf(counted(' a', ' long').subarray(0, 8)),
    /^F is damaged at offset 4: a record of 5 bytes is cut/,
  );
  t.match(await faultOf(counted(' a', '*2I', ' b')), /offset 4: the block that opens here is never closed/);
  t.match(await faultOf(counted('*2I', '*3D', '*2E')), /offset 12: \*2E closes a block that is not the innermost/);
  t.match(await faultOf(counted(' a', '/ b')), /offset 4: a long record has no last piece/);
  t.match(await faultOf(counted(' a', '*XI')), /offset 4: \*XI is not a generation mark/);
  t.match(await faultOf(counted(' a', 'b')), /offset 4: the record here is neither/);
  t.match(await faultOf(counted(' a')), /^incorrect checksum in F/);
});

t.test('the control file gives generations after their parents, across gaps', async (t) => {
  const wall = Date.UTC(1858, 10, 17, 0, 0, 1, 230);
  const [{ generations }] = readControlFile('C', controlOf(['5A2V3', '10', '5A2', '1', '5', '7B1'], wall)).elements;
  const parents = generations.map(({ number, parent }) => `${number}<${parent?.number}`);
  t.same(parents, ['1<undefined', '5<1', '10<5', '5A2<5', '5A2V3<5A2', '7B1<5']);
  t.match(generations[0], { user: 'ANALYST', wall, remark: 'line\none' });
});

t.test('a damaged control file is an error with the offset', async (t) => {
  const first = controlOf().readUInt32LE(19 * 4);
  const faultWith = async (word, value) => {
    const bytes = controlOf();
    bytes.writeUInt32LE(value, word * 4);
    return (await refusal(() => readControlFile('C', bytes))).text;
  };
  t.equal(await faultWith(first + 1, first), `C is damaged at offset ${first * 4 + 4}: the element list has a loop`);
  t.match(await faultWith(19, 1 << 30), /offset 76: a pointer in the element list leads outside the file/);
  t.match(await faultWith(first + 1, 0), /offset 80: the element list should have 2 entries, and has 1/);
  t.match(await faultWith(0, 7), /offset 0: it does not start as a control file/);
  t.match(await refusal(() => readControlFile('C', controlOf().subarray(0, 600))), { ident: 'BADLIB' });
});

t.test('a control file that went through text mode is recognised', async (t) => {
  const text = controlOf().toString('latin1');
  const mangled = {
    'CR before LF': Buffer.from(text.replaceAll('\n', '\r\n'), 'latin1'),
    'LF after each block': Buffer.from(text.replace(/[^]{512}/g, '$&\n'), 'latin1'),
    'CRLF after each block': Buffer.from(text.replace(/[^]{512}/g, '$&\r\n'), 'latin1'),
    'recoded as UTF-8': Buffer.from(text),
    'a CR dropped': Buffer.from(text.slice(0, 200) + text.slice(201), 'latin1'),
  };
  for (const [name, bytes] of Object.entries(mangled)) {
    t.match(
      await refusal(() => readControlFile('C', bytes)),
      { ident: 'TEXTMODE', hint: /ZIP "-V".*binary mode/ },
      name,
    );
  }
});

t.test('history records are read in every form, and a bad one is a fault with its offset', async (t) => {
  const lines = [
    ' 4-APR-1994 10:45:40.16W ANALYST RESERVE /MERGE=26A1\x7fA.C(27/26A1)\x7ftwo\nlines',
    '31-FEB-1994 10:45:40.16 ANALYST REMARK\x7f\x7fno such day',
    '14-DEC-1999 23:59:59.99U BUILDER REMARK\x7f\x7f',
  ];
  for (const form of ['counted', 'lf', 'crlf']) {
    const history = new HistoryFile('H', encodeRecords(lines, form));
    t.same(history.at(0), {
      wall: Date.UTC(1994, 3, 4, 10, 45, 40, 160),
      unusual: false,
      user: 'ANALYST',
      command: 'RESERVE /MERGE=26A1',
      object: 'A.C(27/26A1)',
      remark: 'two\nlines',
    });
    t.match(history.at(1), { unusual: true, user: 'BUILDER', command: 'REMARK' });
    t.match(
      history.faults.map(({ message }) => message),
      [/^H is damaged at offset 7[678]: this is not a history record/],
    );
  }
});
