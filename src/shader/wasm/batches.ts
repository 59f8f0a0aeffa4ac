// Writes the loops that take a batch of quads through a stage's segments. A branch or a loop that spans segments keeps
// a mask of its active quads, a bit for each, in one i64 local for each level of nesting.
import { LOOP_BUDGET } from '../../device/generated/layout.js';
import type { Segment } from '../passes/segments.js';
import type { ScratchLayout } from '../passes/spill-slots.js';
import { type Bytes, LongOp, Op } from './bytes.js';
import { Local } from './locals.js';
import { LOOK_UP } from './module.js';

/** The distance from one quad to the next, for each address that a stage is given. */
export type Strides = Readonly<Partial<Record<keyof typeof FIRSTS, number>>>;

const FIRSTS = { record: Local.firstRecord, positions: Local.firstPositions, varyings: Local.firstVaryings };

/** Once a quad's budget falls below this, loops run one quad at a time, so an endless loop uses up only one budget. */
const MIN_BATCHED_BUDGET = LOOP_BUDGET - LOOP_BUDGET / 256;

/** How many locals the masks of active quads take. */
export function countMasks(segments: readonly Segment[]): number {
  let [depth, deepest] = [0, 0];
  for (const { guards, boundary } of segments) {
    depth += guards + (boundary?.instruction.kind === 'loop' ? 2 : 0);
    deepest = Math.max(deepest, depth);
    if (boundary?.instruction.kind === 'end') depth -= boundary.instruction.opening.instruction.kind === 'loop' ? 3 : 1;
  }
  return deepest + 1;
}

export class BatchWriter {
  /** The local that has the innermost open region's mask. */
  private active: number = Local.active;
  private readonly strides: [base: keyof typeof FIRSTS, stride: number][];

  constructor(
    private readonly code: Bytes,
    private readonly scratch: ScratchLayout,
    strides: Strides,
  ) {
    this.strides = Object.entries(strides) as typeof this.strides;
  }

  startBatch(): void {
    const { code } = this;
    const { batchSize } = this.scratch;
    code.begin(Op.loop).integer(LOOP_BUDGET).set(Local.leastBudget).long(-1).integer(64);
    code.integer(batchSize).get(Local.count).get(Local.count).integer(batchSize).bytes([Op.greater, Op.select, Op.sub]);
    code.bytes([LongOp.extend, LongOp.shiftRight]).set(Local.active);
  }

  endBatch(): void {
    const { code } = this;
    const { batchSize } = this.scratch;
    for (const [base, stride] of this.strides) {
      code.get(FIRSTS[base]).plus(stride * batchSize);
      code.set(FIRSTS[base]);
    }
    code.get(Local.count).integer(batchSize).byte(Op.sub).tee(Local.count).integer(0).byte(Op.greater);
    code.bytes([Op.brIf, 0, Op.end]);
  }

  /** What follows runs for one quad at a time, up to `endSegment`. */
  startSegment({ guards }: Segment): void {
    const { code, active } = this;
    for (let guard = 1; guard <= guards; guard++) code.long(0).set(active + guard);
    code.get(active).set(Local.pending).begin(Op.loop);
    code.get(Local.pending).bytes([LongOp.lowestBit, LongOp.wrap]).set(Local.quad);
    for (const [base, stride] of this.strides) this.offsetToQuad(code.get(FIRSTS[base]), stride).set(Local[base]);
    for (const base of ['arrays', 'spills'] as const) {
      const { offset, stride } = this.scratch[base];
      this.offsetToQuad(code.get(Local.scratch).plus(offset), stride).set(Local[base]);
    }
    code.begin(Op.block);
  }

  /** Takes from the stack whether the quad stays active. */
  passGuard(): void {
    const active = ++this.active;
    this.code.bytes([Op.eqz, Op.brIf, 0]).get(active).long(1).get(Local.quad);
    this.code.bytes([LongOp.extend, LongOp.shiftLeft, LongOp.or]).set(active);
  }

  /** What follows is skipped, up to the end of each guard's region, if no quad has passed that guard. */
  endSegment({ guards }: Segment): void {
    const { code, active } = this;
    code.byte(Op.end).get(Local.pending).get(Local.pending).long(1).bytes([LongOp.sub, LongOp.and]).tee(Local.pending);
    code.long(0).bytes([LongOp.differs, Op.brIf, 0, Op.end]);
    for (let mask = active - guards + 1; mask <= active; mask++)
      code.get(mask).long(0).byte(LongOp.differs).begin(Op.if);
  }

  /** Takes the texture from the stack. */
  lookUp({ instruction, request }: Segment['lookUps'][number]): void {
    const { code } = this;
    const offset = this.scratch.spills.offset + request.offset;
    code.get(Local.scratch).plus(offset).get(this.active);
    for (const setting of instruction.settings) code.integer(setting);
    code.bytes([Op.call, LOOK_UP]);
  }

  /**
   * A loop has three masks: the quads that are unfinished, those in this iteration, and those that pass its exit test.
   */
  startLoop(): void {
    const { code } = this;
    const unfinished = this.active + 1;
    code.get(this.active).set(unfinished).begin(Op.loop);
    code.get(unfinished).long(0).get(unfinished).bytes([LongOp.sub, LongOp.and]).get(unfinished);
    code.integer(MIN_BATCHED_BUDGET).get(Local.leastBudget);
    code.bytes([Op.greater, Op.select]).set((this.active += 2));
  }

  /** For a quad that has just been charged for an iteration. */
  trackLeastBudget(): void {
    const { budget, leastBudget } = Local;
    this.code.get(budget).get(leastBudget).get(leastBudget).get(budget).bytes([Op.greater, Op.select]).set(leastBudget);
  }

  endLoop(): void {
    const { code } = this;
    this.endRegion();
    const [unfinished, running, passed] = [this.active - 1, this.active, this.active + 1];
    code.get(unfinished).get(running).byte(LongOp.xor).get(passed).byte(LongOp.or).tee(unfinished);
    code.long(0).bytes([LongOp.differs, Op.brIf, 0, Op.end]);
    this.active -= 2;
  }

  endRegion(): void {
    this.code.byte(Op.end);
    this.active--;
  }

  private offsetToQuad(code: Bytes, stride: number): Bytes {
    return stride ? code.get(Local.quad).integer(stride).bytes([Op.mul, Op.add]) : code;
  }
}
