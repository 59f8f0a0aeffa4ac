// List scheduling: interleaves chains of instructions that do not depend on each other. A processor looks only so far
// ahead, and would sit idle through one long chain after another, as in a filter that takes sample after sample.
import type { Graph } from '../ir/graph.js';
import { CONTROL_FLOW, type Node, NodeSet } from '../ir/node.js';
import { latencyOf } from './costs.js';

/** How many instructions one may overtake. */
const WINDOW = 60;
/** How many values may have been computed out of turn. Each holds a register, and more would spill. */
const MAX_EARLY = 3;

const MOVABLE = new Set(['operation', 'select', 'shift', 'scalarized', 'shuffle']);

/** Instructions keep their order, but later ones fill the cycles in which the next would wait for its arguments. */
export function schedule(graph: Graph): void {
  const { body, nodeCount } = graph;
  /** The cycle in which each value is ready. */
  const ready = new Float64Array(nodeCount);
  const usesLeft = new Int32Array(nodeCount);
  for (const { id, args } of body) {
    ready[id] = Infinity;
    for (const arg of args) usesLeft[arg.id]++;
  }
  const order: Node[] = [];
  const moved = new NodeSet(nodeCount);
  const early = new Set<Node>();
  let cycle = 0;

  const startOf = ({ args }: Node): number => args.reduce((start, { id }) => Math.max(start, ready[id]), cycle);
  const freesRegister = ({ args }: Node): boolean =>
    args.some((arg) => early.has(arg) && usesLeft[arg.id] === args.filter((other) => other === arg).length);

  function place(node: Node): void {
    ready[node.id] = startOf(node) + latencyOf(node);
    cycle = startOf(node) + 1;
    for (const arg of node.args) if (--usesLeft[arg.id] === 0) early.delete(arg);
    order.push(node);
  }

  function findFiller(at: number): Node | undefined {
    const end = Math.min(body.length, at + WINDOW);
    let filler: Node | undefined;
    for (let next = at + 1, earliest = startOf(body[at]); next < end && earliest > cycle; next++) {
      const node = body[next];
      const { kind } = node.instruction;
      if (CONTROL_FLOW.has(kind)) break;
      if (moved.has(node) || !MOVABLE.has(kind) || startOf(node) >= earliest) continue;
      if (early.size < MAX_EARLY || freesRegister(node)) earliest = startOf((filler = node));
    }
    return filler;
  }

  body.forEach((node, at) => {
    if (CONTROL_FLOW.has(node.instruction.kind)) return void order.push(node);
    if (moved.has(node)) return void early.delete(node);
    for (let filler; (filler = findFiller(at)); early.add(filler)) {
      place(filler);
      moved.add(filler);
    }
    place(node);
  });
  graph.body = order;
}
