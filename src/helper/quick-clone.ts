import { rmSync, writeFileSync } from 'node:fs';
import { copyPack } from '../bridge/view/view.js';
import type { ServedLibrary } from './served-library.js';
import { upToDate } from './services.js';

/** A full clone on this machine takes a copy of the view's pack, which spares Git from hashing every object again. */
export class QuickClone {
  constructor(
    private readonly served: ServedLibrary,
    private readonly repository: string,
  ) {}

  /** The answer to `list`. */
  list(): string[] {
    const { refs, head } = upToDate(this.served);
    const lines = refs.flatMap(({ name, oid, peeled }) => [
      `${oid} ${name}`,
      ...(peeled ? [`${peeled} ${name}^{}`] : []),
    ]);
    return refs.some(({ name }) => name === head) ? [`@${head} HEAD`, ...lines] : lines;
  }

  /** Gives the `.keep` file that guards the pack until Git has set its refs, and whether it has all that is wanted. */
  copy(wanted: readonly string[]): { keep: string; complete: boolean } {
    const { session, view, viewOptions } = this.served;
    let keep = '';
    const beforeIndex = (pack: string): void => writeFileSync((keep = `${pack}.keep`), '');
    try {
      const { checkpoint } = copyPack(session.store, view, this.repository, { ...viewOptions, beforeIndex });
      const tips = new Set<string>(checkpoint.refs.map(({ oid }) => oid));
      return { keep, complete: wanted.every((oid) => tips.has(oid)) };
    } catch (error) {
      if (keep) rmSync(keep, { force: true });
      throw error;
    }
  }
}
