/** DIFFERENCES of two contents, wherever they come from. It needs no library. */
import { sizeOf } from '../model/content.js';
import { CmsError, message } from '../model/message.js';
import { formatVmsTime } from '../model/time.js';
import { BLOB, objectId } from '../store/object-id.js';
import { compareLines } from '../text/comparison.js';
import { lineFormatter } from '../text/data-format.js';
import { differencesReport } from '../text/differences-report.js';
import { splitLines } from '../text/lines.js';
import type { ComparedFile, DifferencesOptions, DifferencesResult } from './api/index.js';

export interface FileComparison extends DifferencesOptions {
  readonly first: ComparedFile;
  readonly second: ComparedFile;
}

/** What the report says beside the lines. */
export interface ReportContext {
  readonly user: string;
  readonly timeZone?: string;
  /** The lines of the Generation Differences section. */
  readonly generations?: readonly string[];
}

function verdict(different: boolean): DifferencesResult {
  const told = different
    ? message('I', 'DIFFERENT', 'files are different')
    : message('S', 'IDENTICAL', 'files are identical');
  return { different, messages: [told] };
}

function lineShower({ format, pageBreak }: DifferencesOptions): (line: string) => string {
  const formatted = lineFormatter(format);
  const isText = formatted('a\n') === 'a';
  return (line) => {
    const shown = pageBreak ? formatted(line) : formatted(line).replaceAll('\f', '<PAGE>');
    return isText && !line.endsWith('\n') ? `${shown}<NO LINE END>` : shown;
  };
}

/** History and notes, if they are to be ignored, have been taken out already. */
export function compareContents(request: FileComparison, context: ReportContext): DifferencesResult {
  const { first, second, output = true, full, ignore = [], skip, sentinel } = request;
  const show = lineShower(request);
  if (ignore.length === 0 && !skip && !sentinel) {
    // Files of any size can be told to be the same.
    const same =
      sizeOf(first.content) === sizeOf(second.content) &&
      objectId(BLOB, first.content) === objectId(BLOB, second.content);
    if (!output || (same && !full)) return verdict(!same);
  }
  const comparison = compareLines(splitLines(first.content), splitLines(second.content), request);
  const result = verdict(comparison.edits.length > 0);
  if (!output || !(result.different || full)) return result;
  const time = formatVmsTime(Date.now(), context.timeZone);
  const names = [first.name, second.name];
  return {
    ...result,
    report: differencesReport(comparison, { ...request, ...context, subject: 'File', time, names, show }),
  };
}

export function needsAttribute(attribute: string): CmsError {
  const text = `/IGNORE=${attribute.toUpperCase()} needs a generation of an element with the ${attribute} attribute`;
  return new CmsError('QUALCONFLICT', text, { hint: 'put /GENERATION after the name of such an element' });
}

/** DIFFERENCES of two files outside any library. `user` is named in the report. */
export function compareFiles(request: FileComparison, user: string): DifferencesResult {
  const embedded = request.ignore?.find((what) => what === 'history' || what === 'notes');
  if (embedded) throw needsAttribute(embedded);
  return compareContents(request, { user });
}
