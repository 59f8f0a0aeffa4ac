// Skips a costly factor where the other one is zero: a surface that faces away from a light, or the empty part of a
// volume. Only factors that have been clamped at zero are tried, since those often are. Such a product is then zero even
// if the costly factor is infinite or NaN, as it may be on a GPU. That shows in the bits, so this pass is not optional.
import type { Graph } from '../ir/graph.js';
import { type Node, isOperation } from '../ir/node.js';
import { OPERATIONS } from '../ir/operations.js';
import { type Demand, sinkIntoBranches } from './sinking.js';

const LEAST_COST = 128;

/** By each node's id, where it is not known to be zero. */
function findZeros({ body, nodeCount }: Graph): (Demand | undefined)[] {
  const zeros = new Array<Demand | undefined>(nodeCount);
  for (const node of body) {
    const { instruction, args, id } = node;
    if (instruction.kind !== 'operation') continue;
    if (instruction.name === 'f32x4.mul') zeros[id] = zeros[args[0].id] ?? zeros[args[1].id];
    else if (instruction.name === 'f32x4.pmax' && args[0].constant === 0) zeros[id] = { value: node, test: 'nonzero' };
    else if (instruction.name === 'f32x4.pmin' && (args[0].constant ?? 0) > 0) zeros[id] = zeros[args[1].id];
  }
  return zeros;
}

/** Whether a mask, or one of the two of which it is the intersection, compares the value. */
const tests = (mask: Node, value: Node): boolean =>
  (isOperation(mask, 'v128.and') ? mask.args : [mask]).some(({ args }) => args.includes(value));

export function skipZeroProducts(graph: Graph): void {
  const zeros = findZeros(graph);
  const products = sinkIntoBranches(graph, {
    demandOf(user, operand) {
      const demand = isOperation(user, 'f32x4.mul') ? zeros[user.args[1 - operand].id] : undefined;
      // The shader may have a test of its own.
      return demand && user.region && tests(user.region.args[0], demand.value) ? undefined : demand;
    },
    leastCost: () => LEAST_COST,
  });
  if (products.size === 0) return;
  // A lane must get the same whether or not another lane has made the branch run.
  graph.body = graph.body.flatMap((node: Node) => {
    const unmasked = (products.get(node) ?? []).map((mask) => {
      const copy = Object.assign(graph.create(node.instruction, node.args), { isPure: true, region: node.region });
      Object.assign(node, { instruction: OPERATIONS['v128.and'], args: [copy, mask] });
      return copy;
    });
    return [...unmasked, node];
  });
}
