/**
 * Git's paths and ref names are bytes and need not be UTF-8. They are held as strings of one character a byte,
 * so that they compare and sort as Git does. `pathFromText` and `textOf` cross the border to ordinary text.
 */
import { CmsError } from './message.js';

export type Brand<Name extends string> = string & { readonly brand: Name };

export type GitPath = Brand<'GitPath'>;
/** A full ref name: `refs/heads/main`. */
export type RefName = Brand<'RefName'>;
/** Forty hexadecimal digits. */
export type ObjectId = Brand<'ObjectId'>;

export const MODE = { file: 0o100644, executable: 0o100755, symlink: 0o120000, submodule: 0o160000 } as const;
export const TREE_MODE = 0o40000;
export const HEADS = 'refs/heads/';
export const TAGS = 'refs/tags/';

const NOT_ASCII = /[^\x00-\x7f]/;

function encode(text: string): string {
  return NOT_ASCII.test(text) ? Buffer.from(text).toString('latin1') : text;
}

export function pathFromText(text: string): GitPath {
  return encode(text) as GitPath;
}

export function refFromText(text: string): RefName {
  return encode(text) as RefName;
}

export function bytesOf(name: GitPath | RefName): Buffer {
  return Buffer.from(name, 'latin1');
}

/** For people to read: as UTF-8 where the bytes are that, else as Latin-1. */
export function textOf(name: GitPath | RefName): string {
  if (!NOT_ASCII.test(name)) return name;
  const text = bytesOf(name).toString();
  return encode(text) === name ? text : name;
}

export function fileNameOf(path: GitPath): GitPath {
  return path.slice(path.lastIndexOf('/') + 1) as GitPath;
}

export function withFileName(path: GitPath, fileName: GitPath): GitPath {
  return (path.slice(0, path.lastIndexOf('/') + 1) + fileName) as GitPath;
}

/** Code points that HFS+ leaves out when it compares names, in UTF-8. */
const HFS_IGNORED = /\xe2\x80[\x8c-\x8f\xaa-\xae]|\xe2\x81[\xaa-\xaf]|\xef\xbb\xbf/g;
/** `.git` as NTFS reads it: by its short name, with trailing dots and spaces, or with a stream name. */
const DOT_GIT = /(^|\\)(\.git|git~1)[. ]*($|[\\:])/i;

/** Whether one component of a path would leave its directory, or be `.git` on some file system. */
export function isForbiddenComponent(component: string): boolean {
  if (component === '' || component === '.' || component === '..' || /[/\0]/.test(component)) return true;
  return DOT_GIT.test(component.replace(HFS_IGNORED, ''));
}

export const MAX_PATH_DEPTH = 256;
export const MAX_PATH_BYTES = 4000;

/** The path with `_` before each component that Git forbids. */
export function escapePath(path: GitPath): GitPath {
  const escape = (part: string): string => (isForbiddenComponent(part) ? `_${part.replace(/[\\\0]/g, '_')}` : part);
  return path.split('/').map(escape).join('/') as GitPath;
}

export function checkPathSize(path: GitPath): void {
  if (path.length <= MAX_PATH_DEPTH) return;
  if (path.length <= MAX_PATH_BYTES && path.split('/').length <= MAX_PATH_DEPTH) return;
  throw new CmsError('PATHLIMIT', `the path ${textOf(path).slice(0, 60)}... is too long or too deep`, {
    hint: `a path may have ${MAX_PATH_BYTES} bytes and ${MAX_PATH_DEPTH} components`,
  });
}

/** A CMS name as one legal component of a ref. `%` is in no CMS name, so two names never meet. */
export function escapeRefComponent(name: string): string {
  const illegal = /[\x00-\x20\x7f~^:?*[\\/%]|^[.-]|\.(?=\.|$|lock$)|@(?=\{|$)|^H(?=EAD$)/g;
  return encode(name).replace(illegal, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`);
}
