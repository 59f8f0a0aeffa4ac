// Where a stage's invariant values are kept, and the function that puts them there once for each draw.
//
// Even constants go through memory, since V8 would build one anew at each use. A whole vector is the cheapest to load.
import type { Graph } from '../ir/graph.js';
import type { Node } from '../ir/node.js';
import type { ScratchLayout } from '../passes/spill-slots.js';
import { Bytes, Op, ValueType, VectorOp } from './bytes.js';
import { writeInstruction } from './instructions.js';
import { Local } from './locals.js';
import { Global } from './module.js';

export class Invariants {
  /** By a constant's bits, or by a node. */
  private readonly offsets = new Map<Node | number, number>();

  constructor(private readonly area: ScratchLayout['invariants']) {}

  push(code: Bytes, value: Node): Bytes {
    const { constant } = value;
    if (constant === 0 || constant === -1) return code.vectorConstant([constant, constant, constant, constant]);
    const load = this.area.stride === 16 ? VectorOp.load : VectorOp.loadSplat;
    return code
      .get(Local.scratch)
      .vector(load)
      .at(this.offsetOf(constant ?? value));
  }

  /** Comes after the other functions, once their constants are known. */
  writePrologue(graphs: readonly Graph[]): Uint8Array {
    const formulas = new Bytes();
    for (const node of graphs.flatMap(({ prologue }) => prologue)) {
      if (node.type !== 'none') formulas.get(Local.scratch);
      writeInstruction(formulas, node, 0, (value) => this.push(formulas, value));
      if (node.type !== 'none') this.store(formulas, this.offsetOf(node));
    }
    const code = new Bytes().bytes([1, 1, ValueType.i32]).global(Global.scratch).set(Local.scratch);
    for (const [key, offset] of this.offsets)
      if (typeof key === 'number') this.store(code.get(Local.scratch).integer(key).vector(VectorOp.splat), offset);
    return code.bytes(formulas.view()).integer(0).byte(Op.end).view();
  }

  private store(code: Bytes, offset: number): void {
    if (this.area.stride === 16) code.vector(VectorOp.store).at(offset);
    else code.vector(VectorOp.storeLane).at(offset).byte(0);
  }

  private offsetOf(key: Node | number): number {
    const { offsets, area } = this;
    let offset = offsets.get(key);
    if (offset === undefined) offsets.set(key, (offset = area.offset + area.stride * offsets.size));
    return offset;
  }
}
