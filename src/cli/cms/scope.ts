/** Occlusion: which library of the search list does what, of all that a command names. */
import type { ObjectKind } from '../../dcl/table/parts.js';
import type { AclObjectType, ResolveRequest } from '../../engine/api/index.js';
import { type CmsMessage, message } from '../../model/message.js';
import { hasWildcard } from '../../model/wildcard.js';
import type { OpenLibrary } from '../open-library.js';
import type { Job } from './job.js';
import { openAll } from './search-list.js';

type Kind = ResolveRequest['kind'];

/** One library's share of a command. */
export interface Share {
  readonly library: OpenLibrary;
  readonly items: readonly string[];
  /** The elements that an earlier library hides. */
  readonly except?: readonly string[];
}

export interface Scope {
  readonly kind: Kind;
  readonly items: readonly string[];
  /** The classes or groups that have to be in the same library as the items. */
  readonly beside?: ResolveRequest;
  /** In place of the search list. */
  readonly libraries?: readonly OpenLibrary[];
}

export function asElementItem(typed: string): string {
  return typed.replace(/^(\.\/+)+|;0?$/g, '');
}

/** Whether only the first occurrence of an object of this kind counts. */
export function occludes({ invocation }: Job, kind: ObjectKind | Kind): boolean {
  const name = kind.toUpperCase();
  const keyword = invocation.values('OCCLUDE').findLast((word) => ['ALL', 'NONE', name, `NO${name}`].includes(word));
  return !keyword?.startsWith('NO');
}

/** For what every library has, such as its history: the first library, or all of them. */
export async function leadingLibraries(job: Job, kind: ObjectKind): Promise<OpenLibrary[]> {
  const libraries = await openAll(job.session);
  return occludes(job, kind) ? libraries.slice(0, 1) : libraries;
}

async function holders(job: Job, libraries: readonly OpenLibrary[], beside: ResolveRequest): Promise<OpenLibrary[]> {
  const found = [];
  const seen = new Set<string>();
  for (const library of libraries) {
    const { names } = await library.resolve(beside);
    if (names.some((name) => !occludes(job, beside.kind) || !seen.has(name))) found.push(library);
    for (const name of names) seen.add(name);
  }
  return found.length > 0 ? found : [...libraries];
}

async function absentFrom(
  libraries: readonly OpenLibrary[],
  kind: Kind,
  items: readonly string[],
): Promise<readonly string[]> {
  let expression = items;
  for (const library of libraries) expression = (await library.resolve({ kind, expression })).unmatched;
  return expression;
}

function inAnotherLibrary(item: string, { kind, expression }: ResolveRequest): CmsMessage {
  return message('E', 'DIFFLIB', `${item} is not in the same library as ${kind} ${expression.join(',')}`, {
    hint: `if its own library has such a ${kind} too, give /OCCLUDE=NO${kind.toUpperCase()}`,
  });
}

/** What the libraries so far have claimed. */
class Claims {
  readonly matched = new Set<string>();
  private readonly names = new Set<string>();
  private readonly groups = new Set<string>();

  constructor(
    private readonly job: Job,
    private readonly kind: Kind,
  ) {}

  async shareOf(library: OpenLibrary, all: readonly string[]): Promise<Share> {
    const { job, kind } = this;
    const hidden = new Set(occludes(job, kind) ? this.names : []);
    const items: string[] = [];
    for (const item of all) {
      const { names, unmatched } = await library.resolve({ kind, expression: [item] });
      if (unmatched.length > 0) continue;
      this.matched.add(item);
      if (kind === 'element' && (await this.isHiddenGroup(library, item))) continue;
      const visible = names.filter((name) => !hidden.has(name));
      if (kind !== 'element' && visible.length < names.length) items.push(...visible);
      else if (visible.length > 0) items.push(item);
      for (const name of names) this.names.add(name);
    }
    return { library, items, except: [...hidden] };
  }

  private async isHiddenGroup(library: OpenLibrary, item: string): Promise<boolean> {
    if (hasWildcard(item) || /[./]/.test(item) || !occludes(this.job, 'GROUP')) return false;
    if (this.groups.has(item)) return true;
    if ((await library.resolve({ kind: 'group', expression: [item] })).names.length > 0) this.groups.add(item);
    return false;
  }
}

export async function sharesOf(job: Job, scope: Scope): Promise<Share[]> {
  let items = scope.kind === 'element' ? scope.items.map(asElementItem) : scope.items;
  let libraries = scope.libraries ?? (await openAll(job.session));
  if (libraries.length > 1 && scope.beside) {
    const all = libraries;
    libraries = await holders(job, all, scope.beside);
    const notHere = new Set(await absentFrom(libraries, scope.kind, items));
    const nowhere = new Set(await absentFrom(all, scope.kind, [...notHere]));
    const elsewhere = items.filter((item) => notHere.has(item) && !nowhere.has(item));
    for (const item of elsewhere) job.reporter.report(inAnotherLibrary(item, scope.beside));
    items = items.filter((item) => !elsewhere.includes(item));
    if (items.length === 0 && elsewhere.length > 0) return [];
  }

  if (libraries.length === 1) return [{ library: libraries[0], items }];

  const claims = new Claims(job, scope.kind);
  const shares: Share[] = [];
  const wanted = items.length > 0 ? items : [scope.kind === 'element' ? '*.*' : '*'];
  for (const library of libraries) shares.push(await claims.shareOf(library, wanted));
  // The first library reports what none of them has.
  shares[0] = { ...shares[0], items: [...shares[0].items, ...items.filter((item) => !claims.matched.has(item))] };
  const busy = shares.filter((share) => share.items.length > 0);
  return busy.length > 0 ? busy : [{ library: libraries[0], items }];
}

/** The class that a generation expression starts with, if it does. */
export function classIn(generation: string | undefined): ResolveRequest | undefined {
  const name = /^[a-z][^+;]*/i.exec(generation ?? '')?.[0];
  return name ? { kind: 'class', expression: [name] } : undefined;
}

/** The shares of a command whose first parameter is an element expression. */
export function elementShares(job: Job, beside = classIn(job.invocation.generation())): Promise<Share[]> {
  return sharesOf(job, { kind: 'element', items: job.invocation.items(0), beside });
}

/** For a request that cannot say what to leave out: the names that are left. */
export async function visibleItems(kind: Kind, { library, items, except = [] }: Share): Promise<readonly string[]> {
  if (except.length === 0) return items;
  const hidden = new Set(except);
  return (await library.resolve({ kind, expression: items })).names.filter((name) => !hidden.has(name));
}

/** The shares of SET ACL and SHOW ACL. */
export async function objectShares(job: Job, type: AclObjectType): Promise<Share[]> {
  const items = job.invocation.items(0);
  if (type === 'library' || type === 'command') {
    return (await leadingLibraries(job, 'OTHER')).map((library) => ({ library, items }));
  }
  const shares = [];
  for (const share of await sharesOf(job, { kind: type, items })) {
    shares.push({ library: share.library, items: await visibleItems(type, share) });
  }
  return shares;
}
