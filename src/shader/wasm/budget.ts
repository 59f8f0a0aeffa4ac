// Loops are charged for their work, so that an endless one ends. Work is counted and not timed, so a shader that draws
// on one machine draws on all.
import { LOOP_BUDGET } from '../../device/generated/layout.js';
import { BUDGET_OFFSET } from '../passes/spill-slots.js';
import { type Bytes, Op } from './bytes.js';
import { Local } from './locals.js';
import { Global } from './module.js';

const FULL_BUDGET = LOOP_BUDGET - 1;
/** Each time that so many units have been spent, the stage signals that it is alive and checks for a halt. */
const CHECKPOINT = 1 << 19;

function storeBudgets(code: Bytes, width: number): void {
  for (let quad = 0; quad < width; quad++)
    code
      .get(Local.spills + quad)
      .get(Local.budget)
      .byte(Op.store)
      .at(BUDGET_OFFSET);
}

export function fillBudget(code: Bytes, width: number): void {
  storeBudgets(code.integer(FULL_BUDGET).set(Local.budget), width);
}

/**
 * Leaves the remainder in `Local.budget`. The stage returns 1 once that is below zero, or the frame is halted. Quads in
 * lockstep do the same work, so each gets what the one with the least has left.
 */
export function charge(code: Bytes, cost: number, width: number): void {
  const { budget, other } = Local;
  for (let quad = 0; quad < width; quad++) {
    code
      .get(Local.spills + quad)
      .byte(Op.load)
      .at(BUDGET_OFFSET);
    if (quad > 0) code.tee(other).get(budget).get(budget).get(other).bytes([Op.greater, Op.select]);
    code.set(budget);
  }
  storeBudgets(code.get(budget).integer(cost).byte(Op.sub).set(budget), width);
  // Whether the charge has crossed a multiple of the checkpoint.
  const [lowBits, threshold] = [CHECKPOINT - 1, CHECKPOINT - 1 - cost];
  code.get(budget).integer(lowBits).byte(Op.and).integer(threshold).byte(Op.greater).begin(Op.if);
  code.global(Global.heartbeat).get(budget).byte(Op.store).at(0);
  code.integer(0).get(budget).byte(Op.greater).global(Global.halt).bytes([Op.atomic, Op.atomicLoadByte]).at(0);
  code.byte(Op.or).begin(Op.if).integer(1).bytes([Op.return, Op.end, Op.end]);
}
