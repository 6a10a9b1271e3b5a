// find, preview, groups and sparse.
import fs from 'node:fs';
import t from 'tap';
import { root } from '../support/sandbox.mjs';
import { team } from './team.mjs';

const titles = (found) => found.map(({ element, generation }) => `${element}(${generation})`);

t.test('find goes between generations, commits and paths', async (t) => {
  const { clone, replace } = team(t);
  replace('carol', 'a.c', 'variant\n', { variant: 'A' });
  const bob = clone('bob');
  const variant = bob.sh('git rev-parse origin/variant/A');
  t.equal(bob.attempt('git cms find "a.c(1a1)"').output, `${variant}  a.c  A.C(1A1)  CAROL  <time>  "from CMS"\n`);
  t.same(titles(bob.json('find HEAD')), ['A.C(1)', 'B.C(1)', 'C.C(1)']);
  const pushed = bob.commit('src/c.c');
  t.match(bob.attempt('git cms find HEAD'), { status: 1, stderr: /NOTPUSHED/ });
  bob.sh('git push -q');
  t.match(bob.json('find "C.C(2)"'), [{ commit: pushed, ref: 'refs/heads/main', path: 'src/c.c', user: 'BOB' }]);
  t.same(titles(bob.json(`find ${pushed.slice(0, 8)}`)), ['C.C(2)']);
  t.same(titles(JSON.parse(bob.sh('cd src && git cms find --json c.c'))), ['C.C(2)', 'C.C(1)']);
  t.match(bob.attempt('git cms find "A.C(9)"'), { status: 1, stderr: /generation 9 of A.C not found/ });
  t.match(bob.attempt('git cms find nothing.c'), { status: 1, stderr: /nothing.c is no element, path or commit/ });
});

t.test('find knows commits that are on two branches, beside the chain, or only tagged', async (t) => {
  const { clone } = team(t);
  const bob = clone('bob');
  const twice = bob.commit('a.c');
  bob.sh('git push -q origin HEAD:refs/heads/topic && git push -q && git switch -qc side');
  t.same(titles(bob.json(`find ${twice}`)), ['A.C(1TOPIC1)', 'A.C(2)']);

  const beside = bob.commit('b.c');
  bob.commit('src/c.c');
  const merge = bob.sh('git switch -q main && git merge -q --no-ff -m merge side && git push -q && git rev-parse HEAD');
  const { stdout, stderr } = bob.attempt(`git cms find --json ${beside}`);
  t.match(stderr, `came in with the merge ${merge}`);
  t.same(titles(JSON.parse(stdout)), ['B.C(2)']);

  const tagged = bob.commit('a.c');
  bob.sh('git tag -am one v1 && git push -q origin v1');
  t.match(bob.json('find "a.c(v1)"'), [{ commit: tagged, ref: 'refs/tags/v1' }]);
  t.equal(bob.json('find v1').length, 3);
});

t.test('a clone of an OpenVMS library can look things up, and not reserve', async (t) => {
  const bob = team(t).clone('bob', `${root}/fixtures/vms/demo`);
  const [{ commit }] = bob.json('find "main.c(1+)"');
  t.equal(commit, bob.sh('git log -1 --format=%H -- main.c'));
  t.match(bob.attempt('git cms reserve main.c'), { status: 1, stderr: /cms convert library/ });
});

