/** File names as a user writes them, in Unix or OpenVMS form. */
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { CmsError } from '../../../model/message.js';
import type { Host } from '../session.js';
import { isDirectory } from './disk.js';

export interface FileSpec {
  /** Absolute. */
  readonly directory: string;
  /** It may have wildcards. Left out, the specification names only a directory. */
  readonly name?: string;
}

export const MAX_TRANSLATIONS = 10;
const VMS_FORM = /^(?:([\w$-]+):)?(?:\[([^\]/]*)\])?([^/:[\]]*)$/;

/** A logical name is an environment variable, in its own or upper case, where `_` may stand for `$`. */
export function logicalName({ env, cwd }: Host, name: string): string | undefined {
  const upper = name.toUpperCase();
  const system = new Map([
    ['SYS$LOGIN', env.HOME],
    ['SYS$SCRATCH', env.TMPDIR ?? '/tmp'],
    ['SYS$DISK', cwd],
  ]);
  const variable = [name, upper, upper.replaceAll('$', '_')].find((key) => Object.hasOwn(env, key) && env[key]);
  return variable ? env[variable] : system.get(upper);
}

/** The subdirectory of this name in any letter case, or else the name as it is. */
function enter(directory: string, name: string): string {
  if (existsSync(join(directory, name)) || !isDirectory(directory)) return join(directory, name);
  return join(directory, readdirSync(directory).find((entry) => entry.toUpperCase() === name.toUpperCase()) ?? name);
}

function deviceDirectory(host: Host, device: string, depth: number): string {
  const value = logicalName(host, device);
  if (value && depth < MAX_TRANSLATIONS) return absolutePath(host, value, depth + 1);
  throw new CmsError('NOLOGNAM', `the logical name ${device} ${value ? 'leads back to itself' : 'is not defined'}`, {
    hint: `set the environment variable ${device.toUpperCase().replaceAll('$', '_')} to a directory`,
  });
}

function vmsSpec(host: Host, [, device, path, name]: RegExpExecArray, depth: number): FileSpec {
  const relative = path === undefined || /^($|[.-])/.test(path);
  let directory = relative ? host.cwd : '/';
  if (device && (relative || device.toUpperCase() !== 'SYS$DISK')) directory = deviceDirectory(host, device, depth);
  for (const part of path?.split('.') ?? []) {
    if (/^-+$/.test(part)) directory = resolve(directory, '../'.repeat(part.length));
    else if (part !== '' && part !== '000000') directory = enter(directory, part);
  }
  return { directory, name: name || undefined };
}

export function parseFileSpec(host: Host, text: string, depth = 0): FileSpec {
  const path = resolve(
    host.cwd,
    text.replace(/^~(?=\/|$)/, () => host.env.HOME ?? '~'),
  );
  if (!existsSync(path)) {
    const vms = VMS_FORM.exec(text);
    if (vms && (vms[1] !== undefined || vms[2] !== undefined)) return vmsSpec(host, vms, depth);
    // Only in upper case, or an output file called `shell` or `path` would go somewhere surprising.
    const value = /^[A-Z$_][A-Z\d$_]*$/.test(text) && depth < MAX_TRANSLATIONS ? logicalName(host, text) : undefined;
    if (value && /[/[]/.test(value)) return parseFileSpec(host, value, depth + 1);
  }
  return text.endsWith('/') || isDirectory(path)
    ? { directory: path }
    : { directory: dirname(path), name: basename(path) };
}

/** The absolute path of a directory or of one file. */
export function absolutePath(host: Host, text: string, depth = 0): string {
  const { directory, name = '' } = parseFileSpec(host, text, depth);
  return join(directory, name);
}
