// Writes one stage's function: the prologue, then the segments for each batch of quads.
import { LOOP_BUDGET } from '../../device/generated/layout.js';
import { MATERIALIZE_OFFSET, tooLarge } from '../ir/graph.js';
import { CONTROL_FLOW, type Node, NodeSet, openingOf, phisOf } from '../ir/node.js';
import type { ScheduledStage } from '../passes/index.js';
import type { Segment } from '../passes/segments.js';
import { BUDGET_OFFSET } from '../passes/spill-slots.js';
import { BatchWriter, type Strides, countMasks } from './batches.js';
import { Bytes, Op, ValueType, VectorOp } from './bytes.js';
import { writeInstruction } from './instructions.js';
import { Local, Locals } from './locals.js';
import { Global } from './module.js';

/** Engines refuse more than 50,000 locals, or about 7 MB, in one function. */
const MAX_LOCALS = 49_000;
const MAX_CODE_BYTES = 7_000_000;
const MAX_MATERIALIZED_CONSTANTS = 256;

class FunctionWriter {
  private readonly code = new Bytes();
  private readonly batches: BatchWriter;
  private readonly locals: Locals;
  private readonly maskCount: number;
  /** The invariant values that the segments use. */
  private readonly invariants: NodeSet;

  constructor(
    private readonly stage: ScheduledStage,
    strides: Strides,
  ) {
    const { graph, segments, scratch } = stage;
    this.batches = new BatchWriter(this.code, scratch, strides);
    this.maskCount = countMasks(segments);
    this.locals = new Locals(graph.nodeCount, Local.active + this.maskCount);
    this.invariants = new NodeSet(graph.nodeCount);
  }

  write(): Uint8Array {
    const { code, batches, locals } = this;
    const { graph, prologue, segments, loopCosts } = this.stage;
    for (const { args } of prologue) for (let i = 0; i < args.length; i++) locals.countUse(args[i]);
    for (const { nodes, lookUps } of segments) {
      nodes.forEach(this.countArgumentUses);
      for (const { sampler } of lookUps) this.countUse(sampler);
    }

    code.get(Local.count).byte(Op.eqz).begin(Op.if).integer(0).byte(Op.return).byte(Op.end);
    code.global(Global.scratch).set(Local.scratch);
    prologue.forEach(this.writeNode);
    this.materializeInvariants();
    locals.enterLoop();
    batches.startBatch();
    segments.forEach((segment, index) => this.writeSegment(segment, loopCosts.size > 0 && index === 0));
    batches.endBatch();
    code.integer(0).byte(Op.end);

    if (locals.count + this.maskCount > MAX_LOCALS || code.view().length > MAX_CODE_BYTES) throw tooLarge(graph.at);
    const declarations = new Bytes().unsigned(3);
    declarations.unsigned(Local.pending - Local.scratch).byte(ValueType.i32);
    declarations.unsigned(1 + this.maskCount).byte(ValueType.i64);
    return declarations.unsigned(locals.count).byte(ValueType.v128).bytes(code.view()).view();
  }

  private readonly countUse = (value: Node): void => {
    this.locals.countUse(value);
    if (value.isInvariant) this.invariants.add(value);
  };

  private readonly countArgumentUses = (node: Node): void => {
    node.args.forEach(this.countUse);
    // A phi is written again at the end of its region.
    if (node.instruction.kind === 'end')
      for (const phi of phisOf(node.instruction.opening)) [phi, ...phi.args].forEach(this.countUse);
  };

  private writeSegment(segment: Segment, fillsBudget: boolean): void {
    const { code, batches } = this;
    const { boundary } = segment;
    const endsLoop = boundary?.instruction.kind === 'end' && openingOf(boundary).instruction.kind === 'loop';
    batches.startSegment(segment);
    if (fillsBudget) fillBudget(code);
    segment.nodes.forEach(this.writeNode);
    if (boundary?.instruction.kind === 'end') this.chargeFor(openingOf(boundary));
    if (endsLoop) batches.trackLeastBudget();
    batches.endSegment(segment);

    for (const lookUp of segment.lookUps) {
      this.push(lookUp.sampler).vector(VectorOp.extractLane).byte(0);
      this.locals.release(lookUp.sampler);
      batches.lookUp(lookUp);
    }
    if (endsLoop) batches.endLoop();
    else if (boundary?.instruction.kind === 'loop') batches.startLoop();
    else if (boundary) batches.endRegion();
  }

