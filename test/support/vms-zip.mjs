// Writes zip archives, honest or not.
import fs from 'node:fs';
import path from 'node:path';
import { crc32, deflateRawSync } from 'node:zlib';

const u16 = (...values) => Buffer.from(Uint16Array.from(values).buffer);
const u32 = (...values) => Buffer.from(Uint32Array.from(values).buffer);

/** The files below a directory, under `prefix`, then `more`: entries `{ name, bytes, size }`, whose size may lie. */
export function zipOf(directory, { prefix = '', more = [] } = {}) {
  const names = fs.readdirSync(directory, { recursive: true }).sort();
  const files = names.filter((name) => fs.statSync(path.join(directory, name)).isFile());
  const entries = files.map((name) => ({ name: prefix + name, bytes: fs.readFileSync(path.join(directory, name)) }));
  const [locals, centrals] = [[], []];
  let offset = 0;
  for (const { name, bytes, size = bytes.length } of [...entries, ...more]) {
    const [packed, nameBytes] = [deflateRawSync(bytes), Buffer.from(name)];
    const fields = [u16(20, 0, 8, 0, 33), u32(crc32(bytes), packed.length, size), u16(nameBytes.length, 0)];
    locals.push(Buffer.concat([u32(0x04034b50), ...fields, nameBytes, packed]));
    centrals.push(Buffer.concat([u32(0x02014b50), u16(20), ...fields, u16(0, 0, 0), u32(0, offset), nameBytes]));
    offset += locals.at(-1).length;
  }
  const central = Buffer.concat(centrals);
  const end = [u32(0x06054b50), u16(0, 0, locals.length, locals.length), u32(central.length, offset), u16(0)];
  return Buffer.concat([...locals, central, ...end]);
}
