// Writes one stage's function: the invariant values, then the sweeps for each group of records.
import { BATCH_QUADS } from '../../device/generated/layout.js';
import { Bytes, Op, ValueType, VectorOp } from './bytes.js';
import { cutAtLookUps } from './sweeps/cuts.js';
import { type Graph, PIN_OFFSET, tooLarge } from './graph.js';
import { GroupWriter, type Strides, countDepths } from './sweeps/groups.js';
import { writeInstruction } from './instructions.js';
import { Local, Locals } from './locals.js';
import { fillBudget, pay, priceRegions } from './loop-budget.js';
import { Global } from './module.js';
import { CONTROL_FLOW, type Node, openingOf, phisOf } from './node.js';
import { NodeSet } from './node-set.js';
import { schedule } from './schedule.js';
import { planGroups } from './sweeps/scratch.js';
import { type Sweep, splitIntoSweeps } from './sweeps/split.js';

/** Engines refuse more than 50,000 locals, or about 7 MB, in one function. */
const MAX_LOCALS = 49_000;
const MAX_CODE_BYTES = 7_000_000;
const MAX_PINNED_CONSTANTS = 256;

class FunctionWriter {
  private readonly locals: Locals;
  private readonly depths: number;
  /** The invariant values that the sweeps use. */
  private readonly invariants: NodeSet;

  constructor(
    private readonly graph: Graph,
    private readonly code: Bytes,
    private readonly groups: GroupWriter,
    private readonly sweeps: readonly Sweep[],
    private readonly prices: ReadonlyMap<Node, number>,
  ) {
    this.depths = countDepths(sweeps);
    this.locals = new Locals(graph.nodeCount, Local.members + this.depths);
    this.invariants = new NodeSet(graph.nodeCount);
  }

  write(prologue: readonly Node[]): Uint8Array {
    const { code, groups, locals, sweeps } = this;
    for (const { args } of prologue) for (let i = 0; i < args.length; i++) locals.expect(args[i]);
    for (const { nodes, lookUps } of sweeps) {
      nodes.forEach(this.expectArguments);
      for (const { sampler } of lookUps) this.expect(sampler);
    }

    code.get(Local.count).byte(Op.eqz).begin(Op.if).integer(0).byte(Op.return).byte(Op.end);
    code.global(Global.scratch).set(Local.scratch);
    prologue.forEach(this.writeNode);
    this.pinInvariants();
    locals.enterLoop();
    groups.startGroup();
    sweeps.forEach((sweep, index) => this.writeSweep(sweep, this.prices.size > 0 && index === 0));
    groups.endGroup();
    code.integer(0).byte(Op.end);

    if (locals.count + this.depths > MAX_LOCALS || code.view().length > MAX_CODE_BYTES) throw tooLarge(this.graph.at);
    const declarations = new Bytes().unsigned(3);
    declarations.unsigned(Local.waiting - Local.scratch).byte(ValueType.i32);
    declarations.unsigned(1 + this.depths).byte(ValueType.i64);
    return declarations.unsigned(locals.count).byte(ValueType.v128).bytes(code.view()).view();
  }

  private readonly expect = (value: Node): void => {
    this.locals.expect(value);
    if (value.isInvariant) this.invariants.add(value);
  };

  private readonly expectArguments = (node: Node): void => {
    node.args.forEach(this.expect);
    // A phi is written again at the end of its region.
    if (node.instruction.kind === 'end')
      for (const phi of phisOf(node.instruction.opening)) [phi, ...phi.args].forEach(this.expect);
  };

  private writeSweep(sweep: Sweep, fillsBudget: boolean): void {
    const { code, groups } = this;
    const { boundary } = sweep;
    const endsLoop = boundary?.instruction.kind === 'end' && openingOf(boundary).instruction.kind === 'loop';
    groups.startSweep(sweep);
    if (fillsBudget) fillBudget(code);
    sweep.nodes.forEach(this.writeNode);
    if (boundary?.instruction.kind === 'end') this.payFor(openingOf(boundary));
    if (endsLoop) groups.noteBudget();
    groups.endSweep(sweep);

    for (const lookUp of sweep.lookUps) {
      this.push(lookUp.sampler).vector(VectorOp.extractLane).byte(0);
      this.locals.release(lookUp.sampler);
      groups.lookUp(lookUp);
    }
    if (endsLoop) groups.endLoop();
    else if (boundary?.instruction.kind === 'loop') groups.startLoop();
    else if (boundary) groups.endRegion();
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
  private pinInvariants(): void {
    let constants = 0;
    for (const node of this.invariants.nodes) {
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
    if (instruction.kind === 'gate') {
      this.testLanes(node);
      return this.groups.passGate();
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
    this.payFor(opening);
    if (opening.instruction.kind === 'loop') {
      code.bytes([Op.br, 0, Op.end]);
      locals.leaveLoop();
    }
    code.byte(Op.end);
  }

  private payFor(opening: Node): void {
    const price = this.prices.get(opening);
    if (price) pay(this.code, price);
  }
}

/** Leaves out what is not in `live`. */
export function writeFunction(graph: Graph, live: NodeSet, strides: Strides): Uint8Array {
  const isLive = (node: Node): boolean => live.has(openingOf(node));
  const body = graph.body.filter(isLive);
  for (const { instruction } of body) if ('phis' in instruction) instruction.phis = instruction.phis.filter(isLive);
  const prices = priceRegions(body);
  const { sweeps, cells } = splitIntoSweeps(graph, schedule(cutAtLookUps(graph, body), graph.nodeCount));
  // The core is asked for one texture at a time.
  const sharesTextures = sweeps.every(({ lookUps }) => lookUps.every(({ sampler }) => sampler.isInvariant));
  const code = new Bytes();
  const groups = new GroupWriter(code, planGroups(graph, cells, sharesTextures ? BATCH_QUADS : 1), strides);
  return new FunctionWriter(graph, code, groups, sweeps, prices).write(graph.prologue.filter(isLive));
}

export const writeEmptyFunction = (): Uint8Array => new Bytes().unsigned(0).integer(0).byte(Op.end).view();
