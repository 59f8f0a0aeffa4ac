// Gives each value a local, and uses a local again once its value has been read for the last time.
import type { Node } from './node.js';

/** A stage's parameters and its two integer locals. The vectors come after them. */
export const Local = { uniforms: 0, record: 1, count: 2, positions: 3, varyings: 4, scratch: 5, budget: 6 } as const;
const FIRST_VECTOR = 7;

export class Locals {
  count = 0;
  private readonly usesLeft: Int32Array;
  private readonly indices: Int32Array;
  /** How many loops had been entered when each value was set. */
  private readonly births: Int32Array;
  private readonly free: number[] = [];
  private readonly loops: { serial: number; held: number[] }[] = [];
  private loopsEntered = 0;

  constructor(nodeCount: number, live: readonly Node[]) {
    this.usesLeft = new Int32Array(nodeCount);
    this.indices = new Int32Array(nodeCount);
    this.births = new Int32Array(nodeCount);
    const use = ({ id }: Node) => this.usesLeft[id]++;
    live.forEach((node) => {
      node.args.forEach(use);
      // It is written again at the end of its region.
      if (node.instruction.kind === 'phi') use(node);
    });
  }

  /** Zero if it has none. */
  of(node: Node): number {
    return this.indices[node.id];
  }

  define(node: Node): number {
    this.births[node.id] = this.loopsEntered;
    return (this.indices[node.id] = this.free.pop() ?? FIRST_VECTOR + this.count++);
  }

  /** Counts one use. A value from before a loop must last until that loop ends. */
  release(node: Node): void {
    if (--this.usesLeft[node.id] > 0 || !this.of(node)) return;
    const loop = this.loops.find(({ serial }) => serial > this.births[node.id]);
    (loop?.held ?? this.free).push(this.of(node));
  }

  enterLoop(): void {
    this.loops.push({ serial: ++this.loopsEntered, held: [] });
  }

  leaveLoop(): void {
    for (const local of this.loops.pop()?.held ?? []) this.free.push(local);
  }
}
