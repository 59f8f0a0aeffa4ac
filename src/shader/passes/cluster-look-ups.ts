// Moves independent texture look-ups next to each other, so that one segment boundary serves them all.
import type { Graph } from '../ir/graph.js';
import { type Node, NodeSet, sourceOf, spansSegments } from '../ir/node.js';

/** How many look-ups may share a cut, and how many instructions one may overtake to join it. */
const MAX_JOINED = 4;
const REACH = 300;

const isLookUp = (node: Node): boolean => node.instruction.kind === 'lookUp';
const isCall = (node: Node): boolean => node.instruction.kind === 'call';

function markRegionsAround({ region }: Node): void {
  for (; region && 'phis' in region.instruction && !region.instruction.spansSegments; region = region.region)
    region.instruction.spansSegments = true;
}

/** Puts a `cut` after each call, and after each run of look-ups that need nothing from each other. */
export function clusterLookUps(graph: Graph): void {
  const { body } = graph;
  const cutting = body.filter((node) => isLookUp(node) || isCall(node));
  if (cutting.length === 0) return;
  cutting.forEach(markRegionsAround);

  const cut = graph.create({ kind: 'cut' });
  const ordered: Node[] = [];
  const placed = new NodeSet(graph.nodeCount);
  /** For each node, the number of the last cut that it must come after. */
  const waits = new Int32Array(graph.nodeCount);
  let cuts = 0;

  const mustWait = (node: Node): boolean =>
    waits[(node.instruction.kind === 'phi' ? node.region! : sourceOf(node)).id] === cuts;
  function placeWithArguments(node: Node): void {
    for (const arg of node.args) if (arg.isPure && !arg.isInvariant && !placed.has(arg)) placeWithArguments(arg);
    placed.add(node);
    ordered.push(node);
  }

  body.forEach((node, at) => {
    if (placed.has(node)) return;
    placed.add(node);
    ordered.push(node);
    if (isCall(node)) ordered.push(cut);
    if (!isLookUp(node)) return;
    waits[node.id] = ++cuts;
    const end = Math.min(body.length, at + REACH);
    for (let next = at + 1, joined = 1; next < end && joined < MAX_JOINED && !spansSegments(body[next]); next++) {
      const later = body[next];
      if (placed.has(later)) continue;
      const isReady = !later.args.some(mustWait);
      if (!isReady || !later.isPure) waits[later.id] = cuts;
      if (!isReady || !isLookUp(later)) continue;
      placeWithArguments(later);
      joined++;
    }
    ordered.push(cut);
  });
  graph.body = ordered;
}
