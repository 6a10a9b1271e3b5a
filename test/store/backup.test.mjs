import fs from 'node:fs';
import t from 'tap';
import { freshRefs, newWorld, start, stateOf } from '../faults/world.mjs';

t.test('a backup of a library in use is one of its states', async (t) => {
  const { box, directory } = newWorld(t);
  box.write('script', Array.from({ length: 150 }, (_, n) => `remark "${n}"\n`).join(''));
  const writer = start(box, 'bash', ['-c', 'cms < script']);
  await writer.says(/REMARK/);
  t.match(box.sh('git cms backup lib copies/one'), /^%CMS-S-BACKUP, library .*lib copied to .*one and verified$/);
  t.equal((await writer.ended).status, 0);
  t.same(fs.readdirSync(box.at('copies/one')), ['00CMS.DB']);
  const [copied, whole] = [box.at('copies/one'), directory].map((library) => JSON.parse(stateOf(library))[2]);
  t.same(copied, whole.slice(0, copied.length));
  t.equal(freshRefs(box, box.at('copies/one')), freshRefs(box));
});

t.test('a restored backup works, and a clone pushes back what it lacks', async (t) => {
  const { box, cms, url, directory } = newWorld(t);
  box.sh(`git clone -q ${url} work && cd work && CMS_LIB= git cms backup ../copy`);
  const backedUp = freshRefs(box);
  cms.change('b.txt', 'lost in CMS\n');
  cms.change('a.txt', 'lost on a variant\n', { generation: '1A1' });
  cms.createClass({ names: ['V2'] });
  cms.insertGeneration({ elements: ['b.txt'], classes: ['V2'] });
  cms.close();
  box.sh('cd work && git pull -q --tags && echo lost in Git >> a.txt && git commit -qam lost && git push -q');
  const newest = freshRefs(box);

  box.sh('rm -r lib && cp -R copy lib');
  t.equal(box.sh(`git ls-remote --refs ${url}`).replaceAll('\t', ' '), backedUp, 'the cached view steps back');
  box.git('work', 'push', '-q', '--tags', 'origin', 'main', 'origin/variant/A:refs/heads/variant/A');
  t.equal(freshRefs(box), newest);
  t.ok(stateOf(directory));
  t.equal(box.sh('cms fetch/nolog/output=- b.txt/generation=V2 ""'), 'lost in CMS');
  t.equal(box.sh('cms fetch/nolog/output=- a.txt/generation=1A2 ""'), 'lost on a variant');
});

t.test('a restored backup that went another way is not served from the old view', async (t) => {
  const { box, cms, url, remember } = newWorld(t);
  const restore = remember();
  cms.change('b.txt', 'one way\n');
  cms.close();
  box.sh(`git ls-remote ${url}`);
  restore();
  box.sh(`cms reserve b.txt "" && echo another > b.txt && cms replace b.txt "" && git clone -q ${url} work`);
  t.equal(box.read('work/b.txt'), 'another\n');
});

t.test('a backup overwrites nothing, and obeys access lists', async (t) => {
  const { box } = newWorld(t);
  const refusal = (command, env) => {
    const { status, stderr } = box.attempt(command, { env });
    return status !== 0 && stderr;
  };
  box.sh('chmod 600 lib/00CMS.DB && git cms backup copy');
  t.equal(fs.statSync(box.at('copy/00CMS.DB')).mode & 0o777, 0o600, 'it is as private as the library');
  t.match(refusal('git cms backup lib copy'), /NOTEMPTY/);
  t.match(refusal('git cms backup lib lib'), /NOTEMPTY/);
  t.match(refusal('git cms backup nowhere new'), /NOTCMSLIB/);
  t.match(refusal('git cms backup new', { CMS_LIB: '' }), /UNDEFLIB/);
  box.sh('cms set acl a.txt /object_type=element "/acl=(identifier=alice,access=fetch)" ""');
  t.match(refusal('git cms backup lib new', { CMS_USER: 'eve' }), /EVE may not fetch every element/);
  t.notOk(box.exists('new'));
  t.match(JSON.parse(box.sh('git cms backup --json lib "it\'s new"')), {
    directory: box.at("it's new"),
    bytes: Number,
  });
});
