// The reverse of if-conversion: a costly side of a select is skipped when no lane takes it. Neighbouring pixels mostly
// take the same side, and with a uniform condition they all do.
import type { Graph } from '../ir/graph.js';
import { type Node, isOperation } from '../ir/node.js';
import { type Demand, sinkIntoBranches } from './sinking.js';

const LEAST_COST = { invariant: 8, varying: 32 };

function demandOf(user: Node, operand: number): Demand | undefined {
  const { instruction, args } = user;
  if (instruction.kind === 'select')
    return operand < 2 ? { value: args[2], test: operand ? 'clear' : 'set' } : undefined;
  const other = args[1 - operand];
  if (other?.type !== 'mask' || args[operand].type === 'mask') return undefined;
  if (isOperation(user, 'v128.and')) return { value: other, test: 'set' };
  return isOperation(user, 'v128.andnot') && operand === 0 ? { value: other, test: 'clear' } : undefined;
}

export function turnSelectsIntoBranches(graph: Graph): void {
  const leastCost = ({ value }: Demand): number => (value.isInvariant ? LEAST_COST.invariant : LEAST_COST.varying);
  sinkIntoBranches(graph, { demandOf, leastCost });
}
