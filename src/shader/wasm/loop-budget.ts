// Charges loops for their work, so that an endless one ends. Work is counted and not timed, so a shader that draws on
// one machine draws on all.
import { LOOP_BUDGET } from '../../device/generated/layout.js';
import { BUDGET_OFFSET } from '../passes/spill-slots.js';
import { type Bytes, Op } from './bytes.js';
import { Local } from './locals.js';
import { Global } from './module.js';

const FULL_BUDGET = LOOP_BUDGET - 1;
/** Each time that so many units have been spent, the stage shows that it is alive and looks whether it should stop. */
const CHECKPOINT = 1 << 19;

export function fillBudget(code: Bytes): void {
  code.get(Local.spills).integer(FULL_BUDGET).byte(Op.store).at(BUDGET_OFFSET);
}

/** Leaves the remainder in `Local.budget`. The stage returns 1 once that is below zero, or the frame is halted. */
export function charge(code: Bytes, cost: number): void {
  code.get(Local.spills).get(Local.spills).byte(Op.load).at(BUDGET_OFFSET).integer(cost).byte(Op.sub);
  code.tee(Local.budget).byte(Op.store).at(BUDGET_OFFSET);
  // Whether the charge has crossed a multiple of the checkpoint.
  const [lowBits, threshold] = [CHECKPOINT - 1, CHECKPOINT - 1 - cost];
  code.get(Local.budget).integer(lowBits).byte(Op.and).integer(threshold).byte(Op.greater).begin(Op.if);
  code.global(Global.pulse).get(Local.budget).byte(Op.store).at(0);
  code.integer(0).get(Local.budget).byte(Op.greater).global(Global.halt).bytes([Op.atomic, Op.atomicLoadByte]).at(0);
  code.byte(Op.or).begin(Op.if).integer(1).bytes([Op.return, Op.end, Op.end]);
}
