import type { Steps } from '../../common/pace.js';
import { inChunks } from '../steps.js';
import type { Arena, ArrayType } from './arena.js';

type Numbers = Float32Array | Uint32Array;

/** A typed array that grows. */
export class NumberList<Values extends Numbers> {
  length = 0;
  values: Values;

  constructor(
    private readonly Type: ArrayType<Values>,
    private readonly arena: Arena,
    capacity = 12,
  ) {
    this.values = arena.create(Type, capacity);
  }

  push(value: number): void {
    if (this.length === this.values.length) this.reserve(this.length + 1);
    this.values[this.length++] = value;
  }

  /** Makes it at least this long, with zeros. */
  lengthen(length: number): void {
    if (length > this.values.length) this.reserve(length);
    this.length = Math.max(this.length, length);
  }

  /** Shares the list's memory. */
  view(): Values {
    return (this.length === this.values.length ? this.values : this.values.subarray(0, this.length)) as Values;
  }

  private reserve(length: number): void {
    const larger = this.arena.create(this.Type, Math.max(length, Math.ceil(this.length * 1.5) + 12));
    larger.set(this.values);
    this.arena.giveBack(this.values.byteLength);
    this.values = larger;
  }
}

export type FloatList = NumberList<Float32Array>;
export type IndexList = NumberList<Uint32Array>;

export const floatList = (arena: Arena, capacity?: number): FloatList =>
  new NumberList<Float32Array>(Float32Array, arena, capacity);
export const indexList = (arena: Arena, capacity?: number): IndexList =>
  new NumberList<Uint32Array>(Uint32Array, arena, capacity);

/** Copies the `size` values that each of `picks` indexes. */
export function* gather(values: Float32Array, size: number, picks: Uint32Array, arena: Arena): Steps<Float32Array> {
  const result = arena.create(Float32Array, picks.length * size);
  yield* inChunks(picks.length, (start, end) => {
    for (let i = start; i < end; i++) for (let k = 0; k < size; k++) result[i * size + k] = values[picks[i] * size + k];
  });
  return result;
}
