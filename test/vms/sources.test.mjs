import fs from 'node:fs';
import t from 'tap';
import { root, sandbox } from '../support/sandbox.mjs';
import { convert, refusal } from '../support/vms-converted.mjs';
import { VmsLibrary } from '../support/vms-writer.mjs';
import { zipOf } from '../support/vms-zip.mjs';

function small(name = 'A.C', directory = undefined, time = '1991-01-01 10:00') {
  const library = new VmsLibrary({ directory }).as('ANALYST', time).create(name, 'one\n', `add ${directory}`);
  library.as('ANALYST', library.wall + 86_400_000 * 365).change(name, 'two\n', `change ${directory}`);
  return library.createClass('V1').insertGeneration('V1', name).createGroup('ALL').insertIntoGroup('ALL', name);
}

t.test('every form that a copy arrives in gives the same ids', async (t) => {
  const box = sandbox(t);
  const library = small().create('MAKEFILE.', 'all:\n');
  library.save(box.at('plain'));
  library.save(box.at('lower'), { spell: (name) => name.toLowerCase().replace(/\.$/, '') });
  library.save(box.at('lines'), { form: 'lf', historyForm: 'counted' });
  library.save(box.at('crlf'), { form: 'crlf', historyForm: 'crlf' });
  library.save(box.at('old'), { prefix: '00CMS' });
  library.save(box.at('above/project/CMSLIB'));
  library.save(box.at('versions'), { spell: (name, isFolder) => (isFolder ? name : `${name};10`) });
  for (const stale of ['01CMS.CMS;9', 'CMS$000/A.C;9']) box.write(`versions/${stale}`, 'stale');
  library.save(box.at('beside'), { spell: (name, isFolder) => (isFolder ? '.' : name) });
  box.write('top.zip', zipOf(box.at('plain')));
  box.write('deep.ZIP', zipOf(box.at('lower'), { prefix: 'a/b/' }));
  const { git } = await convert(box, 'plain');
  t.same(git.files(), ['a.c', 'makefile']);
  for (const source of ['lower', 'lines', 'crlf', 'old', 'above', 'versions', 'beside', 'top.zip', 'deep.ZIP']) {
    t.equal((await convert(box, source, `${source}.lib`)).git.refs(), git.refs(), source);
  }
});

t.test('a VDE tree gives each facility a directory, one history and one tag', async (t) => {
  const box = sandbox(t);
  small('MAIN.C', 'RMS', '1991-01-01 10:00').save(box.at('vde/RMS/CMS'));
  small('MAIN.C', 'DCL', '1991-06-01 10:00').save(box.at('vde/DCL/CMS'));
  const { git, rows } = await convert(box, 'vde');
  t.same(git.log(), ['add RMS', 'add DCL', 'change RMS', 'change DCL']);
  t.same(git.files('V1'), ['dcl/main.c', 'rms/main.c']);
  t.equal(git('rev-parse', 'V1^{}'), git('rev-parse', 'main'));
  t.same(
    rows('elements').map(({ name }) => name),
    ['MAIN.C', 'DCL_MAIN.C'],
  );
  t.equal(rows('groupMembers').length, 2);
  t.equal((await convert(box, ['vde/RMS/CMS', 'vde/DCL'], 'given')).git.refs(), git.refs(), 'or given one by one');
  const chosen = await convert(box, [{ path: 'vde/RMS', directory: 'src/Rms' }, 'vde/DCL'], 'chosen');
  t.same(chosen.git.files(), ['dcl/main.c', 'src/Rms/main.c']);
  t.match(await refusal(convert(box, ['vde/RMS', 'vde/RMS'], 'twice')), { ident: 'SAMEDIR' });
});

t.test('a listing goes to the library that its heading names', async (t) => {
  const box = sandbox(t);
  for (const name of ['RMS', 'DCL']) small('MAIN.C', name).save(box.at(`vde/${name}/CMS`));
  box.write('one.lis', 'Classes in CMS Library SRC:[RMS.CMS]\n\nOLD ""\n    MAIN.C 1\n');
  box.write('bare.lis', 'OLD ""\n    MAIN.C 1\n');
  t.same((await convert(box, 'vde', 'lib', { classes: [box.at('one.lis')] })).git.files('OLD'), ['rms/main.c']);
  t.match(await refusal(convert(box, 'vde', 'other', { classes: [box.at('bare.lis')] })), { ident: 'BADLISTING' });
});

t.test('a hostile zip archive is refused with the entry and offset', async (t) => {
  const box = sandbox(t);
  small().save(box.at('vms'));
  fs.rmSync(box.at('vms/CMS$000/A.C'));
  const faultWith = async (entry) => {
    box.write('bad.zip', zipOf(box.at('vms'), { more: [entry] }));
    return (await refusal(convert(box, 'bad.zip'))).text;
  };
  const zeros = Buffer.alloc(40 << 20);
  t.match(await faultWith({ name: '../out', bytes: Buffer.alloc(1) }), /offset \d+: the entry ..\/out climbs out/);
  t.match(await faultWith({ name: 'CMS$000/A.C', bytes: zeros, size: 9 }), /offset \d+: .*A.C inflates past the 9/);
  t.match(await faultWith({ name: 'CMS$000/A.C', bytes: zeros }), /offset \d+: .*A.C would inflate from \d+ to 4194/);
  box.write('bad.zip', zipOf(box.at('vms')).subarray(0, 200));
  t.match(await refusal(convert(box, 'bad.zip')), { text: /bad.zip is damaged/, hint: /binary mode/ });
  t.notOk(box.exists('lib'));
});

t.test('what is no library, and a target that is in the way or in the source', async (t) => {
  const box = sandbox(t);
  small().save(box.at('vms'));
  box.write('full/file', 'mine');
  t.match(await refusal(convert(box, 'full')), { ident: 'NOTCMSLIB', text: /is not an OpenVMS CMS library/ });
  t.match(await refusal(convert(box, 'nowhere')), { ident: 'NOTCMSLIB', text: /does not exist/ });
  t.match(await refusal(convert(box, 'vms', 'full')), { ident: 'NOTEMPTY' });
  t.match(await refusal(convert(box, 'vms', 'vms/new')), { ident: 'INSOURCE' });
  t.same(fs.readdirSync(box.at('full')), ['file']);
});

t.test('the demo fixture is what its script writes', async (t) => {
  const box = sandbox(t);
  box.must(process.execPath, [`${root}/fixtures/vms/make-demo.mjs`, box.at('demo')]);
  t.equal(box.run('diff', ['-r', 'demo', `${root}/fixtures/vms/demo`]).output, '');
});
