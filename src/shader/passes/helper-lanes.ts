// Helper lanes only serve derivatives. So they keep a loop running only if a derivative depends on that loop.
import type { Builder } from '../ir/builder.js';

/**
 * `functions` has callees before their callers. Returns whether quads may run in lockstep: not if a derivative could
 * show it.
 */
export function dropHelperLanes(functions: readonly Builder[]): boolean {
  let allowsLockstep = true;
  for (const graph of [...functions].reverse()) {
    if (functions.length === 1 && graph.loops.length + graph.unmasked.length === 0) break;
    const forDerivatives = graph.reachableFrom(graph.derivatives);
    for (const { opening, coveredLanes } of graph.loops)
      if (!forDerivatives.has(opening)) opening.args = [coveredLanes];
    if (graph.unmasked.some((node) => forDerivatives.has(node))) allowsLockstep = false;
    const callees = forDerivatives.nodes.flatMap(({ instruction }) =>
      instruction.kind === 'call' ? instruction.callee : [],
    );
    for (const callee of new Set(callees))
      for (const root of functions[callee].roots) functions[callee].derivatives.push(root);
  }
  return allowsLockstep;
}
