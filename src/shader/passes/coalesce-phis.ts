// Copy coalescing. The phi of a branch that spans segments takes over the spill slot of the value that it replaces. Then
// a quad that skips the branch has nothing to copy, and neither has the end of a loop that carries the value round.
import type { Graph } from '../ir/graph.js';
import { type Node, phisOf, spansSegments } from '../ir/node.js';

/** For each phi, the value whose slot it may overwrite, because nothing reads that after the phi's branch. */
export function coalescePhis({ body, nodeCount }: Graph): Map<Node, Node> {
  const coalesced = new Map<Node, Node>();
  /** For each value, the innermost loop that defines it anew in each iteration, or null outside loops. */
  const loopOf = new Map<Node, Node | null>();
  const loops: { opening: Node; hasExited: boolean }[] = [];
  const lastUses = new Int32Array(nodeCount);
  const candidates: { phi: Node; end: number }[] = [];
  /** The phis of loops that have ended. Their slots are written again before each exit test, so later uses do no harm. */
  const settled = new Set<Node>();

  body.forEach((node, at) => {
    const { instruction } = node;
    const use = (value: Node): void => void (settled.has(value) || (lastUses[value.id] = at));
    const define = (value: Node): void => void loopOf.set(value, loops.at(-1)?.opening ?? null);
    if (instruction.kind === 'exit') {
      use(instruction.opening.args[0]);
      loops.at(-1)!.hasExited = true;
    } else if (instruction.kind === 'loop') {
      loops.push({ opening: node, hasExited: false });
      for (const phi of instruction.phis) use(phi.args[0]);
      instruction.phis.forEach(define);
    } else if (instruction.kind === 'end') {
      const { opening } = instruction;
      const phis = phisOf(opening);
      for (const phi of phis) use(phi.args[1]);
      if (opening.instruction.kind === 'loop') {
        loops.pop();
        return phis.forEach((phi) => settled.add(phi));
      }
      phis.forEach(define);
      const loop = loops.at(-1);
      if (!spansSegments(opening) || loop?.hasExited === false) return;
      // Only one of a branch's phis can take a slot.
      for (const [old, phi] of new Map(phis.map((phi) => [phi.args[0], phi])))
        if (loopOf.get(old) === (loop?.opening ?? null)) candidates.push({ phi, end: at });
    } else {
      node.args.forEach(use);
      for (const phi of phisOf(node)) use(phi.args[0]);
      define(node);
    }
  });
  for (const { phi, end } of candidates) if (lastUses[phi.args[0].id] <= end) coalesced.set(phi, phi.args[0]);
  return coalesced;
}
