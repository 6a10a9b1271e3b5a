import type { ObjectId } from '../../model/git-names.js';

function grown<Items extends Uint8Array | Uint32Array | Float64Array>(items: Items, larger: Items): Items {
  larger.set(items);
  return larger;
}

/** The objects of a pack being written, at about 45 bytes each: their ids, places, checksums and delta depths. */
export class ObjectTable {
  count = 0;
  ids = Buffer.alloc(20 * 64);
  offsets = new Float64Array(64);
  crcs = new Uint32Array(64);
  depths = new Uint8Array(64);
  /** Open addressing; a slot holds a position plus one. */
  private slots = new Uint32Array(128);
  private readonly probe = Buffer.alloc(20);

  /** The object's position, or -1. */
  find(oid: ObjectId): number {
    const { probe, slots, ids } = this;
    probe.write(oid, 'hex');
    const first = probe.readInt32LE(0);
    for (let slot = first & (slots.length - 1); slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
      const start = (slots[slot] - 1) * 20;
      if (ids.readInt32LE(start) === first && probe.compare(ids, start, start + 20) === 0) return slots[slot] - 1;
    }
    return -1;
  }

  add(oid: ObjectId, offset: number, crc: number, depth: number): number {
    if (this.count === this.offsets.length) this.grow();
    const position = this.count++;
    this.ids.write(oid, position * 20, 'hex');
    this.offsets[position] = offset;
    this.crcs[position] = crc;
    this.depths[position] = depth;
    this.enter(position);
    return position;
  }

  /** The positions in order of id. */
  sorted(): Uint32Array {
    const { ids, count } = this;
    // A plain numeric sort of each id's first bits with its position below them leaves only near-ties to settle.
    const scale = 2 ** (32 - Math.clz32(count));
    const shift = Math.max(0, 11 - Math.clz32(count));
    const keys = new Float64Array(count).map((_, at) => (ids.readUInt32BE(at * 20) >>> shift) * scale + at).sort();
    const order = new Uint32Array(count);
    const isAfter = (a: number, b: number): boolean => ids.compare(ids, b * 20, b * 20 + 20, a * 20, a * 20 + 20) > 0;
    for (let index = 0; index < count; index++) {
      const position = keys[index] % scale;
      const tie = keys[index] - position;
      let place = index;
      for (; place > 0 && keys[place - 1] >= tie && isAfter(order[place - 1], position); place--) {
        order[place] = order[place - 1];
      }
      order[place] = position;
    }
    return order;
  }

  private enter(position: number): void {
    const mask = this.slots.length - 1;
    let slot = this.ids.readInt32LE(position * 20) & mask;
    while (this.slots[slot] !== 0) slot = (slot + 1) & mask;
    this.slots[slot] = position + 1;
  }

  private grow(): void {
    const capacity = this.count * 2;
    this.ids = grown(this.ids, Buffer.alloc(capacity * 20));
    this.offsets = grown(this.offsets, new Float64Array(capacity));
    this.crcs = grown(this.crcs, new Uint32Array(capacity));
    this.depths = grown(this.depths, new Uint8Array(capacity));
    this.slots = new Uint32Array(capacity * 2);
    for (let position = 0; position < this.count; position++) this.enter(position);
  }
}
