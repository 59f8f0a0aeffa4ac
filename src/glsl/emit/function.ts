// Writes one stage's function: the invariant values, then a loop over the records.
import { LOOP_BUDGET } from '../../device/generated/layout.js';
import { Bytes, Op, ValueType, VectorOp } from './bytes.js';
import { type Graph, tooLarge } from './graph.js';
import { writeInstruction } from './instructions.js';
import { Local, Locals } from './locals.js';
import { type Base, CONTROL_FLOW, type Node } from './node.js';
import { NodeSet } from './node-set.js';
import { schedule } from './schedule.js';
import { PIN_OFFSET } from './scratch.js';

/** Engines refuse more than 50,000 locals, or about 7 MB, in one function. */
const MAX_VECTOR_LOCALS = 49_000;
const MAX_CODE_BYTES = 7_000_000;
const MAX_PINNED_CONSTANTS = 256;

/** How far each address moves from one record to the next. */
export type Strides = readonly (readonly [Base, number])[];

class FunctionWriter {
  private readonly code = new Bytes();
  private readonly locals: Locals;

  constructor(
    private readonly graph: Graph,
    private readonly live: NodeSet,
  ) {
    this.locals = new Locals(graph.nodeCount, live.nodes);
  }

  write(strides: Strides): Uint8Array {
    const { code, graph, locals } = this;
    code.get(Local.count).byte(Op.eqz).begin(Op.if).integer(0).byte(Op.return).byte(Op.end);
    code.byte(Op.globalGet).unsigned(0).set(Local.scratch);
    graph.prologue.filter(this.isLive).forEach(this.writeNode);
    this.pinInvariants();

    locals.enterLoop();
    code.begin(Op.loop).integer(LOOP_BUDGET).set(Local.budget);
    schedule(graph.body.filter(this.isLive), graph.nodeCount).forEach(this.writeNode);
    for (const [base, stride] of strides) code.get(Local[base]).integer(stride).byte(Op.add).set(Local[base]);
    this.countDown(Local.count).byte(Op.brIf).unsigned(0).byte(Op.end).integer(0).byte(Op.end);

    if (locals.count > MAX_VECTOR_LOCALS || code.view().length > MAX_CODE_BYTES) throw tooLarge(graph.at);
    const declarations = new Bytes().unsigned(2).unsigned(2).byte(ValueType.i32);
    return declarations.unsigned(locals.count).byte(ValueType.v128).bytes(code.view()).view();
  }

  private readonly isLive = (node: Node): boolean =>
    this.live.has('opening' in node.instruction ? node.instruction.opening : node);

  private readonly push = (node: Node): Bytes => {
    const local = this.locals.of(node);
    const bits = node.constant;
    return local || bits === undefined ? this.code.get(local) : this.code.vectorConstant([bits, bits, bits, bits]);
  };

  /**
   * V8 moves arithmetic down to where it is used, and builds a constant anew each time. It cannot move a load, so a
   * value that has been through memory is made once, and then waits in a register or on the stack.
   */
  private pinInvariants(): void {
    const used = new NodeSet(this.graph.nodeCount);
    const useIfInvariant = (arg: Node) => arg.isInvariant && used.add(arg);
    this.live.nodes.forEach((node) => node.isInvariant || node.args.forEach(useIfInvariant));
    let constants = 0;
    for (const node of used.nodes) {
      if (node.instruction.kind === 'splat' || node.constant === 0 || node.constant === -1) continue;
      if (node.constant !== undefined && ++constants > MAX_PINNED_CONSTANTS) continue;
      this.code.get(Local.scratch);
      this.push(node).vector(VectorOp.store).at(PIN_OFFSET);
      this.code.get(Local.scratch).vector(VectorOp.load).at(PIN_OFFSET);
      this.code.set(this.locals.of(node) || this.locals.define(node));
    }
  }

  private readonly writeNode = (node: Node): void => {
    const { code, locals } = this;
    const { instruction, args } = node;
    if (CONTROL_FLOW.has(instruction.kind)) return this.writeControl(node);
    const hasResult = writeInstruction(code, node, this.push);
    for (let i = 0; i < args.length; i++) locals.release(args[i]);
    if (hasResult) code.set(locals.define(node));
  };

  private writeControl(node: Node): void {
    const { code, locals } = this;
    const { instruction } = node;
    if (instruction.kind === 'if') {
      this.enterPhis(node);
      this.testLanes(node).begin(Op.if);
    } else if (instruction.kind === 'loop') {
      this.enterPhis(node);
      locals.enterLoop();
      code.begin(Op.block).begin(Op.loop);
    } else if (instruction.kind === 'exit') {
      this.testLanes(instruction.opening).byte(Op.eqz).byte(Op.brIf).unsigned(1);
    } else if (instruction.kind === 'end') {
      this.writeEnd(instruction.opening);
    }
  }

  private testLanes({ args: [mask] }: Node): Bytes {
    this.locals.release(mask);
    return this.push(mask).vector(VectorOp.anyTrue);
  }

  private phisOf({ instruction }: Node): Node[] {
    return 'phis' in instruction ? instruction.phis.filter((phi) => this.live.has(phi)) : [];
  }

  private enterPhis(opening: Node): void {
    for (const phi of this.phisOf(opening)) {
      this.push(phi.args[0]).set(this.locals.define(phi));
      this.locals.release(phi.args[0]);
    }
  }

  private writeEnd(opening: Node): void {
    const { code, locals } = this;
    const phis = this.phisOf(opening);
    // All are read before any is written, since one may take another's value.
    for (const phi of phis) this.push(phi.args[1]);
    for (const phi of phis.reverse()) {
      code.set(locals.of(phi));
      locals.release(phi.args[1]);
      locals.release(phi);
    }
    if (opening.instruction.kind === 'loop') {
      this.countDown(Local.budget).byte(Op.brIf).unsigned(0).integer(1).byte(Op.return).byte(Op.end);
      locals.leaveLoop();
    }
    code.byte(Op.end);
  }

  private countDown(local: number): Bytes {
    return this.code.get(local).integer(1).byte(Op.sub).byte(Op.localTee).unsigned(local);
  }
}

/** Leaves out what is not in `live`. */
export const writeFunction = (graph: Graph, live: NodeSet, strides: Strides): Uint8Array =>
  new FunctionWriter(graph, live).write(strides);

export const writeEmptyFunction = (): Uint8Array => new Bytes().unsigned(0).integer(0).byte(Op.end).view();
