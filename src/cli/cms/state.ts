/** What `cms` remembers for a user between runs: lists of strings, each in a file of its own. */
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import type { Host } from './session.js';

type Memory = 'search-list' | 'command-history';

function fileOf({ env }: Host, memory: Memory): string {
  const { XDG_STATE_HOME: state = '', HOME: home } = env;
  return join(isAbsolute(state) ? state : join(home || homedir(), '.local/state'), 'git-remote-cms', `${memory}.json`);
}

/** A file that is missing or spoilt is an empty list. */
export function recall(host: Host, memory: Memory): string[] {
  try {
    const list: unknown = JSON.parse(readFileSync(fileOf(host, memory), 'utf8'));
    return Array.isArray(list) ? list.filter((item) => typeof item === 'string') : [];
  } catch {
    return [];
  }
}

export function remember(host: Host, memory: Memory, list: readonly string[]): void {
  const file = fileOf(host, memory);
  const draft = `${file}.${process.pid}`;
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  writeFileSync(draft, `${JSON.stringify(list, undefined, 2)}\n`);
  renameSync(draft, file);
}
