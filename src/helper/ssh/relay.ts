/** Git's conversation with a server. Git's words go straight to ssh; the server's packets pass through here. */
import { malformed } from '../calls/shape.js';
import { writeAll } from '../pipes.js';
import type { Service } from '../services.js';
import type { Verbosity } from '../voice.js';
import { Connection } from './connection.js';

const HEADER = 4;
const [DATA_BAND, PROGRESS_BAND, ERROR_BAND] = [1, 2, 3];
/** Bytes that a terminal obeys, less those of the protocol itself: NUL, the bands, tabs and line ends. */
const CONTROL = /[\x04-\x08\x0b\x0c\x0e-\x1f\x7f]/g;
const EIGHT_BIT_CONTROL = /\xc2[\x80-\x9f]/g;

/** Git prints a server's messages as they come. Only a pack has need of control characters. */
function disarmed(packet: Buffer, service: Service): Buffer {
  if (service === 'git-upload-pack' && packet[0] === DATA_BAND) return packet;
  const text = packet.toString('latin1').replace(CONTROL, '?');
  const isMessage = packet[0] === PROGRESS_BAND || packet[0] === ERROR_BAND;
  return Buffer.from(isMessage ? text.replace(EIGHT_BIT_CONTROL, '??') : text, 'latin1');
}

async function passPackets({ inbox }: Connection, service: Service): Promise<void> {
  while (await inbox.hasMore()) {
    const header = await inbox.read(HEADER);
    if (!/^[\da-f]{4}$/i.test(header.toString())) throw malformed('a packet has no proper length');
    const packet = await inbox.read(parseInt(header.toString(), 16) - HEADER);
    writeAll(1, Buffer.concat([header, disarmed(packet, service)]));
  }
}

/** Calls `onReady` once the server has agreed, and runs the service to its end. Gives an exit status. */
export async function relayService(
  url: string,
  service: Service,
  verbosity: Verbosity,
  onReady: () => void,
): Promise<number> {
  const order = { service: service === 'git-upload-pack' ? 'upload-pack' : 'receive-pack', verbosity } as const;
  const connection = await Connection.open(url, order, { cwd: process.cwd(), env: process.env, sharesInput: true });
  onReady();
  try {
    await passPackets(connection, service);
  } catch (error) {
    await connection.abandon();
    throw error;
  }
  return connection.close();
}
