import { printable } from './printable.js';

/** Success, information, warning, error, fatal. */
export type Severity = 'S' | 'I' | 'W' | 'E' | 'F';

/** A CMS message. It is plain data, so that it can cross a connection. */
export interface CmsMessage {
  readonly severity: Severity;
  /** The stable code, CMS's own where it has one: `GENCREATED`. */
  readonly ident: string;
  readonly text: string;
  /** The values in the text, for programs. */
  readonly args?: Readonly<Record<string, string | number>>;
  /** The reason, shown on a `-CMS-` line below. */
  readonly because?: CmsMessage;
  /** The way out. */
  readonly hint?: string;
}

export type MessageDetail = Pick<CmsMessage, 'args' | 'because' | 'hint'>;

export function message(severity: Severity, ident: string, text: string, detail: MessageDetail = {}): CmsMessage {
  return { severity, ident, text, ...detail };
}

/** The lines that CMS would print, with control characters made visible. */
export function formatMessage(first: CmsMessage): string {
  const lines: string[] = [];
  const hints: string[] = [];
  for (let next: CmsMessage | undefined = first; next; next = next.because) {
    lines.push(`${lines.length ? '-' : '%'}CMS-${next.severity}-${next.ident}, ${printable(next.text)}`);
    if (next.hint) hints.push(`-CMS-I-HINT, ${printable(next.hint)}`);
  }
  return [...lines, ...hints].join('\n');
}

/** The one error type: anything that a user can cause or mend. Every other exception is a bug. */
export class CmsError extends Error {
  readonly detail: CmsMessage;

  constructor(ident: string, text: string, options: MessageDetail & { severity?: Severity } = {}) {
    super(text);
    const { severity = 'E', ...detail } = options;
    this.name = 'CmsError';
    this.detail = message(severity, ident, text, detail);
  }

  get ident(): string {
    return this.detail.ident;
  }

  static from({ ident, text, ...options }: CmsMessage): CmsError {
    return new CmsError(ident, text, options);
  }
}

const SYSTEM_CAUSES: Record<string, [ident: string, text: string, hint?: string]> = {
  ENOSPC: ['DISKFULL', 'the disk is full', 'free some space and try again'],
  EDQUOT: ['DISKFULL', 'the disk quota is used up', 'free some space and try again'],
  EFBIG: ['DISKFULL', 'the file would be larger than the system allows'],
  EACCES: ['NOPRIV', 'permission denied', 'check the owner and the permissions'],
  EPERM: ['NOPRIV', 'permission denied', 'check the owner and the permissions'],
  EROFS: ['NOPRIV', 'the file system is read-only'],
  ENOENT: ['FNF', 'no such file or directory'],
  ENOTDIR: ['FNF', 'a part of the path is not a directory'],
  EISDIR: ['ISDIR', 'a directory is in the way'],
};

/** Any thrown value as a message for users, who never see a stack trace. */
export function messageOf(error: unknown): CmsMessage {
  if (error instanceof CmsError) return error.detail;
  const { code, path, syscall, message: text = String(error) } = Object(error) as Partial<NodeJS.ErrnoException>;
  const known = SYSTEM_CAUSES[code ?? ''];
  if (known) return message('E', known[0], path ? `${path}: ${known[1]}` : known[1], { hint: known[2] });
  if (syscall) return message('E', 'SYSERROR', text);
  return message('F', 'BUG', `internal error: ${text}`, { hint: 'please report this, with the command that you gave' });
}
