import { checkMayClone } from '../bridge/clone-access.js';
import { cacheFor, viewIn } from '../bridge/view/cache.js';
import type { ViewOptions } from '../bridge/view/view.js';
import { actorNamed, loginName } from '../engine/core/actor.js';
import { Session } from '../engine/core/session.js';
import type { Voice } from './voice.js';

/** Who asks for a library. Whoever makes this has decided that it is true. */
export interface Visit {
  readonly library: string;
  readonly login: string;
  readonly bypass: boolean;
}

/** A library on this machine, opened for Git on behalf of a user who may clone it. */
export interface ServedLibrary {
  readonly visit: Visit;
  readonly session: Session;
  readonly cache: string;
  readonly view: string;
  readonly voice: Voice;
  readonly viewOptions: ViewOptions;
}

export function localVisit(library: string): Visit {
  const { CMS_USER, CMS_BYPASS } = process.env;
  return { library, login: CMS_USER || loginName(), bypass: CMS_BYPASS === '1' };
}

export function openSession({ library, login, bypass }: Visit, onWait: Voice['say']): Session {
  return Session.open(library, { actor: actorNamed(login, bypass), onWait });
}

export function serveLibrary(visit: Visit, voice: Voice, knownCache?: string): ServedLibrary {
  const session = openSession(visit, voice.say);
  session.read(checkMayClone);
  const cache = knownCache ?? cacheFor(visit.library, voice.say);
  return {
    visit,
    session,
    cache,
    view: viewIn(cache),
    voice,
    viewOptions: { onProgress: voice.show, onWait: voice.say },
  };
}
