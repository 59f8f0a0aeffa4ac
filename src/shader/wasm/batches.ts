// Writes the loops that take a batch of quads through a function's segments. A branch or a loop that spans segments keeps
// a mask of its active quads, a bit for each, in one i64 local for each level of nesting.
import { BATCH_QUADS, LOOP_BUDGET } from '../../device/generated/layout.js';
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
  private hasGuard = false;
  private readonly strides: [base: keyof typeof FIRSTS, stride: number][];

  constructor(
    private readonly code: Bytes,
    private readonly scratch: ScratchLayout,
    private readonly width: number,
    strides: Strides,
  ) {
    this.strides = Object.entries(strides) as typeof this.strides;
  }

  /** Takes as many of the `members` as the scratch memory has room for. */
  startBatch(): void {
    const { code } = this;
    code.get(Local.scratch).plus(this.scratch.spills.offset).set(Local.batch);
    code.begin(Op.loop).integer(LOOP_BUDGET).set(Local.leastBudget).get(Local.members);
    code
      .long(-1)
      .long(BATCH_QUADS - this.scratch.batchSize)
      .bytes([LongOp.shiftRight, LongOp.and])
      .set(Local.active);
  }

  endBatch(): void {
    const { code } = this;
    const { batchSize } = this.scratch;
    if (batchSize < BATCH_QUADS) {
      for (const [base, stride] of this.strides)
        code
          .get(FIRSTS[base])
          .plus(stride * batchSize)
          .set(FIRSTS[base]);
      code.get(Local.members).long(batchSize).byte(LongOp.shiftRight).tee(Local.members);
      code.long(0).bytes([LongOp.differs, Op.brIf, 0]);
    }
    code.byte(Op.end);
  }

  /** What follows reads the spill slots of the first active quad. */
  startHoisted(): void {
    const { code } = this;
    code.get(this.active).bytes([LongOp.lowestBit, LongOp.wrap]).set(Local.quad);
    this.offsetToQuad(code.get(Local.batch), 0, this.scratch.spills.stride).set(Local.spills);
  }

  /** What follows runs for `width` quads at a time, up to `endSegment`. The last quad also fills any places that are left. */
  startSegment({ guards }: Segment): void {
    const { code, active, width } = this;
    for (let guard = 1; guard <= guards; guard++) code.long(0).set(active + guard);
    code.get(active).set(Local.pending).begin(Op.loop);
    for (let quad = 0; quad < width; quad++) {
      code.get(Local.pending).bytes([LongOp.lowestBit, LongOp.wrap]);
      if (quad > 0)
        code
          .get(Local.quad + quad - 1)
          .get(Local.pending)
          .long(0)
          .bytes([LongOp.differs, Op.select]);
      code.set(Local.quad + quad);
      code.get(Local.pending).get(Local.pending).long(1).bytes([LongOp.sub, LongOp.and]).set(Local.pending);
      for (const [base, stride] of this.strides)
        this.offsetToQuad(code.get(FIRSTS[base]), quad, stride).set(Local[base] + quad);
      for (const base of ['arrays', 'spills'] as const) {
        const { offset, stride } = this.scratch[base];
        this.offsetToQuad(code.get(Local.scratch).plus(offset), quad, stride).set(Local[base] + quad);
      }
    }
    code.begin(Op.block);
    this.hasGuard = false;
  }

  /** `test` leaves on the stack whether a quad stays active. The rest of the segment runs if any does. */
  passGuard(test: (quad: number) => void): void {
    const { code, width } = this;
    const active = ++this.active;
    for (let quad = 0; quad < width; quad++) {
      test(quad);
      code
        .byte(LongOp.extend)
        .get(Local.quad + quad)
        .bytes([LongOp.extend, LongOp.shiftLeft]);
      if (quad > 0) code.byte(LongOp.or);
    }
    if (this.hasGuard) code.get(active - 1).byte(LongOp.and);
    code.tee(Local.passed).get(active).byte(LongOp.or).set(active);
    code.get(Local.passed).bytes([LongOp.eqz, Op.brIf, 0]);
    this.hasGuard = true;
  }

  /** What follows is skipped, up to the end of each guard's region, if no quad has passed that guard. */
  endSegment({ guards }: Segment): void {
    const { code, active } = this;
    code.byte(Op.end).get(Local.pending).long(0).bytes([LongOp.differs, Op.brIf, 0, Op.end]);
    for (let mask = active - guards + 1; mask <= active; mask++)
      code.get(mask).long(0).byte(LongOp.differs).begin(Op.if);
  }

  /** Takes the texture from the stack. */
  lookUp({ instruction, request, uvOffset }: Segment['lookUps'][number]): void {
    const { code } = this;
    code.get(Local.batch).plus(request.offset);
    if (uvOffset === undefined) code.integer(0);
    else code.get(Local.firstRecord).plus(uvOffset);
    if (request.base === 'batch') code.long(1);
    else code.get(this.active);
    for (const setting of instruction.settings) code.integer(setting);
    code.bytes([Op.call, LOOK_UP]);
  }

  /** Runs another of the module's functions for the active quads. If that fails, so does this one. */
  call(index: number): void {
    const { code } = this;
    code.get(Local.uniforms).get(this.active).integer(0).integer(0).integer(0).integer(0).byte(Op.call).unsigned(index);
    code.begin(Op.if).integer(1).bytes([Op.return, Op.end]);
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

  private offsetToQuad(code: Bytes, quad: number, stride: number): Bytes {
    return stride
      ? code
          .get(Local.quad + quad)
          .integer(stride)
          .bytes([Op.mul, Op.add])
      : code;
  }
}
