import t from 'tap';
import { readAuthorMap } from '../../dist/lib/vms/format/author-map.js';
import { readListings } from '../../dist/lib/vms/format/listing.js';
import { sample, sandbox } from '../support/sandbox.mjs';
import { refusal } from '../support/vms-converted.mjs';
import { encodeRecords } from '../support/vms-weave.mjs';

const SAVED_AS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark and CRLF': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16, big-endian': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'Latin-1 with CR alone': (text) => Buffer.from(text.replaceAll('\n', '\r'), 'latin1'),
  'counted records': (text) => encodeRecords(text.split('\n'), 'counted'),
};

function reading(t, read) {
  const box = sandbox(t);
  return (content) => {
    box.write('file', content);
    return read(box.at('file'));
  };
}

t.test('an author map reads the same however it was saved', async (t) => {
  const read = reading(t, readAuthorMap);
  const text =
    '\n# people\nanalyst = Café Analyst <analyst@example.com>\n\n BUILDER=Builder<b@example.com> Europe/Zurich \n';
  for (const [name, save] of Object.entries(SAVED_AS)) {
    const expected = {
      ANALYST: { name: 'Café Analyst', email: 'analyst@example.com' },
      BUILDER: { name: 'Builder', email: 'b@example.com', zone: 'Europe/Zurich' },
    };
    t.same(Object.fromEntries(read(save(text))), expected, name);
  }
});

t.test('another code page is not guessed at, and can be named', async (t) => {
  const bytes = Buffer.from('\nA = \xe0\xe2\xf2\xee\xf0 <a>', 'latin1');
  t.match(await refusal(() => reading(t, readAuthorMap)(bytes)), { text: /line 2: .*neither/, hint: /UTF-8/ });
  t.equal(reading(t, (file) => readAuthorMap(file, 'windows-1251'))(bytes).get('A').name, 'автор');
});

t.test('a bad line of an author map is named', async (t) => {
  const read = reading(t, readAuthorMap);
  t.match(await refusal(() => read('\nA = no address\n')), { text: /line 2: cannot read "A = no address"/ });
  t.match(await refusal(() => read('A = A <a> Mars/Olympus')), { text: /line 1: Mars.Olympus is not a time zone/ });
  t.match(await refusal(() => read('A = A <a>\na = B <b>')), { text: /line 2: A is given twice/ });
});

t.test('a class listing reads the same however it was saved', async (t) => {
  const read = reading(t, (file) => readListings(file, 'class')[0]);
  const text =
    '\nClasses in DEC/CMS Library DISK:[X]\n\nv1.0  "café, which\n        runs on"\n    a.c 2a1\n\tB.C  3\n\nEMPTY ""\n';
  const members = [
    { name: 'A.C', generation: '2A1' },
    { name: 'B.C', generation: '3' },
  ];
  const sets = [
    { name: 'V1.0', remark: 'café, which runs on', members },
    { name: 'EMPTY', remark: '', members: [] },
  ];
  for (const [name, save] of Object.entries(SAVED_AS)) t.has(read(save(text)), { library: 'DISK:[X]', sets }, name);
});

t.test('a listing of the wrong kind, or without contents, is refused', async (t) => {
  const read = reading(t, (file) => readListings(file, 'class'));
  const hint = /SHOW CLASS\/CONTENTS/;
  t.match(await refusal(() => read('Groups in CMS Library X\n')), { text: /this lists groups/, hint });
  t.match(await refusal(() => read('Classes in CMS Library X\n\nV1    V2\n')), { text: /line 3/, hint });
  t.match(await refusal(() => read('Classes in CMS Library X\n\nV1\n')), { text: /without their contents/, hint });
  t.match(await refusal(() => read('V1 ""\n    A.C\n')), { text: /line 2: "A.C" is not a member/, hint });
  t.match(await refusal(() => read('')), { text: /not a class listing/, hint });
});

const listings = sample('samples/listings');
t.test('listings from real systems', { skip: !listings && 'the sample listings are absent' }, async (t) => {
  const groups = (name) => {
    const [{ sets }] = readListings(`${listings}/show_group_contents_${name}.txt`, 'group');
    return Object.fromEntries(sets.map((set) => [set.name, set.members.map((member) => member.name)]));
  };
  t.same(groups('old_header').PROD_L2PROD, ['CDC_RCP.H', 'FDC_RCP.H', 'RELEASE', 'TABLE.H']);
  t.same(Object.keys(groups('old_header')), ['OBSOLETE', 'PROD_L2PROD', 'RELEASE', 'TRASH']);
  t.same(
    groups('nested').RELEASE.filter((name) => !name.includes('.')),
    ['SAMUS', 'SOURCE', 'STRUC', 'VEES'],
  );
  t.equal(groups('flat').PROD_FIX_D0RECO.length, 17);
  t.match(await refusal(() => readListings(`${listings}/show_class_brief.txt`, 'class')), { ident: 'BADLISTING' });
});
