// A real OpenSSH server for one test: on loopback, on a free port, with its own keys and configuration.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';

const SSHD = '/usr/sbin/sshd';
/** The empty directory that sshd wants when root runs it. A system makes it at boot, and a container may lack it. */
const PRIVILEGE_SEPARATION = '/run/sshd';

export const noSshd = !fs.existsSync(SSHD) && `${SSHD} is absent: install openssh-server`;

async function freePort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** `keys` has each key's options for authorized_keys. Gives the start of a URL, and the ssh command for a key. */
export async function startSshd(t, box, keys) {
  const file = (name) => box.at('sshd', name);
  const makeKey = (name) => {
    box.must('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-C', name, '-f', file(name)]);
    return box.read(`sshd/${name}.pub`);
  };
  fs.mkdirSync(box.at('sshd'));
  if (process.getuid() === 0 && process.platform === 'linux') fs.mkdirSync(PRIVILEGE_SEPARATION, { recursive: true });
  const port = await freePort();
  box.write('sshd/known_hosts', `[127.0.0.1]:${port} ${makeKey('host')}`);
  box.write(
    'sshd/authorized_keys',
    Object.entries(keys)
      .map(([name, options]) => `${options} ${makeKey(name)}`)
      .join(''),
  );
  box.write(
    'sshd/config',
    `ListenAddress 127.0.0.1:${port}
    HostKey ${file('host')}
    AuthorizedKeysFile ${file('authorized_keys')}
    PidFile none
    StrictModes no
    AuthenticationMethods publickey
    DisableForwarding yes
    PermitUserRC no
    KexAlgorithms curve25519-sha256
    AcceptEnv CMS_*
    SetEnv "PATH=${box.env.PATH}" "HOME=${file('')}" "TMPDIR=${box.env.TMPDIR}"\n`,
  );
  box.write(
    'sshd/client',
    `UserKnownHostsFile ${file('known_hosts')}
    IdentitiesOnly yes
    IdentityAgent none
    BatchMode yes
    SendEnv CMS_*\n`,
  );

  const sshd = spawn(SSHD, ['-D', '-f', file('config'), '-E', file('log')], { stdio: 'ignore' });
  const ended = once(sshd, 'exit');
  t.teardown(() => {
    sshd.kill();
    return ended;
  });
  const log = () => (box.exists('sshd/log') ? box.read('sshd/log') : '');
  while (!log().includes('Server listening')) {
    if (sshd.exitCode !== null) throw new Error(`sshd did not start: ${log()}`);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  return {
    origin: `ssh://${os.userInfo().username}@127.0.0.1:${port}`,
    port,
    sshWith: (key) => `ssh -F ${file('client')} -i ${file(key)}`,
  };
}
