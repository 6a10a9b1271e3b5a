import { homedir } from 'node:os';
import { join } from 'node:path';
import { CmsError } from '../model/message.js';

/** Whether a location is a URL, where others are directories. */
export function isRemote(location: string): boolean {
  return /^[a-z][a-z+]*:\/\//i.test(location);
}

/** The directory or `ssh://` URL in `cms::LOCATION`. `cms:///PATH`, `file:///PATH` and `~/PATH` are taken too. */
export function locationOfUrl(url: string): string {
  const location = url.replace(/^cms::/, '').replace(/^(cms|file):\/\/(?=\/)/, '');
  if (location === '') {
    throw new CmsError('NOREF', 'the URL names no library', { hint: 'write it as cms::/path/to/library' });
  }
  return /^~(\/|$)/.test(location) ? join(homedir(), location.slice(1)) : location;
}
