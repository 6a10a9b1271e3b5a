/** Finds the library that a clone came from. It reads Git's files itself: running Git would double a command's time. */
import { readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { isRemote, locationOfUrl } from '../helper/url.js';

function readText(file: string): string | undefined {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return undefined;
  }
}

/** The top of the work tree and its configuration. Like Git, it does not trust a repository that another user owns. */
function findClone(start: string): { top: string; config: string } | undefined {
  for (let top = start; ; top = dirname(top)) {
    const entry = statSync(join(top, '.git'), { throwIfNoEntry: false });
    if (entry) {
      if (process.getuid && entry.uid !== process.getuid()) return undefined;
      const linked = entry.isFile() ? /^gitdir: (.*)/.exec(readText(join(top, '.git')) ?? '')?.[1] : undefined;
      const directory = resolve(top, linked ?? '.git');
      const common = resolve(directory, readText(join(directory, 'commondir'))?.trim() ?? '.');
      return { top, config: readText(join(common, 'config')) ?? '' };
    }
    if (top === dirname(top)) return undefined;
  }
}

function valueOf(written: string): string {
  const [value] = /^(?:"(?:\\.|[^"\\])*"|\\.|[^"#;\\])*/.exec(written)!;
  return value.trim().replace(/\\(.)|"/g, '$1');
}

function remotesOf(config: string): Map<string, Record<string, string>> {
  const remotes = new Map<string, Record<string, string>>();
  let remote: Record<string, string> | undefined;
  for (const line of config.split('\n')) {
    if (/^\s*\[/.test(line)) {
      const name = /^\s*\[remote\s+"(.*)"\]/i.exec(line)?.[1];
      remote = name === undefined ? undefined : (remotes.get(name) ?? {});
      if (name !== undefined) remotes.set(name, remote!);
    }
    const [, key, value] = /^\s*(url|vcs)\s*=(.*)/i.exec(line) ?? [];
    if (remote && key) remote[key.toLowerCase()] ??= valueOf(value);
  }
  return remotes;
}

/** The absolute directory or the URL of the clone's CMS remote: `origin` if that is one, else the first. */
export function libraryOfClone(cwd: string): string | undefined {
  const clone = findClone(cwd);
  if (!clone) return undefined;
  const remotes = remotesOf(clone.config);
  const url = [remotes.get('origin'), ...remotes.values()].find(
    (remote) => remote?.url && (remote.vcs === 'cms' || /^cms:(:|\/\/)/.test(remote.url)),
  )?.url;
  const location = url && locationOfUrl(url);
  return location && !isRemote(location) ? resolve(clone.top, location) : location;
}
