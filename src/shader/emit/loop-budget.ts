// Makes loops pay for their work, so that an endless one ends. Work is counted and not timed, so a shader that draws on
// one machine draws on all.
import { LOOP_BUDGET } from '../../device/generated/layout.js';
import { type Bytes, Op } from './bytes.js';
import { Local } from './locals.js';
import { Global } from './module.js';
import type { Node } from './node.js';
import { BUDGET_OFFSET } from './sweeps/cells.js';

/** Costs are in simple instructions, and `LOOP_BUDGET` in units of so many. */
const UNIT = 4;
/** The test, the jump and the payment itself. */
const ITERATION_COST = 16;
const SLOW_OPERATION_COST = 6;
const LANE_BY_LANE_COST = 16;
/** That of one quad on its own, with a few taps. */
const LOOK_UP_COST = 384;
/** A branch that costs more pays for itself, so that it is free when it is skipped. */
const CHEAP_BRANCH_COST = 256;
/** Each time that so many units have been spent, the stage shows that it is alive and looks whether it should stop. */
const CHECKPOINT = 1 << 19;

function costOf({ instruction }: Node): number {
  const { kind } = instruction;
  if (kind === 'lookUp') return LOOK_UP_COST;
  if (kind === 'eachLane' || kind === 'gather' || kind === 'scatter') return LANE_BY_LANE_COST;
  if (kind === 'clear') return instruction.bytes / 16;
  if (kind === 'table') return instruction.words.length;
  return kind === 'operation' && instruction.isSlow ? SLOW_OPERATION_COST : 1;
}

/** What is paid at the end of each loop's iteration, and of each costly branch inside a loop, by the region's opening. */
export function priceRegions(body: readonly Node[]): Map<Node, number> {
  const prices = new Map<Node, number>();
  const costs = [0];
  let openLoops = 0;
  for (const node of body) {
    const { instruction } = node;
    if (instruction.kind === 'if' || instruction.kind === 'loop') {
      costs.push(instruction.kind === 'loop' ? ITERATION_COST : 1);
      if (instruction.kind === 'loop') openLoops++;
    } else if (instruction.kind === 'end') {
      const cost = costs.pop()!;
      const isLoop = instruction.opening.instruction.kind === 'loop';
      if (isLoop || (openLoops > 0 && cost > CHEAP_BRANCH_COST))
        prices.set(instruction.opening, Math.ceil(cost / UNIT));
      else costs[costs.length - 1] += cost;
      if (isLoop) openLoops--;
    } else {
      costs[costs.length - 1] += costOf(node);
    }
  }
  return prices;
}

export function fillBudget(code: Bytes): void {
  code
    .get(Local.carried)
    .integer(LOOP_BUDGET - 1)
    .byte(Op.store)
    .at(BUDGET_OFFSET);
}

/** Leaves what is left in `Local.budget`. The stage returns 1 once that is below zero, or the frame is halted. */
export function pay(code: Bytes, price: number): void {
  code.get(Local.carried).get(Local.carried).byte(Op.load).at(BUDGET_OFFSET).integer(price).byte(Op.sub);
  code.tee(Local.budget).byte(Op.store).at(BUDGET_OFFSET);
  // Whether the payment has passed a multiple of the checkpoint.
  code
    .get(Local.budget)
    .integer(CHECKPOINT - 1)
    .byte(Op.and);
  code
    .integer(CHECKPOINT - 1 - price)
    .byte(Op.greater)
    .begin(Op.if);
  code.global(Global.pulse).get(Local.budget).byte(Op.store).at(0);
  code.integer(0).get(Local.budget).byte(Op.greater).global(Global.halt).bytes([Op.atomic, Op.atomicLoadByte]).at(0);
  code.byte(Op.or).begin(Op.if).integer(1).bytes([Op.return, Op.end, Op.end]);
}
