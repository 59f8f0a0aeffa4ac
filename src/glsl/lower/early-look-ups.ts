// A look-up that every pixel makes, at two varyings just as they come, is left to the core. That filters a whole batch
// in a few tight loops, and the stage makes no call that would spill its registers.
import type { EarlyLookUp } from '../../device/draws/program.js';
import { FRAGMENT_VARYINGS, MAX_VARYINGS, SampleRequest, Texture } from '../../device/generated/layout.js';
import type { Graph } from '../emit/graph.js';
import type { Node } from '../emit/node.js';
import type { NodeSet } from '../emit/node-set.js';
import { REQUEST_OFFSET } from '../emit/scratch.js';

/** `smooth` has the load of each smooth varying, by slot. Results go in the slots from `firstFree` on. */
export function takeEarlyLookUps(graph: Graph, live: NodeSet, smooth: readonly Node[], firstFree: number) {
  const taken = new Map<Node, EarlyLookUp>();
  const isCallOrResult = (node: Node) => (node.needs || node.instruction.kind === 'lookUp') && live.has(node);
  for (const node of graph.body.filter(isCallOrResult)) {
    const { instruction, args, needs } = node;
    const call = needs && taken.get(needs[0]);
    if (call && instruction.kind === 'load') {
      const channel = (instruction.offset - REQUEST_OFFSET - SampleRequest.red) / 16;
      node.instruction = { kind: 'load', base: 'record', offset: FRAGMENT_VARYINGS + (call.result + channel) * 16 };
      node.needs = undefined;
    }
    if (instruction.kind !== 'lookUp' || node.region) continue;
    if (instruction.routine !== Texture.implicitRoutine || instruction.fields.length > 0) continue;
    const sampler = args[0].instruction;
    const [coordinates, result] = [smooth.indexOf(args[1]), firstFree + 4 * taken.size];
    const isDirect = sampler.kind === 'splat' && coordinates >= 0 && smooth[coordinates + 1] === args[2];
    if (isDirect && result + 4 <= MAX_VARYINGS) taken.set(node, { sampler: sampler.offset, coordinates, result });
  }
  return { earlyLookUps: [...taken.values()], stillLive: taken.size > 0 ? graph.reachableFrom(graph.roots) : live };
}
