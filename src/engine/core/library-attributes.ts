import type { Store } from '../../store/store.js';

export interface LibraryAttributes {
  readonly remark: string;
  readonly longVariantNames: boolean;
  readonly extendedFilenames: boolean;
  /** The defaults of /KEEP and /CONCURRENT. */
  readonly keep: boolean;
  readonly concurrent: boolean;
  readonly revisionTime: 'original' | 'storage';
  /** An absolute path on the library's machine. */
  readonly referenceCopy: string | null;
  /** The zone in which times are shown and new commits are dated. With none: local time, and UTC. */
  readonly timezone: string | null;
}

const DEFAULTS: LibraryAttributes = {
  remark: '',
  longVariantNames: false,
  extendedFilenames: false,
  keep: false,
  concurrent: true,
  revisionTime: 'original',
  referenceCopy: null,
  timezone: null,
};

export function readAttributes({ tables }: Store): LibraryAttributes {
  return { ...DEFAULTS, ...(tables.settings.get('attributes')?.value as Partial<LibraryAttributes> | undefined) };
}

/** A change that is undefined is no change. */
export function writeAttributes(store: Store, changes: Partial<LibraryAttributes>): void {
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  store.tables.settings.put({ key: 'attributes', value: { ...readAttributes(store), ...Object.fromEntries(given) } });
}
