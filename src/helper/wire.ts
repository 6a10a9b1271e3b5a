/**
 * Git's two framings. The remote-helper protocol has plain lines. A pkt-line starts with its whole length in four
 * hexadecimal digits, and `0000` ends a section. Text is one character a byte, like ref names.
 */
import { CmsError } from '../model/message.js';
import type { Read } from './pipes.js';

const MAX_LINE = 65_516;
export const FLUSH = '0000';
/** Protocol version 2 has it between a command and its arguments. */
const DELIMITER = '0001';

export function protocolError(what: string): CmsError {
  return new CmsError('PROTOCOL', `the conversation with Git broke off: ${what}`, { severity: 'F' });
}

/** Nothing at the end of the input. */
export function readLine(read: Read): string | undefined {
  for (let line = ''; line.length <= MAX_LINE;) {
    const character = read(1).toString('latin1');
    if (character === '') return undefined;
    if (character === '\n') return line;
    line += character;
  }
  throw protocolError('a line is too long');
}

/** The packets up to `0000`, with their lengths; nothing if the input ends before the first. */
export function readPackets(read: Read): string[] | undefined {
  const packets: string[] = [];
  for (;;) {
    const header = read(4).toString('latin1');
    if (header === '' && packets.length === 0) return undefined;
    if (header === FLUSH) return packets;
    const length = header === DELIMITER ? 0 : /^[0-9a-f]{4}$/i.test(header) ? parseInt(header, 16) - 4 : -1;
    if (length < 0 || length > MAX_LINE) throw protocolError('a packet has no proper length');
    const packet = read(length);
    if (packet.length < length) throw protocolError('a packet is cut short');
    packets.push(header + packet.toString('latin1'));
  }
}

export function textOfPacket(packet: string): string {
  return packet.slice(4).replace(/\n$/, '');
}

export function readSection(read: Read): string[] {
  const packets = readPackets(read);
  if (!packets || packets.includes(DELIMITER)) throw protocolError('a packet has no proper length');
  return packets.map(textOfPacket);
}

export function encodeSection(lines: readonly string[]): Buffer {
  const packet = (line: string): string => `${(line.length + 5).toString(16).padStart(4, '0')}${line}\n`;
  return Buffer.from(`${lines.map((line) => packet(line.slice(0, MAX_LINE - 1))).join('')}0000`, 'latin1');
}
