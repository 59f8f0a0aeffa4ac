// The passes, in the order in which they run. A stage is a list of functions: its subroutines, with callees before their
// callers, and then its main function.
import { BATCH_QUADS } from '../../device/generated/layout.js';
import type { Builder } from '../ir/builder.js';
import type { Graph } from '../ir/graph.js';
import type { NodeSet } from '../ir/node.js';
import { clusterLookUps } from './cluster-look-ups.js';
import { coalescePhis } from './coalesce-phis.js';
import { type Charges, estimateCharges } from './costs.js';
import { eliminateDeadCode } from './dead-code.js';
import { cutLongChains } from './fission.js';
import { dropHelperLanes } from './helper-lanes.js';
import { hoistUniformValues } from './hoist-uniform-values.js';
import { tabulateLoops } from './loop-tables.js';
import { removeRedundantBranches } from './redundant-branches.js';
import { schedule } from './schedule.js';
import { type Segment, splitIntoSegments } from './segments.js';
import { turnSelectsIntoBranches } from './selects-to-branches.js';
import { type ScratchLayout, layOutScratch } from './spill-slots.js';
import { simplifyUniformAddresses } from './uniform-addresses.js';
import { simplifyUniformBranches } from './uniform-branches.js';
import { findUniformValues } from './uniformity.js';
import { skipZeroProducts } from './zero-products.js';

export type Pass = (graph: Graph) => void;

/** How much work goes into a program's code. No choice here changes a bit of its results. */
export interface Tier {
  /** Each takes a graph without dead code, and leaves one. */
  passes: readonly Pass[];
  /** These only reorder and cut, once the cuts at look-ups are in place. */
  orderings: readonly Pass[];
  /** How many quads run in lockstep (unroll and jam). Two hide each other's latency; more would spill as much as they gain. */
  width: 1 | 2;
  /** Whether a batch computes and looks up its uniform values once. */
  hoistsUniformValues: boolean;
  /** Whether phis take over the spill slots of the values that they replace. */
  coalescesPhis: boolean;
  /** Whether to test a fragment's coverage in a stage of its own, so that hidden ones need no colour. */
  splitsCoverage: boolean;
}

/** For a program's first frames. */
export const BASELINE: Tier = {
  passes: [tabulateLoops],
  orderings: [],
  width: 1,
  hoistsUniformValues: false,
  coalescesPhis: false,
  splitsCoverage: false,
};

/** For a program that has turned out to be hot. */
export const OPTIMIZED: Tier = {
  passes: [
    tabulateLoops,
    simplifyUniformBranches,
    simplifyUniformAddresses,
    turnSelectsIntoBranches,
    removeRedundantBranches,
  ],
  orderings: [cutLongChains, schedule],
  width: 2,
  hoistsUniformValues: true,
  coalescesPhis: true,
  splitsCoverage: true,
};

/** Past this many instructions, the time and the cache that wider code takes outweigh what it gains. */
const MAX_WIDENED = 12_000;

export interface LegalStage {
  functions: readonly Builder[];
  /** Of the main function, from which a front end learns which of its inputs matter. */
  live: NodeSet;
  allowsLockstep: boolean;
}

/** The passes that decide what a stage computes, and so run in every tier. */
export function legalize(functions: readonly Builder[]): LegalStage {
  const allowsLockstep = dropHelperLanes(functions);
  const live = functions.map(eliminateDeadCode).at(-1)!;
  functions.forEach(skipZeroProducts);
  return { functions, live, allowsLockstep };
}

export interface ScheduledFunction {
  graph: Graph;
  segments: readonly Segment[];
  charges: Charges;
}

/** A stage in the order in which it runs, as the back end takes it. */
export interface ScheduledStage {
  functions: readonly ScheduledFunction[];
  scratch: ScratchLayout;
  width: number;
}

export function optimize(stage: LegalStage, tier: Tier): ScheduledStage {
  const callees: Charges[] = [];
  const functions = stage.functions.map((graph) => {
    for (const pass of tier.passes) pass(graph);
    const charges = estimateCharges(graph.body, callees);
    callees.push(charges);
    clusterLookUps(graph);
    for (const order of tier.orderings) order(graph);
    const uniform = tier.hoistsUniformValues ? findUniformValues(graph.body, graph.nodeCount) : undefined;
    const coalesced = tier.coalescesPhis ? coalescePhis(graph) : undefined;
    const { segments, slots } = splitIntoSegments(graph, { uniform, coalesced });
    if (uniform) for (const segment of segments) hoistUniformValues(segment, uniform);
    return { graph, charges, segments, slots };
  });
  // The core samples one texture for a whole batch, so a sampler that varies means batches of one quad.
  const lookUps = functions.flatMap(({ segments }) => segments.flatMap((segment) => segment.lookUps));
  const sharesTextures = lookUps.every(({ sampler }) => sampler.isInvariant);
  const size = functions.reduce((sum, { graph }) => sum + graph.body.length, 0);
  const width = sharesTextures && stage.allowsLockstep && size <= MAX_WIDENED ? tier.width : 1;
  return {
    functions,
    width,
    scratch: layOutScratch(functions, width, sharesTextures ? BATCH_QUADS : 1),
  };
}
