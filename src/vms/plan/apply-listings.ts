/** Puts what SHOW CLASS and SHOW GROUP listed in place of what the history suggests. */
import { CmsError } from '../../model/message.js';
import { foldElementName, upperCase } from '../../model/names.js';
import type { Listing, SetKind } from '../format/listing.js';
import type { LibraryPlan } from './library-plan.js';
import type { NamedSet } from './sets.js';

/** Marks a remark that is text already, where those from the library still need decoding. */
export const DECODED = '\ufeff';

export function applyListing(listing: Listing, kind: SetKind, libraries: readonly LibraryPlan[]): void {
  const library = libraryOf(listing, libraries);
  const { chronicle } = library;
  library.listed.add(kind);
  const lives = new Map(library.elements.map(({ source, life }) => [source.name, life]));
  for (const { name, remark, members } of listing.sets) {
    const set = (kind === 'class' ? chronicle.classes : chronicle.groups).named(name);
    const listed: NamedSet['members'] = new Map();
    for (const member of members) {
      const isGroup = kind === 'group' && !member.name.includes('.');
      const found = isGroup ? chronicle.groups.named(member.name) : lives.get(foldElementName(member.name));
      if (found) listed.set(found, member.generation);
      else library.note('lost-member', name, `${listing.file} lists ${member.name}, which the library does not have`);
    }
    const isAscii = /^[\x00-\x7f]*$/.test(remark);
    Object.assign(set, { members: listed, listed: true, remark: isAscii ? remark : DECODED + remark });
  }
}

/** By the directory in the heading, and failing that by which library has the most of the members. */
function libraryOf(listing: Listing, libraries: readonly LibraryPlan[]): LibraryPlan {
  const words = listing.library.split(/[:[\].<>]+/);
  const members = listing.sets.flatMap((set) => set.members.map(({ name }) => name)).filter((n) => n.includes('.'));
  const ranked = libraries.map((library) => {
    const { source, directory, chronicle } = library;
    const held = members.filter((name) => chronicle.lives.find(name)?.element).length / (members.length || 1);
    const createdThere = source.origin !== undefined && upperCase(source.history.at(0).object) === listing.library;
    const namedSo = words.includes(upperCase(directory.slice(directory.lastIndexOf('/') + 1))) && directory !== '';
    return { library, held, score: 4 * Number(namedSo) + 2 * Number(createdThere) + held };
  });
  const [best, second] = ranked.sort((a, b) => b.score - a.score);
  if ((best.held > 0 || members.length === 0) && best.score !== second?.score) return best.library;
  const what = listing.library ? `the listing of ${listing.library}` : 'the listing';
  throw new CmsError('BADLISTING', `${listing.file}: ${what} fits no one library of those given`, {
    hint: "give each library's own listing, with the heading that CMS wrote",
  });
}
