type Numbers = Float32Array | Uint32Array;

/** A typed array that grows. */
export class NumberList<Values extends Numbers> {
  length = 0;
  values: Values;

  constructor(
    private readonly Type: new (length: number) => Values,
    capacity = 12,
  ) {
    this.values = new Type(capacity);
  }

  push(value: number): void {
    if (this.length === this.values.length) {
      const larger = new this.Type(Math.ceil(this.length * 1.5) + 12);
      larger.set(this.values);
      this.values = larger;
    }
    this.values[this.length++] = value;
  }

  /** Shares the list's memory. */
  view(): Values {
    return this.values.subarray(0, this.length) as Values;
  }
}

export type FloatList = NumberList<Float32Array>;
export type IndexList = NumberList<Uint32Array>;

export const floatList = (capacity?: number): FloatList => new NumberList<Float32Array>(Float32Array, capacity);
export const indexList = (capacity?: number): IndexList => new NumberList<Uint32Array>(Uint32Array, capacity);

/** Copies the `size` values that each of `picks` indexes. */
export function gather(values: ArrayLike<number>, size: number, picks: ArrayLike<number>): Float32Array {
  const result = new Float32Array(picks.length * size);
  for (let i = 0; i < picks.length; i++)
    for (let k = 0; k < size; k++) result[i * size + k] = values[picks[i] * size + k];
  return result;
}
