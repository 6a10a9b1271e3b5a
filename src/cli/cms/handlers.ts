/** Which code runs which command. Each module is loaded only when one of its commands is given. */
import type { Handler } from './job.js';

export type Handlers = Readonly<Record<string, Handler>>;

/** The first pattern that matches decides. */
const MODULES: [RegExp, () => Promise<{ HANDLERS: Handlers }>][] = [
  [/^(CMS|EXIT|HELP)$/, () => import('./commands/subsystem.js')],
  [/ARCHIVE$|^DELETE GENERATION$/, () => import('./commands/archives.js')],
  [/^SHOW (LIBRARY|VERSION)$/, () => import('./commands/show-library.js')],
  [/^SHOW /, () => import('./commands/show.js')],
  [/^(FETCH|RESERVE)$/, () => import('./commands/retrieve.js')],
  [/^(CREATE ELEMENT|REPLACE|UNRESERVE)$/, () => import('./commands/store.js')],
  [/^(DIFFERENCES|ANNOTATE)/, () => import('./commands/compare.js')],
  [/^COPY /, () => import('./commands/copy.js')],
  [/^CONVERT /, () => import('./commands/convert.js')],
  [/LIBRARY$/, () => import('./commands/libraries.js')],
  [/^(VERIFY|REMARK|DELETE HISTORY|SET ACL)$/, () => import('./commands/administer.js')],
  [/^(INSERT|REMOVE) |(CLASS|GROUP)$/, () => import('./commands/collections.js')],
  [/./, () => import('./commands/elements.js')],
];

export async function handlerFor(command: string): Promise<Handler> {
  const [, load] = MODULES.find(([pattern]) => pattern.test(command))!;
  return (await load()).HANDLERS[command];
}
