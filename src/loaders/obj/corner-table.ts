import { indexList } from '../mesh/number-list.js';

/** Numbers the distinct triples of indices that corners have. A `Map` holds too few entries for a large scan. */
export class CornerTable {
  readonly positions = indexList();
  readonly uvs = indexList();
  readonly normals = indexList();
  /** A triple's number plus one, or zero for a free slot. */
  private slots = new Uint32Array(16);

  add(position: number, uv: number, normal: number): number {
    const slot = this.findSlot(position, uv, normal);
    if (this.slots[slot] > 0) return this.slots[slot] - 1;
    this.positions.push(position);
    this.uvs.push(uv);
    this.normals.push(normal);
    const count = (this.slots[slot] = this.positions.length);
    if (count * 2 > this.slots.length) this.grow();
    return count - 1;
  }

  private findSlot(position: number, uv: number, normal: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    const hash = Math.imul(position, 0x9e3779b1) + Math.imul(uv, 0x85ebca6b) + Math.imul(normal, 0xc2b2ae36);
    for (let slot = (hash ^ (hash >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      const at = slots[slot] - 1;
      if (at < 0) return slot;
      if (this.positions.values[at] === position && this.uvs.values[at] === uv && this.normals.values[at] === normal)
        return slot;
    }
  }

  private grow(): void {
    this.slots = new Uint32Array(this.slots.length * 2);
    for (let i = 0; i < this.positions.length; i++)
      this.slots[this.findSlot(this.positions.values[i], this.uvs.values[i], this.normals.values[i])] = i + 1;
  }
}
