import type { Budget } from '../budget.js';

export type ArrayType<Values> = (new (length: number) => Values) & { BYTES_PER_ELEMENT: number };

/** A share of a load's memory, which can be given back all at once. */
export class Store {
  private taken = 0;

  constructor(
    private readonly budget: Budget,
    private readonly purpose = 'the geometry',
  ) {}

  /** Another share, for what is needed only for a while. */
  scratch(): Store {
    return new Store(this.budget, this.purpose);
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
