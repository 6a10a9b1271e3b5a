/** How the records of an OpenVMS file become bytes: each with an LF, end to end, or each after its count. */
export type Layout = 'lines' | 'joined' | 'counted';

export interface RecordFormat {
  readonly layout: Layout;
  /** Present where no real library has shown what is right: the choice that was made, for the report. */
  readonly choice?: string;
}

const FORMAT = { undefined: 0, fixed: 1, variable: 2, vfc: 3, lastStream: 6 };
const CARRIAGE = { fortran: 1, return: 2, print: 4 };

const TEXT: RecordFormat = { layout: 'lines' };
const BINARY: RecordFormat = { layout: 'joined' };
const OBJECT: RecordFormat = {
  layout: 'counted',
  choice: 'variable-length records without carriage control: each keeps its 16-bit count and pad byte, as on disk',
};
const VFC: RecordFormat = {
  layout: 'lines',
  choice: 'VFC or print records: each is a line as CMS stored it, and no print control is carried out',
};
const FORTRAN: RecordFormat = {
  layout: 'lines',
  choice: 'Fortran carriage control: each record is a line that keeps its control character in column 1',
};
const UNKNOWN_TEXT: RecordFormat = { layout: 'lines', choice: 'unknown record format: each record is a line' };
const UNKNOWN_BINARY: RecordFormat = { layout: 'joined', choice: 'unknown record format: the records are joined' };

/** From the RMS record format and attributes, or where those are absent or unknown, from CMS's own binary mark. */
export function recordFormatOf(format: number | undefined, attributes: number, binary: boolean): RecordFormat {
  if (format === undefined || format > FORMAT.lastStream) return binary ? UNKNOWN_BINARY : UNKNOWN_TEXT;
  if (format === FORMAT.undefined || format === FORMAT.fixed) return BINARY;
  if (format === FORMAT.vfc || attributes & CARRIAGE.print) return VFC;
  if (attributes & CARRIAGE.fortran) return FORTRAN;
  return format !== FORMAT.variable || attributes & CARRIAGE.return ? TEXT : OBJECT;
}
