import type { UserName } from '../model/names.js';
import type { Source } from './options.js';
import type { Step } from './plan/timeline.js';
import type { ClassPlan } from './replay/classes.js';
import { findAll } from './source/directories.js';
import { openLibrary } from './source/open-library.js';

/** Everyone who made a generation or is in the history of the libraries, in order of name. */
export async function listUsers(sources: Source | readonly Source[]): Promise<UserName[]> {
  const users = new Set<UserName>();
  for (const { files } of await findAll([sources].flat())) {
    const { control, history } = openLibrary(files);
    for (const { generations } of control.elements) for (const { user } of generations) users.add(user);
    for (let index = 0; index < history.length; index++) users.add(history.at(index).user);
  }
  return [...users].sort();
}

/** Those whose names a replay puts in commits and tags. */
export function usersOf(steps: readonly Step[], classes: readonly ClassPlan[]): Set<UserName> {
  const users = new Set(steps.map((step) => ('act' in step ? step.act : step.generation.source).user));
  for (const { act, members } of classes) if (members.length > 0) users.add(act.user);
  return users;
}
