// Uniformity analysis: finds the values that are the same in all lanes of all quads that run together, such as a loop's
// counter and what is made of it.
import { type Node, NodeSet, phisOf, sourceOf } from '../ir/node.js';

/** Each round finds at least one more phi that varies. A long chain of them is not worth following. */
const MAX_ROUNDS = 8;

/** Assumes that the loops' phis are uniform, but for those in `varying`, to which it adds any that it finds are not. */
function propagate(body: readonly Node[], nodeCount: number, given: readonly Node[], varying: Set<Node>): NodeSet {
  const uniform = new NodeSet(nodeCount);
  given.forEach(uniform.add);
  /** Quads may leave a loop at different times, and then have different values. */
  const diverged = new NodeSet(nodeCount);
  const isUniform = (value: Node): boolean =>
    value.isInvariant || (uniform.has(sourceOf(value)) && !diverged.has(sourceOf(value)));
  const firstsInLoops: number[] = [];
  for (const node of body) {
    const { instruction, args } = node;
    if (instruction.kind === 'loop') {
      firstsInLoops.push(uniform.nodes.length);
      for (const phi of instruction.phis) if (!varying.has(phi) && isUniform(phi.args[0])) uniform.add(phi);
    } else if (instruction.kind === 'end') {
      const { opening } = instruction;
      if (opening.instruction.kind === 'if') {
        for (const phi of phisOf(opening)) if ([...opening.args, ...phi.args].every(isUniform)) uniform.add(phi);
        continue;
      }
      for (const phi of phisOf(opening)) if (uniform.has(phi) && !isUniform(phi.args[1])) varying.add(phi);
      const first = firstsInLoops.pop();
      if (!isUniform(opening.args[0])) uniform.nodes.slice(first).forEach(diverged.add);
    } else if (
      instruction.kind === 'load' ? instruction.base === 'scratch' : node.isPure || instruction.kind === 'lookUp'
    ) {
      if (instruction.kind !== 'laneOffsets' && args.every(isUniform)) uniform.add(node);
    }
  }
  return uniform;
}

/**
 * Invariant values are left out, and a look-up stands for its results. A value from a loop counts as uniform inside it,
 * but perhaps not after it. The `given` values are known to be uniform.
 */
export function findUniformValues(body: readonly Node[], nodeCount: number, given: readonly Node[] = []): NodeSet {
  const varying = new Set<Node>();
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const known = varying.size;
    const uniform = propagate(body, nodeCount, given, varying);
    if (varying.size === known) return uniform;
  }
  return propagate(body, nodeCount, given, new Set(body.flatMap(phisOf)));
}
