// A small team for one test: a library that CMS user carol has filled, and Git users with clones of it.
import fs from 'node:fs';
import { Library } from '../../dist/lib/engine/library.js';
import { sandbox } from '../support/sandbox.mjs';

const TIME = /[ \d]\d-[A-Z]{3}-\d{4} \d\d:\d\d:\d\d/g;

/** Stands in for ssh: it notes its arguments, and has a shell run the last, or the forced command in FORCED. */
const FAKE_SSH = `#!/bin/sh
printf '%s\\n' "$@" > "$0.args"
for command; do :; done
cd "$HOME"
unset GIT_DIR
SSH_ORIGINAL_COMMAND=$command exec sh -c "\${FORCED:-$command}"
`;

export function team(t, { files = { 'a.c': 'a1\n', 'b.c': 'b1\n', 'src/c.c': 'c1\n' }, at = 'srv/lib' } = {}) {
  const box = sandbox(t);
  const directory = box.at(at);
  fs.writeFileSync(box.at('.bin/fake-ssh'), FAKE_SSH, { mode: 0o755 });
  box.env.GIT_SSH = box.at('.bin/fake-ssh');

  /** A CMS command through the API, with every question answered yes. It must succeed. */
  function cms(user, method, request) {
    const library = Library.open(directory, { user });
    try {
      const result = library[method](request && { confirmed: 'all', ...request });
      const failure = result.messages?.find(({ severity }) => severity === 'E');
      if (failure) throw new Error(JSON.stringify(failure));
      return result;
    } finally {
      library.close();
    }
  }

  function replace(user, element, text, options = {}) {
    cms(user, 'reserve', { elements: [element], generation: options.generation });
    const [reserved] = cms(user, 'reservedFiles', { elements: [element] });
    const files = [{ element: reserved.element, content: Buffer.from(text) }];
    cms(user, 'replace', { elements: [element], files, remark: 'from CMS', variant: options.variant });
  }

  /** Someone at a shell in a directory of their own. The output has `~` for the sandbox and `<time>` for times. */
  function person(name, env = { CMS_USER: name }) {
    fs.mkdirSync(box.at(name), { recursive: true });
    const tidy = (text) => text.replaceAll(box.dir, '~').replace(TIME, '<time>');
    const sh = (script) => box.sh(script, { cwd: name, env });
    return {
      sh,
      json: (command) => JSON.parse(sh(`git cms ${command} --json`)),
      attempt(script) {
        const { status, stdout, stderr, output } = box.attempt(script, { cwd: name, env });
        return { status, stdout: tidy(stdout), stderr: tidy(stderr), output: tidy(output) };
      },
      commit: (file, subject = `change ${file}`) =>
        sh(`echo ${name} >> '${file}' && git add -A && git commit -qm '${subject}' && git rev-parse HEAD`),
    };
  }

  function clone(name, url = directory, env = undefined) {
    const user = person(name, env);
    user.sh(`git clone -q 'cms::${url}' .`);
    return user;
  }

  const attributes = { createDirectory: true, longVariantNames: true, extendedFilenames: true };
  Library.create(directory, attributes, { user: 'carol' }).close();
  const inputs = Object.entries(files).map(([name, text]) => ({ name, content: Buffer.from(text) }));
  cms('carol', 'createElement', { files: inputs, remark: 'first' });

  return {
    box,
    directory,
    url: `ssh://server.invalid${directory}`,
    cms,
    replace,
    person,
    clone,
    /** The environment of someone whose key has a forced command. */
    keyOf: (name) => ({ FORCED: `git cms serve --user ${name} --root ${box.at('srv')}` }),
    libraryBytes: () => fs.readFileSync(`${directory}/00CMS.DB`),
    /** The last records, each as `*USER COMMAND OBJECT "remark"`, where the star means unusual. */
    history: (count) =>
      cms('carol', 'showHistory', {})
        .items.slice(-count)
        .map(
          (record) =>
            `${record.unusual ? '*' : ''}${record.user} ${record.command} ${record.object} "${record.remark}"`,
        ),
    reservations: () =>
      cms('carol', 'showReservations', {}).items.flatMap(({ element, reservations }) =>
        reservations.map(({ generation, user }) => `${element}(${generation}) ${user}`),
      ),
  };
}
