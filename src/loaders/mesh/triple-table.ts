import type { Steps } from '../../common/pace.js';
import { inChunks } from '../steps.js';
import type { Arena } from './arena.js';
import { type IndexList, indexList } from './number-list.js';

/** A random seed, so that a file cannot force collisions. No result depends on it. */
const SEED = Math.floor(Math.random() * 2 ** 30);

export function hashTriple(a: number, b: number, c: number, seed = 0): number {
  let hash = Math.imul(a ^ seed, 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 15) ^ b, 0x85ebca6b);
  return Math.imul(hash ^ (hash >>> 15) ^ c, 0xc2b2ae35);
}

/** Numbers distinct triples of integers in the order they come. A `Map` holds too few entries for a large scan. */
export class TripleTable {
  readonly firsts: IndexList;
  readonly seconds: IndexList;
  readonly thirds: IndexList;
  /** A triple's number plus one, or zero for a free slot. */
  private slots: Uint32Array;

  constructor(private readonly arena: Arena) {
    [this.firsts, this.seconds, this.thirds] = [indexList(arena), indexList(arena), indexList(arena)];
    this.slots = arena.create(Uint32Array, 16);
  }

  get size(): number {
    return this.firsts.length;
  }

  hasRoomFor(more: number): boolean {
    return (this.size + more) * 2 <= this.slots.length;
  }

  *makeRoomFor(more: number): Steps {
    if (this.hasRoomFor(more)) return;
    this.arena.giveBack(this.slots.byteLength);
    this.slots = this.arena.create(Uint32Array, 1 << (32 - Math.clz32((this.size + more) * 2 - 1)));
    yield* inChunks(this.size, (start, end) => {
      for (let i = start; i < end; i++)
        this.slots[this.findSlot(this.firsts.values[i], this.seconds.values[i], this.thirds.values[i])] = i + 1;
    });
  }

  /** There must be room for it. */
  add(a: number, b: number, c: number): number {
    const slot = this.findSlot(a, b, c);
    if (this.slots[slot] > 0) return this.slots[slot] - 1;
    this.firsts.push(a);
    this.seconds.push(b);
    this.thirds.push(c);
    return (this.slots[slot] = this.size) - 1;
  }

  private findSlot(a: number, b: number, c: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    for (let slot = hashTriple(a, b, c, SEED) >>> Math.clz32(mask); ; slot = (slot + 1) & mask) {
      const at = slots[slot] - 1;
      if (at < 0) return slot;
      if (this.firsts.values[at] === a && this.seconds.values[at] === b && this.thirds.values[at] === c) return slot;
    }
  }
}
