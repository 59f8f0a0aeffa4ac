// Register allocation for locals: a local is free again once its value has been read for the last time.
import type { Node } from '../ir/node.js';

/** The most quads that run in lockstep. */
const MAX_WIDTH = 2;
const EACH = 11;

/**
 * A function's parameters, then its i32s, then from `pending` on its i64s. The vectors come after them. From `quad` to
 * `spills`, each is the first of a row, which has one for each of the quads that run in lockstep.
 */
// prettier-ignore
export const Local = {
  uniforms: 0, members: 1, isNewDraw: 2, firstRecord: 3, firstPositions: 4, firstVaryings: 5,
  scratch: 6, batch: 7, budget: 8, leastBudget: 9, other: 10,
  quad: EACH, record: EACH + MAX_WIDTH, positions: EACH + 2 * MAX_WIDTH, varyings: EACH + 3 * MAX_WIDTH,
  arrays: EACH + 4 * MAX_WIDTH, spills: EACH + 5 * MAX_WIDTH,
  pending: EACH + 6 * MAX_WIDTH, passed: EACH + 6 * MAX_WIDTH + 1, active: EACH + 6 * MAX_WIDTH + 2,
} as const;

export class Locals {
  count = 0;
  private readonly usesLeft: Int32Array;
  /** A value has a row of locals: one for each quad that runs, or one for all. */
  private readonly firsts: Int32Array;
  private readonly widths: Uint8Array;
  /** How many loops had been entered when each value was defined. */
  private readonly loopsAtDefinition: Int32Array;
  /** By the length of the row. */
  private readonly free = Array.from({ length: MAX_WIDTH + 1 }, (): number[] => []);
  private readonly loops: { serial: number; held: number[] }[] = [];
  private loopsEntered = 0;

  constructor(
    nodeCount: number,
    private readonly firstVector: number,
  ) {
    this.usesLeft = new Int32Array(nodeCount);
    this.firsts = new Int32Array(nodeCount);
    this.widths = new Uint8Array(nodeCount);
    this.loopsAtDefinition = new Int32Array(nodeCount);
  }

  /** Counts one use, before any code is written. */
  readonly countUse = ({ id }: Node): void => {
    this.usesLeft[id]++;
  };

  /** Zero if it has none. */
  of({ id }: Node, quad: number): number {
    return this.firsts[id] + (this.widths[id] > 1 ? quad : 0);
  }

  widthOf({ id }: Node): number {
    return this.widths[id];
  }

  /** Returns the first local of the row. */
  define({ id }: Node, width: number): number {
    this.loopsAtDefinition[id] = this.loopsEntered;
    this.widths[id] = width;
    return (this.firsts[id] = this.free[width].pop() ?? this.firstVector + (this.count += width) - width);
  }

  /** Marks one use as done. A value from before a loop stays live until that loop ends. */
  release({ id }: Node): void {
    if (--this.usesLeft[id] > 0 || !this.firsts[id]) return;
    const { loops } = this;
    let outermost = 0;
    while (outermost < loops.length && loops[outermost].serial <= this.loopsAtDefinition[id]) outermost++;
    if (outermost < loops.length) loops[outermost].held.push(id);
    else this.undefine(id);
  }

  undefine(id: number): void {
    this.free[this.widths[id]].push(this.firsts[id]);
    this.firsts[id] = this.widths[id] = 0;
  }

  enterLoop(): void {
    this.loops.push({ serial: ++this.loopsEntered, held: [] });
  }

  leaveLoop(): void {
    for (const id of this.loops.pop()?.held ?? []) this.undefine(id);
  }
}
