import { userInfo } from 'node:os';
import { CmsError } from '../../model/message.js';
import { parseUserName, upperCase, type UserName } from '../../model/names.js';

/** Who gives the commands. */
export interface Actor {
  readonly user: UserName;
  /** The user's operating-system groups, in upper case. Asked only when an access list needs them. */
  groups(): readonly string[];
  /** Like OpenVMS's BYPASS privilege: access lists do not apply, and others' reservations can be ended. */
  readonly bypass: boolean;
}

function groupsOf(login: string): string[] {
  const { spawnSync } = module.require('node:child_process') as typeof import('node:child_process');
  // Only the system's own directories: a user's PATH must not choose their groups.
  const env = { PATH: '/usr/bin:/bin:/run/current-system/sw/bin' };
  const { status, stdout } = spawnSync('id', ['-Gn', '--', login], { encoding: 'utf8', env });
  return status === 0 ? upperCase(stdout).split(/\s+/).filter(Boolean) : [];
}

/** A name that is no account on this machine has no groups. */
export function actorNamed(login: string, bypass = false): Actor {
  let groups: string[] | undefined;
  return { user: parseUserName(login), bypass, groups: () => (groups ??= groupsOf(login)) };
}

/** The account that this process runs as, whatever the environment says. */
export function loginName(): string {
  try {
    return userInfo().username;
  } catch {
    throw new CmsError('NOUSER', 'this account has no login name', { hint: 'set CMS_USER' });
  }
}

/** The user of a library on this machine, who could write its file anyway: CMS_USER and CMS_BYPASS=1 are believed. */
export function localActor(env: NodeJS.ProcessEnv = process.env): Actor {
  return actorNamed(env.CMS_USER || loginName(), env.CMS_BYPASS === '1');
}
