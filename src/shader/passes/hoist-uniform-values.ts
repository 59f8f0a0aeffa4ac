// Takes uniform values out of a segment's loop over quads, so that a batch computes them once. An n-body shader, whose
// pixels all read the same texel in each iteration, does much of its work on such values.
import type { Node, NodeSet } from '../ir/node.js';
import type { Segment } from './segments.js';

const accessesSlot = ({ instruction }: Node, kind: 'load' | 'store', base: 'spills' | 'batch'): boolean =>
  instruction.kind === kind && instruction.base === base;

/** `uniform` was found before the function was split, and so knows nothing of reloads. */
export function hoistUniformValues(segment: Segment, uniform: NodeSet): void {
  const hoisted = new Set<Node>();
  const isAvailable = (value: Node): boolean =>
    value.isInvariant || hoisted.has(value) || accessesSlot(value, 'load', 'spills');
  for (const node of segment.nodes) {
    const isFormula = uniform.has(node) && node.isPure && (node.dependencies ?? []).every((each) => each.isInvariant);
    const isShared = accessesSlot(node, 'load', 'batch') || accessesSlot(node, 'store', 'batch');
    if (!(isFormula || isShared) || !node.args.every(isAvailable)) continue;
    // What a uniform value is made of is uniform too, so any one quad's slot will do for a reload.
    for (const arg of node.args) if (!arg.isInvariant) hoisted.add(arg);
    hoisted.add(node);
  }
  segment.hoisted = [...hoisted];
  segment.nodes = segment.nodes.filter((node) => !hoisted.has(node));
}
