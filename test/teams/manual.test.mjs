import fs from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { makeProgram } from '../../dist/lib/cli/git-cms/program.js';
import { gitCmsManual } from '../../scripts/generate-git-manual.mjs';
import { root } from '../support/sandbox.mjs';

const read = (file) => fs.readFileSync(path.join(root, file), 'utf8');

t.test('the manual page is up to date', async (t) => {
  t.ok(read('man/git-cms.1') === gitCmsManual(), 'else run node scripts/generate-git-manual.mjs');
});

t.test('the guide names every subcommand, and every option of those that have no page of their own', async (t) => {
  const guide = read('docs/git-cms.md');
  for (const command of makeProgram().commands) {
    t.match(guide, `\`${command.name()}`);
    if (['migrate', 'authors', 'backup'].includes(command.name())) continue;
    const missing = command.options.map(({ long }) => long).filter((long) => !guide.includes(long));
    t.same(missing, [], command.name());
  }
});
