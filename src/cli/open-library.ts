/** The one place where the programs get at a library. */
import type { CloneApi } from '../bridge/queries/clone-api.js';
import type { CreateLibraryRequest, LibraryApi } from '../engine/api/index.js';
import { localActor } from '../engine/core/actor.js';
import { Library, type LibraryOptions } from '../engine/library.js';
import type { Awaitable } from '../helper/calls/methods.js';
import type { RemoteLibrary } from '../helper/calls/remote-library.js';
import { isRemote } from '../helper/url.js';
import type { CmsMessage } from '../model/message.js';

export { isRemote };

/** A library here or elsewhere: await every call. */
export type OpenLibrary = Awaitable<LibraryApi>;
/** The same, with what only `git cms` asks. */
export type LibraryOfClone = Awaitable<LibraryApi & CloneApi>;

export interface Visitor {
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  /** Told when a wait for the library's lock grows long. */
  readonly onWait?: (message: CmsMessage) => void;
}

function localOptions({ env, onWait }: Visitor): LibraryOptions {
  return { user: env.CMS_USER || undefined, bypass: env.CMS_BYPASS === '1', onWait };
}

async function connect(url: string, visitor: Visitor): Promise<RemoteLibrary> {
  return (await import('../helper/calls/remote-library.js')).connectLibrary(url, visitor);
}

export async function openLibrary(location: string, visitor: Visitor): Promise<OpenLibrary> {
  return isRemote(location) ? connect(location, visitor) : Library.open(location, localOptions(visitor));
}

export async function openForClone(location: string, visitor: Required<Visitor>): Promise<LibraryOfClone> {
  if (isRemote(location)) return connect(location, visitor);
  const { ClonedLibrary } = await import('../bridge/queries/cloned-library.js');
  return new ClonedLibrary(location, localActor(visitor.env), visitor.onWait);
}

export async function createLibrary(
  location: string,
  request: CreateLibraryRequest,
  visitor: Visitor,
): Promise<OpenLibrary> {
  if (!isRemote(location)) return Library.create(location, request, localOptions(visitor));
  const library = await connect(location, visitor);
  try {
    await library.createLibrary(request);
    return library;
  } catch (error) {
    await library.close();
    throw error;
  }
}
