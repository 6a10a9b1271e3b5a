import fs from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { root, sandbox } from '../support/sandbox.mjs';

const read = (file) => fs.readFileSync(path.join(root, file), 'utf8');

/** Without what differs from run to run: the time of a push, its commit id, and the spaces that Git pads with. */
const steady = (text) =>
  text
    .replace(/[ \d]\d-[A-Z]{3}-2\d{3} [\d:]{8}/g, 'NOW')
    .replace(/\.\.[0-9a-f]{7}/, '..NEW')
    .replace(/ +$/gm, '')
    .trim();

t.test("the README's transcripts are what a terminal shows", async (t) => {
  const transcripts = [...read('README.md').matchAll(/```console\n([^]*?)```/g)].map(([, text]) => text);
  t.equal(transcripts.length, 2);
  for (const transcript of transcripts) {
    const box = sandbox(t);
    fs.cpSync(path.join(root, 'fixtures/vms/demo'), box.at('vms-copy'), { recursive: true });
    const commands = transcript.match(/^\$ .*/gm);
    const script = commands.map((line) => `cat <<'TYPED'\n${line}\nTYPED\n${line.slice(2)}`).join('\n');
    const output = box.sh(`exec 2>&1\n${script}`, { env: { CMS_USER: 'me' } });
    t.equal(steady(output.replaceAll(box.dir, '/home/me')), steady(transcript));
  }
});

t.test('the demo runs to the generation that it pushed', async (t) => {
  t.match(sandbox(t).must(process.execPath, [path.join(root, 'scripts/demo.mjs')]), /\n +2 .* DEMO "Name the unit"\n/);
});

t.test('every link between the pages leads somewhere, and the README lists each page', async (t) => {
  const pages = fs.readdirSync(path.join(root, 'docs')).map((name) => `docs/${name}`);
  const broken = ['README.md', 'CONTRIBUTING.md', ...pages].flatMap((page) =>
    [...read(page).matchAll(/\]\(([\w./-]+\.md)[#)]/g)]
      .filter(([, target]) => !fs.existsSync(path.join(root, path.dirname(page), target)))
      .map(([, target]) => `${page}: ${target}`),
  );
  t.same(broken, []);
  t.same(
    pages.filter((page) => !read('README.md').includes(`(${page})`)),
    [],
  );
});
