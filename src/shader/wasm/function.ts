// Writes a stage's functions. Each goes through its segments, for a batch of quads.
import { tooLarge } from '../ir/graph.js';
import { CONTROL_FLOW, type Node, type NodeSet, openingOf, phisOf } from '../ir/node.js';
import type { ScheduledFunction, ScheduledStage } from '../passes/index.js';
import type { Segment } from '../passes/segments.js';
import { findUniformValues } from '../passes/uniformity.js';
import { BatchWriter, type Strides, countMasks } from './batches.js';
import { charge, fillBudget } from './budget.js';
import { Bytes, Op, ValueType, VectorOp } from './bytes.js';
import { writeInstruction } from './instructions.js';
import { Invariants } from './invariants.js';
import { Local, Locals } from './locals.js';
import { Global, type StageWriter } from './module.js';

/** Engines refuse more than 50,000 locals, or about 7 MB, in one function. */
const MAX_LOCALS = 49_000;
const MAX_CODE_BYTES = 7_000_000;
/** More would take a register allocator too long. */
const MAX_LOADED_INVARIANTS = 512;

class FunctionWriter {
  private readonly code = new Bytes();
  private readonly batches: BatchWriter;
  private readonly locals: Locals;
  private readonly maskCount: number;
  /** The values that the quads in lockstep compute only once. */
  private readonly shared: NodeSet | undefined;
  private readonly width: number;

  /** The stage's functions have the module's indices from `firstIndex` on, and its prologue comes after them. */
  constructor(
    private readonly stage: ScheduledStage,
    private readonly scheduled: ScheduledFunction,
    private readonly invariants: Invariants,
    private readonly firstIndex: number,
    strides: Strides,
  ) {
    const { graph, segments } = scheduled;
    this.batches = new BatchWriter(this.code, stage.scratch, stage.width, strides);
    this.width = stage.width;
    this.maskCount = countMasks(segments);
    this.locals = new Locals(graph.nodeCount, Local.active + this.maskCount);
    if (stage.width > 1)
      this.shared = findUniformValues(
        segments.flatMap(({ nodes }) => nodes),
        graph.nodeCount,
        segments.flatMap(({ hoisted }) => hoisted),
      );
  }

  write(): Uint8Array {
    const { code, batches, locals } = this;
    const { functions } = this.stage;
    const { graph, segments } = this.scheduled;
    for (const { hoisted, nodes, lookUps } of segments) {
      hoisted.forEach(this.countArgumentUses);
      nodes.forEach(this.countArgumentUses);
      for (const { sampler } of lookUps) locals.countUse(sampler);
    }

    const isMain = this.scheduled === functions.at(-1);
    const hasLoops = functions.some(({ charges }) => charges.byRegion.size > 0);
    code.global(Global.scratch).set(Local.scratch);
    if (isMain) {
      code.get(Local.isNewDraw).begin(Op.if);
      batches.call(this.firstIndex + functions.length);
      code.byte(Op.end);
    }
    batches.startBatch();
    segments.forEach((segment, index) => this.writeSegment(segment, isMain && hasLoops && index === 0));
    batches.endBatch();
    code.integer(0).byte(Op.end);

    if (locals.count + this.maskCount > MAX_LOCALS || code.view().length > MAX_CODE_BYTES) throw tooLarge(graph.at);
    const declarations = new Bytes().unsigned(3);
    declarations.unsigned(Local.pending - Local.scratch).byte(ValueType.i32);
    declarations.unsigned(Local.active - Local.pending + this.maskCount).byte(ValueType.i64);
    return declarations.unsigned(locals.count).byte(ValueType.v128).bytes(code.view()).view();
  }

  private readonly countArgumentUses = (node: Node): void => {
    const { countUse } = this.locals;
    node.args.forEach(countUse);
    // A phi is written again at the end of its region.
    if (node.instruction.kind === 'end')
      for (const phi of phisOf(node.instruction.opening)) [phi, ...phi.args].forEach(countUse);
  };