t.test('preview shows the transactions of the push, and changes nothing', async (t) => {
  const { clone, box, libraryBytes, history } = team(t);
  const bob = clone('bob');
  t.equal(bob.sh('git cms preview'), 'refs/heads/main is up to date\nThe push would make no transaction.');
  bob.commit('a.c', 'é');
  bob.commit('new.c');
  fs.writeFileSync(box.at('bob/.git/hooks/pre-push'), '#!/bin/sh\ntouch hooked\n', { mode: 0o755 });
  const state = () => [libraryBytes().toString('hex'), bob.sh('git for-each-ref; cat .git/config; ls')];
  const before = state();
  t.same(bob.sh('git cms preview').split('\n'), [
    'refs/heads/main would be accepted',
    '',
    'The push would make these transactions:',
    '  RESERVE A.C(1)        "é"',
    '  REPLACE A.C(2)        "é"',
    '  CREATE ELEMENT NEW.C  "change new.c"',
  ]);
  const { transactions } = bob.json('preview origin main main:refs/tags/v1');
  t.same(state(), before);
  bob.sh('git push -q origin main main:refs/tags/v1');
  const records = (lines) => lines.map((line) => line.replace(/\(1\)| ".*/g, ''));
  const foreseen = transactions.map(({ user, command, object }) => `${user} ${command} ${object}`);
  t.same(records(history(transactions.length)), records(foreseen));
});

t.test('preview tells what would refuse the push', async (t) => {
  const { clone, cms, replace, box } = team(t);
  const bob = clone('bob');
  cms('carol', 'reserve', { elements: ['a.c'] });
  bob.commit('a.c');
  t.match(bob.attempt('git cms preview'), { status: 1, stdout: /main would be refused\n.*reserved by CAROL/ });
  t.match(bob.json('preview --concurrent'), { accepted: true, transactions: [{ unusual: true }] });
  replace('carol', 'b.c', 'b2\n');
  t.match(bob.attempt('git cms preview'), { status: 1, stdout: /Git itself would refuse it: fetch first/ });
  t.match(bob.attempt('git cms preview --force'), { status: 1, stdout: /cannot be rewritten/ });
  t.match(bob.attempt('git cms preview --delete main'), { status: 1, stdout: /cannot be deleted/ });
  t.match(bob.attempt('git cms preview no-such-branch'), { status: 1, stderr: /does not match any/ });

  bob.sh(`git init -q --bare ../host.git && git -C ../host.git config receive.advertisePushOptions true
    git remote set-url --add origin ../host.git && git switch -qc topic`);
  t.match(bob.sh('git cms preview'), /topic would be accepted[^]*REPLACE A.C\(1TOPIC1\)/);
  t.equal(box.git('host.git', 'for-each-ref'), '', "the remote's other URL is left alone");
});

t.test('groups lists files, and sparse checks out only those', async (t) => {
  const { clone, cms } = team(t);
  const bob = clone('bob');
  for (const file of ['[ab].c', 'src/a.c', 'end ']) bob.commit(file);
  bob.sh('git push -q');
  cms('carol', 'createGroup', { names: ['all', 'odd', 'empty'], remark: 'some' });
  cms('carol', 'insertElement', { elements: ['a.c', 'src/c.c'], groups: ['all'] });
  cms('carol', 'insertElement', { elements: ['[ab].c', 'end '], groups: ['odd'] });
  cms('carol', 'insertGroup', { subgroups: ['odd'], groups: ['all'] });
  t.match(bob.sh('git cms groups'), /^ALL "some" \(includes ODD\)\n {2}a.c +A.C\n[^]*\nEMPTY "some"\nODD "some"\n/);
  t.same(
    bob
      .json('groups "o*"')[0]
      .files.map(({ path }) => path)
      .sort(),
    ['[ab].c', 'end '],
  );

  const files = () => bob.sh('find * -type f').split('\n').sort();
  bob.sh('cd src && git cms sparse all');
  t.same(files(), ['[ab].c', 'a.c', 'end ', 'src/c.c']);
  t.match(bob.attempt('git cms sparse odd nope'), { status: 1, stderr: /NOPE not found/ });
  t.match(bob.attempt('git cms sparse empty'), { status: 1, stderr: /nothing was changed/ });
  bob.sh('git cms sparse odd');
  t.same(files(), ['[ab].c', 'end ']);
  bob.sh('git cms sparse --off');
  t.equal(files().length, 6);
  t.equal(bob.sh('git status --porcelain'), '');
});
