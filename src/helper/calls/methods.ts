import type { CloneApi } from '../../bridge/queries/clone-api.js';
import type { CreateLibraryRequest, LibraryApi, LibraryDescription } from '../../engine/api/index.js';

/** Everything that a client may call. */
export type Methods = Omit<LibraryApi & CloneApi, 'close'> & {
  createLibrary(request: CreateLibraryRequest): LibraryDescription;
};

export type MethodName = keyof Methods;

/** The same methods, for something that may be on another machine: await every call. */
export type Awaitable<Api> = {
  [Name in keyof Api]: Api[Name] extends (...args: infer Args) => infer Answer
    ? (...args: Args) => Answer | Promise<Answer>
    : never;
};
