// Loop fission. A processor overlaps the iterations of a short loop, but waits out a long chain of dependent instructions.
// So where a segment's chain has grown long, and little is live, a cut starts a new loop over the batch.
import type { Graph } from '../ir/graph.js';
import { CONTROL_FLOW, type Node, phisOf, spansSegments } from '../ir/node.js';
import { latencyOf } from './costs.js';

/** In cycles: what an instruction takes when nothing waits, and the wait that pays for a cut. */
const ISSUE_TIME = 0.7;
const LEAST_WAIT = 30;
/** Each value that crosses the cut is stored and loaded. */
const MOST_LIVE = 12;
/** Fewer instructions are not worth a loop of their own. */
const LEAST_LEFT = 16;

const usedBy = ({ instruction, args }: Node): Node[] =>
  instruction.kind === 'end' ? phisOf(instruction.opening).flatMap((phi) => phi.args) : args;

function findLastUses({ body, nodeCount }: Graph): Int32Array {
  const lastUses = new Int32Array(nodeCount);
  body.forEach((node, at) => usedBy(node).forEach(({ id }) => (lastUses[id] = at)));
  return lastUses;
}

const endsSegment = (node: Node): boolean =>
  node.instruction.kind === 'cut' || (spansSegments(node) && ['loop', 'end'].includes(node.instruction.kind));

export function cutLongChains(graph: Graph): void {
  const { body } = graph;
  const lastUses = findLastUses(graph);
  const cut = graph.create({ kind: 'cut' });
  /** For each value of this segment, the cycle in which it could be ready. */
  const ready = new Map<Node, number>();
  const live = new Set<Node>();
  let [longest, innerDepth] = [0, 0];

  function startSegment(): void {
    ready.clear();
    live.clear();
    longest = 0;
  }

  function paysToCut(at: number): boolean {
    if (longest - ISSUE_TIME * ready.size < LEAST_WAIT || live.size > MOST_LIVE) return false;
    return at + LEAST_LEFT < body.length && !body.slice(at, at + LEAST_LEFT).some(endsSegment);
  }

  graph.body = body.flatMap((node, at) => {
    const { kind } = node.instruction;
    for (const value of usedBy(node)) if (lastUses[value.id] === at) live.delete(value);
    if (CONTROL_FLOW.has(kind)) {
      if (endsSegment(node)) startSegment();
      else if (!spansSegments(node) && kind !== 'exit') innerDepth += kind === 'end' ? -1 : 1;
      return node;
    }
    // A branch that yields no value, such as the one that fills a loop's table, is in no chain.
    if (innerDepth > 0 && phisOf(node.region!).length === 0) return node;
    const end = node.args.reduce((start, arg) => Math.max(start, ready.get(arg) ?? 0), 0) + latencyOf(node);
    ready.set(node, end);
    longest = Math.max(longest, end);
    if (lastUses[node.id] > at) live.add(node);
    if (innerDepth > 0 || !node.isPure || !paysToCut(at)) return node;
    startSegment();
    return [node, cut];
  });
}