  private writeSegment(segment: Segment, fillsBudget: boolean): void {
    const { code, batches } = this;
    const { nodes, boundary, callee } = segment;
    const ending = boundary?.instruction.kind === 'end' ? openingOf(boundary) : undefined;
    const endsLoop = ending?.instruction.kind === 'loop';
    const hoisted = this.writeHoisted(segment);
    if (nodes.length > 0 || fillsBudget || (ending && this.scheduled.charges.byRegion.has(ending))) {
      const invariants = this.loadInvariants(nodes);
      batches.startSegment(segment);
      if (fillsBudget) fillBudget(code, this.width);
      nodes.forEach(this.writeNode);
      if (ending) this.chargeFor(ending);
      if (endsLoop) batches.trackLeastBudget();
      batches.endSegment(segment);
      for (const { id } of invariants) this.locals.undefine(id);
    }
    for (const { id } of hoisted) this.locals.undefine(id);

    for (const lookUp of segment.lookUps) {
      this.push(lookUp.sampler, 0).vector(VectorOp.extractLane).byte(0);
      this.locals.release(lookUp.sampler);
      batches.lookUp(lookUp);
    }
    if (callee !== undefined) batches.call(this.firstIndex + callee);
    if (endsLoop) batches.endLoop();
    else if (boundary?.instruction.kind === 'loop') batches.startLoop();
    else if (boundary) batches.endRegion();
  }

  /** Returns the values that it defines, which keep their locals through the loop over quads. */
  private writeHoisted({ hoisted }: Segment): Node[] {
    const values = hoisted.filter(({ type }) => type !== 'none');
    values.forEach(this.locals.countUse);
    if (hoisted.length > 0) this.batches.startHoisted();
    for (const node of hoisted) this.writeValue(node, 1);
    return values;
  }

  /** Once for the whole batch. Before version 13, V8 would spill each value that is loaded ahead of its use. */
  private loadInvariants(nodes: readonly Node[]): Node[] {
    const { locals } = this;
    const loaded: Node[] = [];
    for (const { args } of nodes) {
      for (const arg of args) {
        if (!arg.isInvariant || locals.widthOf(arg) || arg.constant === 0 || arg.constant === -1) continue;
        if (loaded.length === MAX_LOADED_INVARIANTS) return loaded;
        this.push(arg, 0).set(locals.define(arg, 1));
        locals.countUse(arg);
        loaded.push(arg);
      }
    }
    return loaded;
  }

  private readonly push = (node: Node, quad: number): Bytes => {
    const local = this.locals.of(node, quad);
    return local ? this.code.get(local) : this.invariants.push(this.code, node);
  };

  private widthOf(node: Node): number {
    return this.shared?.has(node) ? 1 : this.width;
  }

  private readonly writeNode = (node: Node): void => {
    const { locals } = this;
    const { instruction, args } = node;
    if (CONTROL_FLOW.has(instruction.kind)) return this.writeControl(node);
    if (instruction.kind === 'guard') {
      this.batches.passGuard((quad) => this.push(args[0], quad).vector(VectorOp.anyTrue));
      return locals.release(args[0]);
    }
    this.writeValue(node, this.widthOf(node));
  };

  private writeValue(node: Node, width: number): void {
    const { code, locals } = this;
    const { args } = node;
    for (let quad = 0; quad < width; quad++) writeInstruction(code, node, quad, this.push);
    for (let i = 0; i < args.length; i++) locals.release(args[i]);
    if (node.type === 'none') return;
    for (let first = locals.define(node, width), quad = width - 1; quad >= 0; quad--) code.set(first + quad);
  }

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
    this.push(mask, 0);
    for (let quad = 1; quad < this.locals.widthOf(mask); quad++) this.push(mask, quad).vector(VectorOp.or);
    this.locals.release(mask);
    return this.code.vector(VectorOp.anyTrue);
  }

  private enterPhis(opening: Node): void {
    for (const phi of phisOf(opening)) {
      const width = this.widthOf(phi);
      const first = this.locals.define(phi, width);
      for (let quad = 0; quad < width; quad++) this.push(phi.args[0], quad).set(first + quad);
      this.locals.release(phi.args[0]);
    }
  }

  private writeEnd(opening: Node): void {
    const { code, locals } = this;
    const phis = phisOf(opening);
    // All are read before any is written, since one may take another's value.
    for (const phi of phis) for (let quad = 0; quad < this.widthOf(phi); quad++) this.push(phi.args[1], quad);
    for (const phi of [...phis].reverse()) {
      for (let quad = this.widthOf(phi) - 1; quad >= 0; quad--) code.set(locals.of(phi, quad));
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
    const cost = this.scheduled.charges.byRegion.get(opening);
    if (cost) charge(this.code, cost, this.width);
  }
}

export const writeStage =
  (stage: ScheduledStage, strides: Strides): StageWriter =>
  (firstIndex) => {
    const { functions, scratch } = stage;
    const invariants = new Invariants(scratch.invariants);
    const codes = functions.map((each) => new FunctionWriter(stage, each, invariants, firstIndex, strides).write());
    return { codes: [...codes, invariants.writePrologue(functions.map(({ graph }) => graph))], main: codes.length - 1 };
  };
