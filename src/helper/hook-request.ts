import type { RefUpdate } from '../bridge/push/push.js';
import type { ObjectId, RefName } from '../model/git-names.js';
import type { Read } from './pipes.js';
import { encodeSection, protocolError, readSection } from './wire.js';

export interface HookRequest {
  readonly updates: readonly RefUpdate[];
  readonly options: readonly string[];
  readonly atomic: boolean;
}

function parseUpdate(line: string): RefUpdate {
  const [, from, to, name] = /^([0-9a-f]{40}) ([0-9a-f]{40}) ([^\0\n]+)$/.exec(line) ?? [];
  if (!name) throw protocolError('a ref update is malformed');
  const id = (text: string): ObjectId | undefined => (/^0+$/.test(text) ? undefined : (text as ObjectId));
  return { name: name as RefName, from: id(from), to: id(to) };
}

/** The hook's side of githooks(5): versions are exchanged, then come the updates, then the push options if offered. */
export function readHookRequest(read: Read, write: (bytes: Buffer) => void): HookRequest {
  const [version, offered = ''] = (readSection(read)[0] ?? '').split('\0');
  if (version !== 'version=1') throw protocolError('its hook protocol is not version 1');
  const features = offered.split(' ');
  const hasOptions = features.includes('push-options');
  write(encodeSection([hasOptions ? 'version=1\0push-options' : 'version=1']));
  const updates = readSection(read).map(parseUpdate);
  const options = hasOptions ? readSection(read).map((option) => Buffer.from(option, 'latin1').toString()) : [];
  return { updates, options, atomic: features.includes('atomic') };
}
