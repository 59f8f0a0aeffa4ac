// An index that is the same in all lanes, such as a loop's counter, needs one load or store instead of four.
import type { Graph } from '../ir/graph.js';
import { isOperation } from '../ir/node.js';
import { eliminateDeadCode } from './dead-code.js';
import { findUniformValues } from './uniformity.js';

export function simplifyUniformAddresses(graph: Graph): void {
  const uniform = findUniformValues(graph.body, graph.nodeCount);
  for (const node of graph.body) {
    const { instruction, args } = node;
    if (instruction.kind !== 'gather' && instruction.kind !== 'scatter') continue;
    if (instruction.kind === 'gather' && uniform.has(node)) node.instruction = { ...instruction, kind: 'splat' };
    if (instruction.base !== 'arrays' || !isOperation(args[0], 'i32x4.add')) continue;
    // An array has a vector for each component, and each lane adds its own place in that.
    const [first] = args[0].args.filter((arg) => arg.instruction.kind !== 'laneOffsets');
    if (!first.isInvariant && !uniform.has(first)) continue;
    node.instruction = { ...instruction, kind: instruction.kind === 'gather' ? 'load' : 'store' };
    node.args = [first, ...args.slice(1)];
  }
  eliminateDeadCode(graph);
}
