// Writes the loops that take a group of records through a stage's sweeps. The records that are in a branch or a loop
// which spans sweeps are its members: a bit for each, in one local for each depth.
import { LOOP_BUDGET } from '../../../device/generated/layout.js';
import { type Bytes, LongOp, Op } from '../bytes.js';
import { Local } from '../locals.js';
import { LOOK_UP } from '../module.js';
import type { Grouping } from './scratch.js';
import type { Sweep } from './split.js';

/** How far each address that a stage is given moves from one record to the next. */
export type Strides = Readonly<Partial<Record<keyof typeof FIRSTS, number>>>;

const FIRSTS = { record: Local.firstRecord, positions: Local.firstPositions, varyings: Local.firstVaryings };

/** Once one has less budget left, the members of loops go one by one: an endless loop is caught by using up only one. */
const BUDGET_TOGETHER = LOOP_BUDGET - LOOP_BUDGET / 256;

/** How many locals the members take. */
export function countDepths(sweeps: readonly Sweep[]): number {
  let [depth, deepest] = [0, 0];
  for (const { gates, boundary } of sweeps) {
    depth += gates + (boundary?.instruction.kind === 'loop' ? 2 : 0);
    deepest = Math.max(deepest, depth);
    if (boundary?.instruction.kind === 'end') depth -= boundary.instruction.opening.instruction.kind === 'loop' ? 3 : 1;
  }
  return deepest + 1;
}

export class GroupWriter {
  /** The local with the members of the innermost open region. */
  private members: number = Local.members;
  private readonly moving: [base: keyof typeof FIRSTS, stride: number][];

  constructor(
    private readonly code: Bytes,
    private readonly grouping: Grouping,
    strides: Strides,
  ) {
    this.moving = Object.entries(strides) as typeof this.moving;
  }

  startGroup(): void {
    const { code } = this;
    const { groupSize } = this.grouping;
    code.begin(Op.loop).integer(LOOP_BUDGET).set(Local.leastBudget).long(-1).integer(64);
    code.integer(groupSize).get(Local.count).get(Local.count).integer(groupSize).bytes([Op.greater, Op.select, Op.sub]);
    code.bytes([LongOp.extend, LongOp.shiftRight]).set(Local.members);
  }

  endGroup(): void {
    const { code } = this;
    const { groupSize } = this.grouping;
    for (const [base, stride] of this.moving)
      code
        .get(FIRSTS[base])
        .integer(stride * groupSize)
        .byte(Op.add)
        .set(FIRSTS[base]);
    code.get(Local.count).integer(groupSize).byte(Op.sub).tee(Local.count).integer(0).byte(Op.greater);
    code.bytes([Op.brIf, 0, Op.end]);
  }

  /** What follows is for one member, up to `endSweep`. */
  startSweep({ gates }: Sweep): void {
    const { code, members } = this;
    for (let gate = 1; gate <= gates; gate++) code.long(0).set(members + gate);
    code.get(members).set(Local.waiting).begin(Op.loop);
    code.get(Local.waiting).bytes([LongOp.lowestBit, LongOp.wrap]).set(Local.member);
    for (const [base, stride] of this.moving) this.moveToMember(code.get(FIRSTS[base]), stride).set(Local[base]);
    for (const base of ['arrays', 'carried'] as const) {
      const { offset, stride } = this.grouping[base];
      this.moveToMember(code.get(Local.scratch).integer(offset).byte(Op.add), stride).set(Local[base]);
    }
    code.begin(Op.block);
  }

  /** Takes from the stack whether the member goes on. */
  passGate(): void {
    const members = ++this.members;
    this.code.bytes([Op.eqz, Op.brIf, 0]).get(members).long(1).get(Local.member);
    this.code.bytes([LongOp.extend, LongOp.shiftLeft, LongOp.or]).set(members);
  }

  /** What follows is skipped, up to the end of each gate's region, if no member has passed that gate. */
  endSweep({ gates }: Sweep): void {
    const { code, members } = this;
    code.byte(Op.end).get(Local.waiting).get(Local.waiting).long(1).bytes([LongOp.sub, LongOp.and]).tee(Local.waiting);
    code.long(0).bytes([LongOp.differs, Op.brIf, 0, Op.end]);
    for (let gate = gates - 1; gate >= 0; gate--)
      code
        .get(members - gate)
        .long(0)
        .byte(LongOp.differs)
        .begin(Op.if);
  }

  /** Takes the texture from the stack. */
  lookUp({ instruction, request }: Sweep['lookUps'][number]): void {
    const { code } = this;
    code
      .get(Local.scratch)
      .integer(this.grouping.carried.offset + request.offset)
      .byte(Op.add)
      .get(this.members);
    for (const setting of instruction.settings) code.integer(setting);
    code.bytes([Op.call, LOOK_UP]);
  }

  /** A loop has three sets of members: those not done yet, those that take this turn, and those that pass its exit. */
  startLoop(): void {
    const { code } = this;
    const unfinished = this.members + 1;
    code.get(this.members).set(unfinished).begin(Op.loop);
    code.get(unfinished).long(0).get(unfinished).bytes([LongOp.sub, LongOp.and]).get(unfinished);
    code.integer(BUDGET_TOGETHER).get(Local.leastBudget);
    code.bytes([Op.greater, Op.select]).set((this.members += 2));
  }

  /** For a member that has just paid for a turn. */
  noteBudget(): void {
    const { budget, leastBudget } = Local;
    this.code.get(budget).get(leastBudget).get(leastBudget).get(budget).bytes([Op.greater, Op.select]).set(leastBudget);
  }

  endLoop(): void {
    const { code } = this;
    this.endRegion();
    const [unfinished, running, passed] = [this.members - 1, this.members, this.members + 1];
    code.get(unfinished).get(running).byte(LongOp.xor).get(passed).byte(LongOp.or).tee(unfinished);
    code.long(0).bytes([LongOp.differs, Op.brIf, 0, Op.end]);
    this.members -= 2;
  }

  endRegion(): void {
    this.code.byte(Op.end);
    this.members--;
  }

  private moveToMember(code: Bytes, stride: number): Bytes {
    return stride ? code.get(Local.member).integer(stride).bytes([Op.mul, Op.add]) : code;
  }
}
