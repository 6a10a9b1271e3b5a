/** Runs Git on the repository being made, and takes its output as a stream, since it can be the whole history. */
import { spawn } from 'node:child_process';
import { devNull } from 'node:os';
import { createInterface } from 'node:readline';
import { CmsError } from '../../model/message.js';
import { isolatedEnvironment } from '../git/run-git.js';

export interface GitPlace {
  readonly directory: string;
  readonly signal?: AbortSignal;
  /** Told of the progress that Git shows. */
  readonly onProgress?: (done: number, total: number) => void;
}

/** Git reads the user's attributes and ignore files even with no configuration, and they could recode a checkout. */
function environment(): NodeJS.ProcessEnv {
  return { ...isolatedEnvironment(), GIT_ATTR_NOSYSTEM: '1', XDG_CONFIG_HOME: devNull, LC_ALL: 'C' };
}

/** Git's output as it comes. Throws at the end if Git failed; Git is gone by the time this ends in any way. */
async function* gitOutput(place: GitPlace, args: string[], input = ''): AsyncGenerator<Buffer> {
  const { directory, signal, onProgress } = place;
  const child = spawn('git', args, { cwd: directory, env: environment(), signal });
  let complaint = '';
  child.on('error', (error) => (complaint ||= error.message));
  createInterface(child.stderr).on('line', (line) => {
    const [, done, total] = /^[\w ]+: +\d+% \((\d+)\/(\d+)\)/.exec(line) ?? [];
    if (total) onProgress?.(Number(done), Number(total));
    else if (complaint.length < 2000 && !line.startsWith('Checking ')) complaint += `${line}\n`;
  });
  const closed = new Promise<number | null>((resolve) => child.on('close', resolve));
  // If Git stops reading, its exit status says why.
  child.stdin.on('error', () => {}).end(input, 'latin1');
  try {
    yield* child.stdout;
    if ((await closed) === 0) return;
    throw new CmsError('GITFAILED', `git ${args[0]} failed: ${complaint.trim().replaceAll('\n', '; ')}`);
  } finally {
    child.kill();
    await closed;
  }
}

/** Output as records that each end in `terminator`, one character a byte, a batch at a time. */
export async function* gitRecords(
  place: GitPlace,
  args: string[],
  terminator: string,
  input = '',
): AsyncGenerator<string[]> {
  let rest = '';
  for await (const chunk of gitOutput(place, args, input)) {
    const records = (rest + chunk.toString('latin1')).split(terminator);
    rest = records.pop() as string;
    yield records;
  }
  if (rest) yield [rest];
}

export async function git(place: GitPlace, args: string[], terminator = '\n'): Promise<string[]> {
  const batches: string[][] = [];
  for await (const records of gitRecords(place, args, terminator)) batches.push(records);
  return batches.flat();
}

/** The bytes of objects, in the order asked for; nothing for one that is missing. */
export async function* gitObjects(place: GitPlace, ids: readonly string[]): AsyncGenerator<Buffer | undefined> {
  let chunks: Buffer[] = [];
  let [have, need] = [0, 1];
  for await (const chunk of gitOutput(
    place,
    ['cat-file', '--batch', '--buffer'],
    ids.map((id) => `${id}\n`).join(''),
  )) {
    chunks.push(chunk);
    have += chunk.length;
    if (have < need) continue;
    let bytes = chunks.length === 1 ? chunk : Buffer.concat(chunks);
    for (;;) {
      const start = bytes.indexOf(0x0a) + 1;
      const size = start ? Number(bytes.toString('latin1', 0, start - 1).split(' ')[2]) : NaN;
      need = start === 0 ? bytes.length + 1 : Number.isNaN(size) ? start : start + size + 1;
      if (bytes.length < need) break;
      yield Number.isNaN(size) ? undefined : bytes.subarray(start, start + size);
      bytes = bytes.subarray(need);
    }
    [chunks, have] = [[bytes], bytes.length];
  }
}
