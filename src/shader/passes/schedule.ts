// Interleaves chains of instructions that do not depend on each other. A processor looks only so far ahead, and would
// sit idle through one long chain after another, as in a filter that takes sample after sample.
import { CONTROL_FLOW, type Node } from '../ir/node.js';

/** How many instructions one may overtake. More would spill registers. */
const WINDOW = 60;
/** Roughly, in cycles. */
const LATENCY = { slow: 13, usual: 3 };

function latencyOf({ instruction }: Node): number {
  return instruction.kind === 'operation' && instruction.isSlow ? LATENCY.slow : LATENCY.usual;
}

const MOVABLE = new Set(['operation', 'select', 'shift', 'scalarized', 'shuffle']);

/** Each instruction goes where its arguments would first be ready. Those that touch memory keep their order. */
export function schedule(body: readonly Node[], nodeCount: number): Node[] {
  const starts = new Int32Array(nodeCount);
  const ends = new Int32Array(nodeCount);
  /** Each start, with the instruction's place as its lowest digit: plain numbers sort without a call for each pair. */
  const order = new Float64Array(body.length);
  let [earliest, latest, lastInOrder] = [0, 0, 0];
  body.forEach((node, at) => {
    const { instruction, args } = node;
    const isBarrier = CONTROL_FLOW.has(instruction.kind);
    if (at >= WINDOW) earliest = Math.max(earliest, starts[body[at - WINDOW].id]);
    if (isBarrier) earliest = latest;
    let start = earliest;
    for (let i = 0; i < args.length; i++) start = Math.max(start, ends[args[i].id]);
    if (!MOVABLE.has(instruction.kind)) start = lastInOrder = Math.max(start, lastInOrder);
    if (isBarrier) earliest = start;
    latest = Math.max(latest, start);
    starts[node.id] = start;
    ends[node.id] = start + latencyOf(node);
    order[at] = start * body.length + at;
  });
  order.sort();
  return body.map((_, at) => body[order[at] % body.length]);
}
