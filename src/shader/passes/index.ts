// The passes, in the order in which they run. Between the two steps, a front end learns which of its inputs are live.
import { BATCH_QUADS } from '../../device/generated/layout.js';
import type { Builder } from '../ir/builder.js';
import type { Graph } from '../ir/graph.js';
import { type Node, type NodeSet, openingOf } from '../ir/node.js';
import { clusterLookUps } from './cluster-look-ups.js';
import { estimateLoopCosts } from './loop-costs.js';
import { tabulateLoops } from './loop-tables.js';
import { schedule } from './schedule.js';
import { type Segment, splitIntoSegments } from './segments.js';
import { type ScratchLayout, layOutScratch } from './spill-slots.js';

/** Runs the passes that rewrite values, and returns the nodes that are then live. */
export function optimize(graph: Builder): NodeSet {
  if (graph.loops.length === 0) return graph.reachableFrom(graph.roots);
  // Helper lanes keep a loop running only if a derivative depends on it.
  const forDerivatives = graph.reachableFrom(graph.derivatives);
  for (const { node, coveredLanes } of graph.loops) if (!forDerivatives.has(node)) node.args = [coveredLanes];
  const live = graph.reachableFrom(graph.roots);
  return tabulateLoops(graph, live) ? graph.reachableFrom(graph.roots) : live;
}

/** A stage in the order in which it runs, as the back end takes it. */
export interface ScheduledStage {
  graph: Graph;
  prologue: readonly Node[];
  segments: readonly Segment[];
  /** By the opening of a region, what one run of it takes from the loop budget. */
  loopCosts: ReadonlyMap<Node, number>;
  scratch: ScratchLayout;
}

/** Eliminates what is not `live`, orders the rest, and splits it at its texture look-ups. */
export function scheduleStage(graph: Graph, live: NodeSet): ScheduledStage {
  const isLive = (node: Node): boolean => live.has(openingOf(node));
  const body = graph.body.filter(isLive);
  for (const { instruction } of body) if ('phis' in instruction) instruction.phis = instruction.phis.filter(isLive);
  const loopCosts = estimateLoopCosts(body);
  const { segments, slots } = splitIntoSegments(graph, schedule(clusterLookUps(graph, body), graph.nodeCount));
  // The core samples one texture for a whole batch, so a sampler that varies means batches of one quad.
  const sharesTextures = segments.every(({ lookUps }) => lookUps.every(({ sampler }) => sampler.isInvariant));
  const scratch = layOutScratch(graph, slots, sharesTextures ? BATCH_QUADS : 1);
  return { graph, prologue: graph.prologue.filter(isLive), segments, loopCosts, scratch };
}
