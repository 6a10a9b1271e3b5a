/** Which of the libraries that a target remembers each source is a copy of. */
import { CmsError } from '../../model/message.js';
import { formatVmsTime } from '../../model/time.js';
import type { OpenLibrary } from '../source/open-library.js';
import type { LibraryPlan } from './library-plan.js';
import type { CarriedLibrary } from './memory.js';

/** The errors after which a cache should start again, since no catching up is possible. */
export const NOT_A_NEWER_COPY = ['OTHERLIB', 'OLDERCOPY'];

function otherLibrary({ files }: OpenLibrary): CmsError {
  return new CmsError('OTHERLIB', `${files.label} is not a copy of a library that the target was converted from`, {
    hint: 'convert it into an empty directory, or add it under a directory of its own as DIRECTORY=SOURCE',
  });
}

/** By directory and creation record, else by that record alone: a copy may arrive under another name. */
export function pairLibraries(
  sources: readonly OpenLibrary[],
  directories: readonly string[],
  remembered: readonly CarriedLibrary[],
): (CarriedLibrary | undefined)[] {
  const free = new Set(remembered);
  const take = (fits: (library: CarriedLibrary) => boolean): CarriedLibrary | undefined => {
    const [only, another] = [...free].filter(fits);
    return only && !another && free.delete(only) ? only : undefined;
  };
  const inPlace = sources.map(({ origin }, index) =>
    take((each) => each.directory === directories[index] && (!origin || !each.origin || each.origin === origin)),
  );
  return sources.map((source, index) => {
    const pair = inPlace[index] ?? take(({ origin }) => origin !== undefined && origin === source.origin);
    const hasRoom = directories[index] !== '' && remembered.every(({ directory }) => directory !== directories[index]);
    if (!pair && remembered.length > 0 && !hasRoom) throw otherLibrary(source);
    return pair;
  });
}

/** Catching up with an older copy, or with a stranger, would read all that it lacks as deleted. */
export function checkIsNewerCopy({ source, carried, continues, elements }: LibraryPlan): void {
  if (!carried || continues) return;
  const sameOrigin = source.origin !== undefined && source.origin === carried.origin;
  const related = elements.some(({ life }) => life.carried?.target) || !carried.elements.some(({ target }) => target);
  if (!sameOrigin && !related) throw otherLibrary(source);
  if (source.control.lastTransaction >= carried.lastTransaction) return;
  const [now, before] = [source.control, carried].map((each) => formatVmsTime(each.lastTransaction, 'UTC').trim());
  const times = `its last transaction is of ${now}, not ${before}`;
  throw new CmsError('OLDERCOPY', `${source.files.label} is older than the copy converted before: ${times}`, {
    hint: 'give the newest copy, or convert this one into an empty directory',
  });
}
