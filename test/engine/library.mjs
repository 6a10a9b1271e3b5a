// A real library on disk, driven through the API, with short forms of the everyday steps.
import fs from 'node:fs';
import { Library } from '../../dist/lib/index.js';
import { bufferOf } from '../../dist/lib/model/content.js';
import { sandbox } from '../support/sandbox.mjs';

export const textOf = (content) => bufferOf(content).toString();
export const file = (name, text) => ({ name, content: Buffer.from(text) });

/** `E-NOFETCH-NOTFOUND`: the severity, the ident and those of the reasons. */
export function idents({ messages }) {
  const chain = (message) => (message ? [message.ident, ...chain(message.because)] : []);
  return messages.map((message) => [message.severity, ...chain(message)].join('-'));
}

function withShortForms(cms) {
  return Object.assign(cms, {
    add: (name, text = 'one\n', more) => cms.createElement({ files: [file(name, text)], ...more }),
    take: (name, more) => cms.reserve({ elements: [name], ...more }),
    put: (name, text, more) =>
      cms.replace({ elements: [name], files: [{ element: name, content: Buffer.from(text) }], ...more }),
    /** RESERVE and REPLACE, which must make a generation. */
    change(name, text, { generation, merge, ...more } = {}) {
      cms.take(name, { generation, merge, confirmed: 'all' });
      const result = cms.put(name, text, { confirmed: 'all', ...more });
      if (result.outcomes[0].status !== 'done') throw new Error(idents(result).join());
      return result;
    },
    text: (name, more) => textOf(cms.fetch({ elements: [name], ...more }).files[0].content),
    fetched: (elements, more) => cms.fetch({ elements, ...more }).files.map(({ path }) => path),
    numbers: (name, more) => cms.showGeneration({ elements: [name], ...more }).items.map((item) => item.generation),
    log: (filter = {}) =>
      cms.showHistory(filter).items.map((item) => `${item.unusual ? '*' : ''}${item.command} ${item.object}`.trim()),
    members: (name) =>
      cms.showClass({ names: [name], contents: true }).items[0].contents.map((m) => `${m.element}(${m.generation})`),
  });
}

/** The library as ALICE sees it; `as` opens it for another user. */
export function newLibrary(t, request = {}) {
  const box = sandbox(t);
  const directory = box.at('lib');
  const kept = (cms) => {
    t.teardown(() => cms.close());
    return withShortForms(cms);
  };
  const cms = kept(Library.create(directory, { createDirectory: true, ...request }, { user: 'alice', groups: [] }));
  return {
    box,
    cms,
    directory,
    as: (user, groups = []) => kept(Library.open(directory, { user, groups })),
    bytes: () => fs.readFileSync(box.at('lib/00CMS.DB')).toString('base64'),
  };
}

/** A time after everything so far and before everything to come. */
export async function instant() {
  const pause = () => new Promise((resolve) => setTimeout(resolve, 3));
  await pause();
  const time = Date.now();
  await pause();
  return time;
}
