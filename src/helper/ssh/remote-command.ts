/**
 * How a connection begins. The client's command for the server's shell is
 *
 *     git cms serve SERVICE PATH [quiet] [progress]
 *
 * with every byte of PATH but letters, digits and `/._-` written as %XX, so that no shell needs any quotes. The
 * server's first line is `git-cms-serve VERSION`, and if it refuses, a space and a CMS message as JSON.
 */
import { CmsError, type CmsMessage } from '../../model/message.js';
import { cmsMessage, malformed } from '../calls/shape.js';
import type { Verbosity } from '../voice.js';

const PROGRAM = 'git cms serve';
const COMMAND = /^git cms serve (upload-pack|receive-pack|calls) (\/[\w/.%-]*)( quiet)?( progress)?$/;
const GREETING = /git-cms-serve (\d+)(?: (.*))?$/s;
const VERSION = 1;

export interface Order {
  readonly service: 'upload-pack' | 'receive-pack' | 'calls';
  readonly verbosity?: Verbosity;
}

export function remoteCommand({ service, verbosity }: Order, path: string): string {
  const escape = (text: string): string => Buffer.from(text).toString('hex').replace(/../g, '%$&');
  const words = [PROGRAM, service, path.replace(/[^\w/.-]+/g, escape)];
  return [...words, ...(verbosity?.quiet ? ['quiet'] : []), ...(verbosity?.progress ? ['progress'] : [])].join(' ');
}

/** The command is only ever matched, never run. */
export function parseRemoteCommand(command: string): Required<Order> & { readonly path: string } {
  const refusal = new CmsError('NOSHELL', 'this serves CMS libraries, and runs no other command', {
    hint: 'reach it with "git clone cms::ssh://HOST/PATH", or with that URL as the library of cms',
  });
  const [, service, escaped, quiet, progress] = COMMAND.exec(command) ?? [];
  if (!service || escaped.includes('%00')) throw refusal;
  try {
    const verbosity = { quiet: Boolean(quiet), progress: Boolean(progress) };
    return { service: service as Order['service'], path: decodeURIComponent(escaped), verbosity };
  } catch {
    throw refusal;
  }
}

export function greeting(refusal?: CmsMessage): string {
  return `git-cms-serve ${VERSION}${refusal ? ` ${JSON.stringify(refusal)}` : ''}\n`;
}

function parseRefusal(json: string): CmsMessage {
  try {
    return cmsMessage(JSON.parse(json), 'refusal', false);
  } catch {
    throw malformed('its greeting');
  }
}

/** False for any other line, such as one that a login script printed. Throws the server's refusal. */
export function isWelcome(line: string): boolean {
  const [, version, refusal] = GREETING.exec(line) ?? [];
  if (!version) return false;
  if (Number(version) !== VERSION) {
    throw new CmsError(
      'NETVERSION',
      `the server speaks version ${version} of the protocol, and this machine ${VERSION}`,
      {
        hint: 'install the same version of git-remote-cms on both',
      },
    );
  }
  if (refusal) throw CmsError.from(parseRefusal(refusal));
  return true;
}