  private readonly push = (node: Node): Bytes => {
    const local = this.locals.of(node);
    const bits = node.constant;
    return local || bits === undefined ? this.code.get(local) : this.code.vectorConstant([bits, bits, bits, bits]);
  };

  /**
   * V8 moves arithmetic down to where it is used, and builds a constant anew each time. It cannot move a load, so a
   * value that has been through memory is made once, and then waits in a register or on the stack.
   */
  private materializeInvariants(): void {
    let constants = 0;
    for (const node of this.invariants.nodes) {
      if (node.instruction.kind === 'splat' || node.constant === 0 || node.constant === -1) continue;
      if (node.constant !== undefined && ++constants > MAX_MATERIALIZED_CONSTANTS) continue;
      this.code.get(Local.scratch);
      this.push(node).vector(VectorOp.store).at(MATERIALIZE_OFFSET);
      this.code.get(Local.scratch).vector(VectorOp.load).at(MATERIALIZE_OFFSET);
      this.code.set(this.locals.of(node) || this.locals.define(node));
    }
  }

  private readonly writeNode = (node: Node): void => {
    const { code, locals } = this;
    const { instruction, args } = node;
    if (CONTROL_FLOW.has(instruction.kind)) return this.writeControl(node);
    if (instruction.kind === 'guard') {
      this.testLanes(node);
      return this.batches.passGuard();
    }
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

  private enterPhis(opening: Node): void {
    for (const phi of phisOf(opening)) {
      this.push(phi.args[0]).set(this.locals.define(phi));
      this.locals.release(phi.args[0]);
    }
  }

  private writeEnd(opening: Node): void {
    const { code, locals } = this;
    const phis = phisOf(opening);
    // All are read before any is written, since one may take another's value.
    for (const phi of phis) this.push(phi.args[1]);
    for (const phi of [...phis].reverse()) {
      code.set(locals.of(phi));
      locals.release(phi.args[1]);
      locals.release(phi);
    }
    this.chargeFor(opening);
    if (opening.instruction.kind === 'loop') {
      code.bytes([Op.br, 0, Op.end]);
      locals.leaveLoop();
    }
    code.byte(Op.end);
  }

  private chargeFor(opening: Node): void {
    const cost = this.stage.loopCosts.get(opening);
    if (cost) charge(this.code, cost);
  }
}

export const writeFunction = (stage: ScheduledStage, strides: Strides): Uint8Array =>
  new FunctionWriter(stage, strides).write();

export const writeEmptyFunction = (): Uint8Array => new Bytes().unsigned(0).integer(0).byte(Op.end).view();

// Loops are charged for their work, so that an endless one ends. Work is counted and not timed, so a shader that draws
// on one machine draws on all.
const FULL_BUDGET = LOOP_BUDGET - 1;
/** Each time that so many units have been spent, the stage signals that it is alive and checks for a halt. */
const CHECKPOINT = 1 << 19;

function fillBudget(code: Bytes): void {
  code.get(Local.spills).integer(FULL_BUDGET).byte(Op.store).at(BUDGET_OFFSET);
}

/** Leaves the remainder in `Local.budget`. The stage returns 1 once that is below zero, or the frame is halted. */
function charge(code: Bytes, cost: number): void {
  code.get(Local.spills).get(Local.spills).byte(Op.load).at(BUDGET_OFFSET).integer(cost).byte(Op.sub);
  code.tee(Local.budget).byte(Op.store).at(BUDGET_OFFSET);
  // Whether the charge has crossed a multiple of the checkpoint.
  const [lowBits, threshold] = [CHECKPOINT - 1, CHECKPOINT - 1 - cost];
  code.get(Local.budget).integer(lowBits).byte(Op.and).integer(threshold).byte(Op.greater).begin(Op.if);
  code.global(Global.heartbeat).get(Local.budget).byte(Op.store).at(0);
  code.integer(0).get(Local.budget).byte(Op.greater).global(Global.halt).bytes([Op.atomic, Op.atomicLoadByte]).at(0);
  code.byte(Op.or).begin(Op.if).integer(1).bytes([Op.return, Op.end, Op.end]);
}
