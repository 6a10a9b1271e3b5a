/** An ordinary Git repository with a library's commits, and no remote, hook or setting of ours. */
import { join } from 'node:path';
import { Store } from '../../store/store.js';
import type { ConversionHooks } from '../../vms/options.js';
import { syncToDisk } from '../../vms/staging.js';
import { runGit } from '../git/run-git.js';
import { copyPack } from '../view/view.js';
import { git } from './git-process.js';

/** `view` is a directory for scratch use. */
export async function makePlainRepository(
  library: string,
  view: string,
  directory: string,
  hooks: ConversionHooks,
): Promise<void> {
  const repository = join(directory, '.git');
  await git({ directory }, ['init', '--quiet', '--template=', '--initial-branch=main', '--object-format=sha1']);
  const onProgress = (stage: string, done: number, total: number): void => hooks.onProgress?.({ stage, done, total });
  const store = Store.open(library);
  try {
    const { pack } = copyPack(store, view, repository, { onProgress });
    for (const file of pack ? [`${pack}.pack`, `${pack}.idx`] : []) syncToDisk(file);
  } finally {
    store.close();
  }
  const input = runGit(view, ['for-each-ref', '--format=create %(refname) %(objectname)', 'refs/heads', 'refs/tags']);
  runGit(repository, ['-c', 'core.logAllRefUpdates=false', 'update-ref', '--stdin'], { input });
  runGit(repository, ['pack-refs', '--all']);
  syncToDisk(join(repository, 'packed-refs'));
}

/** Gives a line for each file that did not come out as it is in the commit, as on a disk that folds letter case. */
export async function checkOut(directory: string, hooks: ConversionHooks): Promise<string[]> {
  hooks.onProgress?.({ stage: 'Checking out', done: 0, total: 0 });
  await git({ directory }, ['read-tree', '--reset', '-u', 'HEAD']);
  const changes = await git({ directory }, ['status', '--porcelain']);
  return changes.map((line) => `the checked-out ${line.slice(3)} is not as in the main branch`);
}
