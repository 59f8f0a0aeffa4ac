import type { Budget } from '../budget.js';

export type ArrayType<Values> = (new (length: number) => Values) & { BYTES_PER_ELEMENT: number };

/** Counts allocations against a load's budget, so that all can be given back at once. */
export class Arena {
  private taken = 0;

  constructor(
    private readonly budget: Budget,
    private readonly purpose = 'the geometry',
  ) {}

  /** Another arena, for what is needed only for a while. */
  scratch(): Arena {
    return new Arena(this.budget, this.purpose);
  }

  take(bytes: number): void {
    this.budget.take(bytes, this.purpose);
    this.taken += bytes;
  }

  create<Values>(Type: ArrayType<Values>, length: number): Values {
    this.take(length * Type.BYTES_PER_ELEMENT);
    return new Type(length);
  }

  giveBack(bytes = this.taken): void {
    this.budget.giveBack(bytes);
    this.taken -= bytes;
  }
}
