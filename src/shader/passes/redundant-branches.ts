// A branch inside another with the same condition is always taken, so its code can join the outer one.
import type { Graph } from '../ir/graph.js';
import { type Node, phisOf } from '../ir/node.js';

function repeatsCondition({ args: [condition], region }: Node): boolean {
  for (; region; region = region.region)
    if (region.instruction.kind === 'if' && region.args[0] === condition) return true;
  return false;
}

export function removeRedundantBranches(graph: Graph): void {
  const removed = new Set(graph.body.filter((node) => node.instruction.kind === 'if' && repeatsCondition(node)));
  if (removed.size === 0) return;
  const phis = new Set([...removed].flatMap(phisOf));
  const current = (value: Node): Node => (phis.has(value) ? current(value.args[1]) : value);
  graph.body = graph.body.filter(
    (node) => !removed.has(node.instruction.kind === 'end' ? node.instruction.opening : node),
  );
  for (const node of [...graph.body, ...graph.body.flatMap(phisOf)]) {
    node.args = node.args.map(current);
    while (node.region && removed.has(node.region)) node.region = node.region.region;
  }
}
