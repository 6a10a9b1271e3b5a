// Generated inputs. One that is already there is used again, if the same generator made it from the same parameters.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { writeLibraries } from './generate/libraries.mjs';
import { writeRepository } from './generate/repository.mjs';

const STAMP = 'bench-stamp';

function stampFor(parameters) {
  const generator = fileURLToPath(new URL('generate', import.meta.url));
  const hash = createHash('sha256').update(JSON.stringify(parameters));
  for (const name of fs.readdirSync(generator).sort()) hash.update(fs.readFileSync(path.join(generator, name)));
  return hash.digest('hex');
}

async function provide({ inputs, scale, progress }, name, parameters, write) {
  const directory = path.join(inputs, scale === 1 ? name : `${name}-x${scale}`);
  const [stampFile, stamp] = [path.join(directory, STAMP), stampFor(parameters)];
  if (fs.existsSync(directory)) {
    if (!fs.existsSync(stampFile)) throw new Error(`${directory} is not the benchmark's own; give another --keep`);
    if (fs.readFileSync(stampFile, 'utf8') === stamp) return directory;
    fs.rmSync(directory, { recursive: true });
  }
  progress(`generating ${directory}`);
  fs.mkdirSync(directory, { recursive: true });
  fs.writeFileSync(stampFile, 'unfinished');
  await write(directory);
  fs.writeFileSync(stampFile, stamp);
  return directory;
}

/** Gives the directories of the two forms of a history, and what a conversion must hold. */
export async function historyInput(bench, shape) {
  const directory = await provide(bench, shape.name, shape, (place) => {
    fs.writeFileSync(path.join(place, 'expected.json'), JSON.stringify(writeLibraries(shape, place)));
  });
  const [vms, rcs, expected] = ['vms', 'rcs', 'expected.json'].map((name) => path.join(directory, name));
  return { vms, rcs, expected: JSON.parse(fs.readFileSync(expected, 'utf8')) };
}

/** Gives the directory of a bare repository. */
export function repositoryInput(bench, commits) {
  const write = (place) => writeRepository(bench.workspace, commits, place);
  return provide({ ...bench, scale: 1 }, `repository-${commits}`, commits, write);
}
