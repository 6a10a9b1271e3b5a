// Released libraries must open whole, and give the same ids, for ever. Never change a fixture or its refs.txt.
import fs from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { FORMAT_VERSION } from '../../dist/lib/store/migrations.js';
import { root, sandbox } from '../support/sandbox.mjs';

const fixture = (version, file) => path.join(root, 'fixtures', `format-${version}`, file);
const refsOf = (box) =>
  `${box.sh('git clone -q --mirror cms::$PWD/lib mirror; cd mirror; git fsck --strict; git show-ref -d')}\n`;

for (let version = 1; version <= FORMAT_VERSION; version++) {
  t.test(`a library of format ${version} opens whole and gives its pinned ids`, async (t) => {
    const box = sandbox(t);
    box.write('lib/00CMS.DB', fs.readFileSync(fixture(version, '00CMS.DB')));
    t.equal(refsOf(box), fs.readFileSync(fixture(version, 'refs.txt'), 'utf8'));
    const script = 'cms verify; cms show reservations; cms show group/contents; cms show reviews_pending';
    t.match(
      box.sh(script, { env: { CMS_LIB: box.at('lib') } }),
      /VERIFIED[^]*ADA .*"Still open"[^]*SOURCES[^]*TOOLS\.C/,
    );
    t.match(
      box.attempt('git clone -q cms::$PWD/lib work; cd work; echo x > x.c; git add x.c; git commit -qm x; git push')
        .stderr,
      /X\.C created/,
    );
  });
}

t.test('the same commands give the same ids today', async (t) => {
  const box = sandbox(t);
  box.must(process.execPath, [path.join(root, 'fixtures/make-library.mjs'), 'lib']);
  t.equal(refsOf(box), fs.readFileSync(fixture(FORMAT_VERSION, 'refs.txt'), 'utf8'));
});
