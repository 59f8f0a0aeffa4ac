// Interleaves chains of instructions that do not depend on each other. A processor looks only so far ahead, and would
// sit idle through one long chain after another, as in a filter that takes sample after sample.
import type { Graph } from '../ir/graph.js';
import { CONTROL_FLOW } from '../ir/node.js';
import { latencyOf } from './costs.js';

/** How many instructions one may overtake. More would spill registers. */
const WINDOW = 60;

const MOVABLE = new Set(['operation', 'select', 'shift', 'scalarized', 'shuffle']);

/** Each instruction goes where its arguments would first be ready. Those that touch memory keep their order. */
export function schedule(graph: Graph): void {
  const { body, nodeCount } = graph;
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
  graph.body = body.map((_, at) => body[order[at] % body.length]);
}
