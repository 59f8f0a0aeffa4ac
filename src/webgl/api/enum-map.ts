import { invalidEnum } from './errors.js';

export const hex = (name: number): string => `0x${name.toString(16).padStart(4, '0')}`;

/** Pairs GL's names for one kind of thing with our own values. */
export class EnumMap<Value> {
  private readonly values: Map<number, Value>;

  /** `kind` goes into the error, as in "0x1234 is not a blend factor". */
  constructor(
    private readonly kind: string,
    private readonly pairs: readonly (readonly [number, Value])[],
  ) {
    this.values = new Map(pairs);
  }

  /** A name that is not here is INVALID_ENUM. */
  get(name: number): Value {
    return this.values.get(name) ?? this.refuse(name);
  }

  /** Also for a name that is here, but that the context's version and extensions lack. */
  refuse(name: number): never {
    invalidEnum(`${hex(name)} is not ${this.kind}`);
  }

  nameOf(value: Value): number {
    return this.pairs.find((pair) => pair[1] === value)![0];
  }
}
