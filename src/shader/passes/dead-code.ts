// Removes what no root reaches.
import type { Graph } from '../ir/graph.js';
import { type Node, type NodeSet, openingOf } from '../ir/node.js';

/** Afterwards, each node's `region` is one that is still there. Returns the live nodes. */
export function eliminateDeadCode(graph: Graph): NodeSet {
  const live = graph.reachableFrom(graph.roots);
  const isLive = (node: Node): boolean => live.has(openingOf(node)) && node.instruction.kind !== 'nop';
  graph.prologue = graph.prologue.filter(isLive);
  graph.body = graph.body.filter(isLive);
  for (const node of graph.body) {
    const { instruction } = node;
    if (node.region?.instruction.kind === 'nop') node.region = enclosingRegion(node.region);
    if ('phis' in instruction) instruction.phis = instruction.phis.filter(isLive);
  }
  return live;
}

function enclosingRegion(region: Node | undefined): Node | undefined {
  while (region?.instruction.kind === 'nop') region = region.region;
  return region;
}
