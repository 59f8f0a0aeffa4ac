// Estimates work: to decide what is worth skipping, and for the back end to charge to the loop budget.
import type { Node } from '../ir/node.js';

/** Costs are in simple instructions, and `LOOP_BUDGET` in units of so many. */
const UNIT = 4;
/** The test, the jump and the charge itself. */
const ITERATION_COST = 16;
const SLOW_OPERATION_COST = 6;
const LANE_BY_LANE_COST = 16;
/** That of one quad on its own, with a few taps. */
const LOOK_UP_COST = 384;
/** A branch that costs more is charged on its own, so that it is free when it is skipped. */
const CHEAP_BRANCH_COST = 256;

export function costOf({ instruction }: Node): number {
  const { kind } = instruction;
  if (kind === 'lookUp') return LOOK_UP_COST;
  if (kind === 'scalarized' || kind === 'gather' || kind === 'scatter') return LANE_BY_LANE_COST;
  if (kind === 'clear') return instruction.bytes / 16;
  if (kind === 'table') return instruction.words.length;
  return kind === 'operation' && instruction.isSlow ? SLOW_OPERATION_COST : 1;
}

/** Roughly, in cycles. */
export function latencyOf({ instruction }: Node): number {
  if (instruction.kind !== 'operation') return instruction.kind === 'select' ? 2 : 3;
  return instruction.isSlow ? 13 : instruction.operands === 'float' ? 3 : 1;
}

export const totalCost = (nodes: readonly Node[]): number => nodes.reduce((sum, node) => sum + costOf(node), 0);

export interface Charges {
  /** For one iteration of each loop, and for each costly branch inside a loop, by the opening of its region. */
  byRegion: ReadonlyMap<Node, number>;
  /** The cost of what is outside all loops, which a caller pays for. */
  rest: number;
}

export function estimateCharges(body: readonly Node[], callees: readonly Charges[]): Charges {
  const charged = new Map<Node, number>();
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
        charged.set(instruction.opening, Math.ceil(cost / UNIT));
      else costs[costs.length - 1] += cost;
      if (isLoop) openLoops--;
    } else {
      costs[costs.length - 1] += instruction.kind === 'call' ? callees[instruction.callee].rest : costOf(node);
    }
  }
  return { byRegion: charged, rest: costs[0] };
}
