/** The user's own ssh, chosen as Git chooses it. */
import { spawnSync } from 'node:child_process';
import type { Address } from './address.js';

export interface Place {
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
}

function configured({ cwd, env }: Place, key: string): string | undefined {
  const { status, stdout } = spawnSync('git', ['config', '--get', key], { cwd, env, encoding: 'utf8' });
  return status === 0 ? stdout.replace(/\n$/, '') : undefined;
}

function portOption(place: Place, program: string): string {
  const variant = place.env.GIT_SSH_VARIANT ?? configured(place, 'ssh.variant') ?? 'auto';
  const isPutty = variant === 'auto' ? /^\S*plink(\.exe)?(\s|$)/i.test(program) : /plink|putty/.test(variant);
  return isPutty ? '-P' : '-p';
}

/** GIT_SSH_COMMAND and core.sshCommand are shell commands, and get the address as arguments, never as text. */
export function sshCommand(place: Place, { destination, port }: Address, remoteCommand: string): string[] {
  const script = place.env.GIT_SSH_COMMAND || configured(place, 'core.sshCommand');
  const program = script || place.env.GIT_SSH || 'ssh';
  return [
    ...(script ? ['sh', '-c', `${script} "$@"`, 'ssh'] : [program]),
    ...(port ? [portOption(place, program), port] : []),
    // Only where it is needed: many a wrapper takes its first argument for the host.
    ...(destination.startsWith('-') ? ['--'] : []),
    destination,
    remoteCommand,
  ];
}
