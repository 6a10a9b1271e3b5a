/** `ssh://[USER@]HOST[:PORT]/PATH` */
import { CmsError } from '../../model/message.js';

export interface Address {
  /** `HOST` or `USER@HOST`, as ssh takes it. */
  readonly destination: string;
  readonly port?: string;
  /** Absolute on the server. */
  readonly path: string;
}

const URL_PARTS = /^(?:git\+)?ssh:\/\/(?:([^/]*)@)?(\[[^/\]]*\]|[^/:]*)(?::([^/]*))?(\/.*)$/is;
/** ssh may hand the host and the user to a shell (ProxyCommand), so they hold nothing that a shell obeys. */
const HOST = /^[\w.-]+$|^\[[\da-f:.]+(%[\w.-]+)?\]$/i;
const USER = /^[\p{L}\p{N}_.@+-]+$/u;

function illegal(url: string, why: string): CmsError {
  return new CmsError('ILLURL', `${url} is not the URL of a library: ${why}`, {
    hint: 'write it as ssh://[USER@]HOST[:PORT]/PATH, with the absolute path on the server',
  });
}

/** As in Git's own URLs, `%20` is a space, and a `%` that starts no escape stands for itself. */
function unescaped(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (escapes) => Buffer.from(escapes.replaceAll('%', ''), 'hex').toString());
}

export function parseAddress(url: string): Address {
  const parts = URL_PARTS.exec(url);
  if (!parts) throw illegal(url, /^(git\+)?ssh:/i.test(url) ? 'it has no path' : 'only SSH reaches another machine');
  const [, escapedUser, host, port, escapedPath] = parts as (string | undefined)[];
  const [user, path] = [escapedUser && unescaped(escapedUser), unescaped(escapedPath as string)];
  if (!host || !HOST.test(host)) throw illegal(url, `"${host}" is no host name`);
  if (user !== undefined && !USER.test(user)) throw illegal(url, `"${user}" is no user name`);
  if (port && !(/^[1-9]\d*$/.test(port) && Number(port) < 65_536)) throw illegal(url, `"${port}" is no port`);
  if (path.includes('\0')) throw illegal(url, 'its path has a NUL');
  const name = host.replace(/^\[|\]$/g, '');
  return { destination: user ? `${user}@${name}` : name, port: port || undefined, path };
}
