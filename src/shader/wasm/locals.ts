// Register allocation for locals: a local is free again once its value has been read for the last time.
import type { Node } from '../ir/node.js';

/** A stage's parameters, then its i32s, then from `pending` on its i64s. The vectors come after them. */
// prettier-ignore
export const Local = {
  uniforms: 0, firstRecord: 1, count: 2, firstPositions: 3, firstVaryings: 4,
  scratch: 5, quad: 6, record: 7, positions: 8, varyings: 9, arrays: 10, spills: 11, budget: 12, leastBudget: 13,
  pending: 14, active: 15,
} as const;

export class Locals {
  count = 0;
  private readonly usesLeft: Int32Array;
  private readonly indices: Int32Array;
  /** How many loops had been entered when each value was defined. */
  private readonly loopsAtDefinition: Int32Array;
  private readonly free: number[] = [];
  private readonly loops: { serial: number; held: number[] }[] = [];
  private loopsEntered = 0;

  constructor(
    nodeCount: number,
    private readonly firstVector: number,
  ) {
    this.usesLeft = new Int32Array(nodeCount);
    this.indices = new Int32Array(nodeCount);
    this.loopsAtDefinition = new Int32Array(nodeCount);
  }

  /** Counts one use, before any code is written. */
  countUse({ id }: Node): void {
    this.usesLeft[id]++;
  }

  /** Zero if it has none. */
  of(node: Node): number {
    return this.indices[node.id];
  }

  define(node: Node): number {
    this.loopsAtDefinition[node.id] = this.loopsEntered;
    return (this.indices[node.id] = this.free.pop() ?? this.firstVector + this.count++);
  }

  /** Marks one use as done. A value from before a loop stays live until that loop ends. */
  release({ id }: Node): void {
    const local = this.indices[id];
    if (--this.usesLeft[id] > 0 || !local) return;
    const { loops } = this;
    let outermost = 0;
    while (outermost < loops.length && loops[outermost].serial <= this.loopsAtDefinition[id]) outermost++;
    (outermost < loops.length ? loops[outermost].held : this.free).push(local);
  }

  enterLoop(): void {
    this.loops.push({ serial: ++this.loopsEntered, held: [] });
  }

  leaveLoop(): void {
    for (const local of this.loops.pop()?.held ?? []) this.free.push(local);
  }
}
