/** Where a command's files and listings go: /OUTPUT and /APPEND, numbered backups, NL: and SYS$OUTPUT. */
import * as fs from 'node:fs';
import { join } from 'node:path';
import { type WriteOptions, writeInside } from '../../../engine/core/safe-write.js';
import { type Content, chunksOf } from '../../../model/content.js';
import { type GitPath, MODE, bytesOf, fileNameOf, pathFromText } from '../../../model/git-names.js';
import { CmsError, message, messageOf } from '../../../model/message.js';
import type { Job } from '../job.js';
import { Backups, sameFile } from './backups.js';
import { type Place, fileAt, fullPath, isDirectory, parentOf, refuseLibraryDirectory, shown } from './disk.js';
import { type FileSpec, parseFileSpec } from './file-spec.js';
import { exists } from './find.js';
import { fillStars, withType } from './names.js';

const NULL_DEVICE = /^(_?(NL|NLA0):.*|\/dev\/null)$/i;
const STANDARD_OUTPUT = /^(-|SYS\$OUTPUT:?|TT:|\/dev\/stdout)$/i;
const STANDARD_ERROR = /^(SYS\$ERROR:?|\/dev\/stderr)$/i;

export interface OutputOptions extends Pick<WriteOptions, 'mode' | 'revised'> {
  /** Adds to the end of what is there. */
  readonly append?: boolean;
  /** Replaces, with no backup, what this same object wrote there before. */
  readonly again?: boolean;
  /** Returns only once the file is on the disk: the library is about to delete what it holds. */
  readonly durable?: boolean;
}

function writeThrough(file: fs.PathLike, flags: number, content: Content): void {
  const descriptor = fs.openSync(file, fs.constants.O_WRONLY | flags);
  try {
    for (const chunk of chunksOf(content)) fs.writeFileSync(descriptor, chunk);
  } finally {
    fs.closeSync(descriptor);
  }
}

function flush(path: GitPath): void {
  const descriptor = fs.openSync(bytesOf(path), 'r');
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

export class Output {
  private readonly spec: FileSpec;
  private readonly backups = new Backups();
  /** By inode, the files written so far: on a disk that is blind to case, two paths may be one file. */
  private readonly written = new Map<bigint, GitPath>();

  /** `text` is the qualifier's value. A bare file name with no type gets `defaultType`, if there is one. */
  constructor(
    private readonly job: Job,
    private readonly text = '',
    defaultType?: string,
  ) {
    const { session } = job;
    this.spec = text === '' || this.isStream ? { directory: session.cwd } : parseFileSpec(session, text);
    const { directory, name } = this.spec;
    if (name && defaultType && !/[./]/.test(name) && !text.includes('/')) {
      this.spec = { directory, name: withType(name, defaultType) };
    }
    if (!isDirectory(directory)) {
      throw new CmsError('OPENOUT', `error opening ${text} for output: there is no directory ${directory}`);
    }
  }

  get isStandardOutput(): boolean {
    return STANDARD_OUTPUT.test(this.text);
  }

  get isStream(): boolean {
    return [NULL_DEVICE, STANDARD_OUTPUT, STANDARD_ERROR].some((pattern) => pattern.test(this.text));
  }

  /** Where a file goes whose default path is this. */
  placeFor(path: GitPath): Place {
    const { directory, name } = this.spec;
    if (name === undefined) return { directory, path };
    return { directory, path: fillStars(pathFromText(name), fileNameOf(path)) as GitPath };
  }

  write(path: GitPath, content: Content, options: OutputOptions = {}): void {
    if (this.isStream || this.isDevice()) {
      if (!options.again) this.stream(content);
      return;
    }
    const place = this.placeFor(path);
    try {
      refuseLibraryDirectory(place);
      if (options.append && exists(place)) {
        writeThrough(fileAt(place), fs.constants.O_APPEND | fs.constants.O_NOFOLLOW, content);
      } else {
        this.replace(place, content, options);
      }
      if (options.durable) [fullPath(place), parentOf(place)].forEach(flush);
    } catch (error) {
      throw new CmsError('OPENOUT', `error opening ${shown(place)} for output`, { because: messageOf(error) });
    }
  }

  private isDevice(): boolean {
    const { directory, name } = this.spec;
    if (!name || !/^\/(dev|proc\/self)($|\/fd$)/.test(directory)) return false;
    return fs.existsSync(join(directory, name));
  }

  private stream(content: Content): void {
    const { terminal } = this.job.session;
    if (NULL_DEVICE.test(this.text)) return;
    if (!this.isStream) return writeThrough(join(this.spec.directory, this.spec.name!), 0, content);
    for (const chunk of chunksOf(content)) {
      if (this.isStandardOutput) terminal.write(chunk);
      else terminal.writeError(chunk.toString());
    }
  }

  private replace(place: Place, content: Content, { mode, revised, again }: OutputOptions): void {
    const inodeOf = (file: Buffer): bigint => fs.lstatSync(file, { bigint: true }).ino;
    const displace = (existing: Buffer, replacement: Buffer): void => {
      const earlier = this.written.get(inodeOf(existing));
      if (earlier && earlier !== place.path) {
        throw new CmsError('SAMEFILE', `this disk takes it for ${shown({ ...place, path: earlier })}`, {
          hint: 'fetch one of the two by itself, with /OUTPUT',
        });
      }
      this.written.delete(inodeOf(existing));
      if ((again && earlier) || sameFile(existing, replacement)) return;
      this.keep(place);
    };
    const file = writeInside(place.directory, place.path, content, { mode, revised, displace });
    if (mode !== MODE.submodule) this.written.set(inodeOf(file), place.path);
  }

  private keep(place: Place): void {
    let backup = this.backups.claimNext(place);
    while (exists(backup)) backup = this.backups.claimNext(place);
    fs.renameSync(fileAt(place), fileAt(backup));
    this.job.reporter.report(message('I', 'FILEXISTS', `file already exists, the old one is kept as ${shown(backup)}`));
  }
}
