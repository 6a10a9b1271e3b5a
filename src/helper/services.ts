/** Hands standard input and output to Git's own servers, run on the view. */
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync, existsSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { checkGitVersion, isolatedEnvironment, spawnGit } from '../bridge/git/run-git.js';
import { type Checkpoint, packDirectory, writeRepository } from '../bridge/view/checkpoint.js';
import { currentCheckpoint, discardIfDamaged, withView } from '../bridge/view/view.js';
import { message } from '../model/message.js';
import { isRunning } from '../store/is-running.js';
import type { ServedLibrary, Visit } from './served-library.js';
import type { Verbosity, Voice } from './voice.js';

export type Service = 'git-upload-pack' | 'git-receive-pack';

/** What the hook is told, as JSON in CMS_PUSH. */
export interface HookSetting {
  readonly visit: Visit;
  readonly view: string;
  readonly verbosity: Verbosity;
}

export function upToDate({ session, view, viewOptions }: ServedLibrary): Checkpoint {
  return (
    currentCheckpoint(session.store, view) ?? withView(session.store, view, viewOptions, (checkpoint) => checkpoint)
  );
}

function packageRoot(): string {
  let directory = __dirname;
  while (!existsSync(join(directory, 'hooks', 'proc-receive')) && directory !== dirname(directory))
    directory = dirname(directory);
  return directory;
}

/** A repository that has the view's refs and borrows its objects, so that what is refused never reaches the view. */
function throwAwayRepository({ cache, view }: ServedLibrary, checkpoint: Checkpoint): string {
  for (const name of readdirSync(cache)) {
    const pid = /^push-(\d+)-/.exec(name)?.[1];
    if (pid && !isRunning(Number(pid))) rmSync(join(cache, name), { recursive: true, force: true });
  }
  const repository = mkdtempSync(join(cache, `push-${process.pid}-`));
  writeRepository(repository, checkpoint);
  mkdirSync(packDirectory(repository), { recursive: true });
  mkdirSync(join(repository, 'objects', 'info'));
  writeFileSync(
    join(repository, 'objects', 'info', 'alternates'),
    `${relative(join(repository, 'objects'), view)}/objects\n`,
  );
  return repository;
}

function receivePack(served: ServedLibrary, checkpoint: Checkpoint): number | null {
  const root = packageRoot();
  const settings = {
    'core.hooksPath': join(root, 'hooks'),
    // The library has its own copy before a push counts as done.
    'core.fsync': 'none',
    'receive.procReceiveRefs': 'refs',
    'receive.advertisePushOptions': 'true',
    'receive.autogc': 'false',
    'receive.unpackLimit': '1',
  };
  const setting: HookSetting = { visit: served.visit, view: served.view, verbosity: served.voice.verbosity };
  const hook = { CMS_NODE: process.execPath, CMS_PACKAGE: root, CMS_PUSH: JSON.stringify(setting) };
  const repository = throwAwayRepository(served, checkpoint);
  try {
    const options = Object.entries(settings).flatMap(([key, value]) => ['-c', `${key}=${value}`]);
    const env = { ...isolatedEnvironment(), ...hook };
    return spawnGit([...options, 'receive-pack', repository], { stdio: 'inherit', env }).status;
  } finally {
    rmSync(repository, { recursive: true, force: true });
  }
}

function uploadPack(view: string, input: Buffer | undefined): number | null {
  const env = { ...isolatedEnvironment(), GIT_PROTOCOL: 'version=2' };
  const args = ['upload-pack', '--strict', ...(input ? ['--stateless-rpc'] : []), view];
  return spawnGit(args, { stdio: [input ? 'pipe' : 'inherit', 'inherit', 'inherit'], input, env }).status;
}

/** Brings the view up to date, calls `onReady`, and runs the service to its end. Gives an exit status. */
export function runService(served: ServedLibrary, service: Service, onReady: () => void): number {
  // A Git without the hook would take a push into the throw-away repository, and call it done.
  if (service === 'git-receive-pack') checkGitVersion();
  const checkpoint = upToDate(served);
  served.session.close();
  onReady();
  if (service === 'git-upload-pack') return sendView(served.view, served.voice);
  return concluded(receivePack(served, checkpoint), served.view, served.voice);
}

/** Serves a fetch from a view that is up to date, or only one request of it. Gives an exit status. */
export function sendView(view: string, voice: Voice, request?: Buffer): number {
  return concluded(uploadPack(view, request), view, voice);
}

function concluded(status: number | null, view: string, voice: Voice): number {
  if (status !== 0 && discardIfDamaged(view)) {
    const hint = 'the library itself is not affected; give the command again';
    voice.say(message('W', 'BADVIEW', 'the cached view was damaged, and has been discarded', { hint }));
  }
  return status ?? 1;
}
