/**
 * The server's side of protocol version 2 (gitprotocol-v2(5)), as far as a fetch with nothing new goes. Listing the refs
 * here spares starting Git. Each request stands alone, so any other can be handed to `git upload-pack` as it came.
 */
import type { Checkpoint } from '../bridge/view/checkpoint.js';
import { readInput, writeAll } from './pipes.js';
import { encodeSection, FLUSH, readPackets, textOfPacket } from './wire.js';

const CAPABILITIES = ['version 2', 'ls-refs=unborn', 'fetch=shallow filter', 'object-format=sha1'];

/** A server may list more than the prefixes asked for; the client sifts them. */
function listRefs({ refs, head }: Checkpoint, words: readonly string[]): string[] {
  const target = words.includes('symrefs') ? ` symref-target:${head}` : '';
  const tip = refs.find(({ name }) => name === head)?.oid ?? (words.includes('unborn') ? 'unborn' : undefined);
  const peel = words.includes('peel');
  const lines = refs.map(({ name, oid, peeled }) => `${oid} ${name}${peel && peeled ? ` peeled:${peeled}` : ''}`);
  return tip ? [`${tip} HEAD${target}`, ...lines] : lines;
}

/** `pass` has Git answer one request. Both give an exit status. */
export async function answerFetch(checkpoint: Checkpoint, pass: (request: Buffer) => Promise<number>): Promise<number> {
  writeAll(1, encodeSection(CAPABILITIES));
  for (let packets = readPackets(readInput); packets?.length; packets = readPackets(readInput)) {
    const words = packets.map(textOfPacket);
    if (words[0] === 'command=ls-refs') {
      writeAll(1, encodeSection(listRefs(checkpoint, words)));
      continue;
    }
    const status = await pass(Buffer.from(packets.join('') + FLUSH, 'latin1'));
    if (status !== 0) return status;
  }
  return 0;
}
