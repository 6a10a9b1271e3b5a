/** The one place where the programs get at a library. */
import type { CreateLibraryRequest, LibraryApi } from '../engine/api/index.js';
import { Library, type LibraryOptions } from '../engine/library.js';
import { CmsError, type CmsMessage } from '../model/message.js';

type Awaitable<Api> = {
  [Name in keyof Api]: Api[Name] extends (...args: infer Args) => infer Answer
    ? (...args: Args) => Answer | Promise<Answer>
    : never;
};

/** A library here or elsewhere: await every call. */
export type OpenLibrary = Awaitable<LibraryApi>;

export interface Visitor {
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  /** Told when a wait for the library's lock grows long. */
  readonly onWait?: (message: CmsMessage) => void;
}

/** Whether a location is a URL, where others are absolute directories. */
export function isRemote(location: string): boolean {
  return /^[a-z][a-z+]*:\/\//i.test(location);
}

function localOptions(location: string, { env, onWait }: Visitor): LibraryOptions {
  if (isRemote(location)) throw new CmsError('NETNOTALL', `network access not allowed: ${location}`);
  return { user: env.CMS_USER || undefined, bypass: env.CMS_BYPASS === '1', onWait };
}

export async function openLibrary(location: string, visitor: Visitor): Promise<OpenLibrary> {
  return Library.open(location, localOptions(location, visitor));
}

export async function createLibrary(
  location: string,
  request: CreateLibraryRequest,
  visitor: Visitor,
): Promise<OpenLibrary> {
  return Library.create(location, request, localOptions(location, visitor));
}
