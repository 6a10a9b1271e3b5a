import { CmsError } from '../../model/message.js';

/** Turns text of one character a byte into ordinary text. */
export type Decoder = (bytes: string) => string;

const NOT_ASCII = /[^\x00-\x7f]/;
/** Where the DEC Multinational Character Set differs from Latin-1. */
const MCS: Record<string, string> = { '\xa8': '¤', '\xd7': 'Œ', '\xdd': 'Ÿ', '\xf7': 'œ', '\xfd': 'ÿ' };

/** Text that is not valid in the encoding is read as Latin-1, which loses no byte. */
export function decoderFor(encoding: string): Decoder {
  if (/^(dec[-_ ]?)?mcs$/i.test(encoding)) {
    return (bytes) => bytes.replace(/[\xa8\xd7\xdd\xf7\xfd]/g, (character) => MCS[character]);
  }
  if (/^(latin-?1|iso[-_]?8859-1)$/i.test(encoding)) return (bytes) => bytes;
  const decoder = standardDecoder(encoding);
  const shifts = decoder.encoding === 'iso-2022-jp';
  return (bytes) => {
    if (!shifts && !NOT_ASCII.test(bytes)) return bytes;
    try {
      return decodeWhole(decoder, Buffer.from(bytes, 'latin1'));
    } catch {
      return bytes;
    }
  };
}

type StandardDecoder = InstanceType<typeof TextDecoder>;

/** As a stream, since Node's short cut for a whole buffer reads Windows-1252 as Latin-1. */
function decodeWhole(decoder: StandardDecoder, bytes: Buffer): string {
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

function standardDecoder(encoding: string): StandardDecoder {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    if (!decoder.encoding.startsWith('utf-16')) return decoder;
  } catch {
    // Reported below, as UTF-16 is, which no remark can be in.
  }
  throw new CmsError('BADENCODING', `${encoding} is not an encoding that remarks can have`, {
    hint: 'give dec-mcs, latin1, utf-8, or a name such as iso-8859-2, koi8-r, euc-jp or shift_jis',
  });
}
