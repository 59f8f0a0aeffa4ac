// Interleaves chains of instructions that do not depend on each other. A processor looks only so far ahead, and would
// sit idle through one long chain after another, as in a filter that takes sample after sample.
import type { Node } from './node.js';

/** How many instructions one may overtake. */
const WINDOW = 300;
/** Roughly, in cycles. */
const LATENCY = { lookUp: 50, slow: 13, usual: 3 };

function latencyOf({ instruction, needs }: Node): number {
  if (needs?.[0]?.instruction.kind === 'lookUp') return LATENCY.lookUp;
  const isSlow = instruction.kind === 'operation' && /div|sqrt/.test(instruction.operation);
  return isSlow ? LATENCY.slow : LATENCY.usual;
}

const MOVABLE = new Set(['operation', 'select', 'shift', 'eachLane', 'shuffle']);
const BARRIERS = new Set(['if', 'loop', 'exit', 'end']);

/** Each instruction goes where its arguments would first be ready. Those that touch memory keep their order. */
export function schedule(body: readonly Node[], nodeCount: number): Node[] {
  const starts = new Int32Array(nodeCount);
  const ends = new Int32Array(nodeCount);
  let [earliest, latest, lastInOrder] = [0, 0, 0];
  body.forEach((node, at) => {
    const { kind } = node.instruction;
    if (at >= WINDOW) earliest = Math.max(earliest, starts[body[at - WINDOW].id]);
    if (BARRIERS.has(kind)) earliest = latest;
    let start = earliest;
    for (const arg of node.args) start = Math.max(start, ends[arg.id]);
    if (!MOVABLE.has(kind)) start = lastInOrder = Math.max(start, lastInOrder);
    if (BARRIERS.has(kind)) earliest = start;
    latest = Math.max(latest, start);
    starts[node.id] = start;
    ends[node.id] = start + latencyOf(node);
  });
  return [...body].sort((a, b) => starts[a.id] - starts[b.id]);
}
