// Splits a function at its texture look-ups and calls into segments. Each runs as a short loop over a batch of quads, and between
// two of them the core samples for the whole batch; one quad alone would be a single long dependency chain. A value
// that a later segment needs is spilled where it is defined, and reloaded where it is used.
import { remembered } from '../../common/memoize.js';
import { SampleKind } from '../../device/generated/layout.js';
import type { Graph } from '../ir/graph.js';
import { type Address, CONTROL_FLOW, type Instruction, type LookUp } from '../ir/node.js';
import { type Node, type NodeSet, openingOf, phisOf, sourceOf, spansSegments } from '../ir/node.js';
import { SpillSlot } from './spill-slots.js';

export interface Segment {
  /** What runs once for the whole batch, before the `nodes` run for each quad. */
  hoisted: Node[];
  nodes: Node[];
  /** How many of the nodes are guards: one for each branch that spans segments, and for the exit of each such loop. */
  guards: number;
  /** What the core then samples, for the quads that have passed every guard. */
  lookUps: { instruction: LookUp; sampler: Node; request: Address; uvOffset: number | undefined }[];
  /** Or the subroutine that then runs for them. */
  callee?: number;
  /** The start of a loop that spans segments, or the end of such a loop or branch. */
  boundary?: Node;
}

export interface SlotSharing {
  /** A look-up that is among these values is made once for a batch. */
  uniform?: NodeSet;
  /** The phis that take over another value's slot. */
  coalesced?: ReadonlyMap<Node, Node>;
}

/** The usual look-up takes two varyings as they are, and so needs no copy of them. Returns the offset of the first. */
function findUvInRecord({ args }: Node, { settings: [kind, compares, offsets] }: LookUp): number | undefined {
  if (args.length !== 3 || kind !== (SampleKind.Implicit as number) || compares || offsets) return undefined;
  const [u, v] = args
    .slice(1)
    .map(({ instruction }) =>
      instruction.kind === 'load' && instruction.base === 'record' ? instruction.offset : NaN,
    );
  return v === u + 16 ? u : undefined;
}

class Splitter {
  readonly segments: Segment[] = [];
  readonly slots = new Map<Node, SpillSlot>();
  private segment!: Segment;
  /** For each value, the number of the segment that defines it, from 1. */
  private readonly definedIn: Int32Array;
  /** The values that this segment has reloaded. */
  private readonly reloads = new Map<Node, Node>();
  /** A branch or loop within the segment, which is held back so that loads can go before it. */
  private readonly inner: Node[] = [];
  private innerDepth = 0;
  /** The open loops that span segments, each with the older slots that must stay live through every iteration. */
  private readonly loops: { after: number; held: SpillSlot[] }[] = [];

  /** How many of the open loops have not come to their exit. What is made there can be read after the loop. */
  private loopHeaders = 0;

  constructor(
    private readonly graph: Graph,
    private readonly sharing: SlotSharing,
  ) {
    this.definedIn = new Int32Array(graph.nodeCount);
    this.startSegment();
  }

  readonly take = (node: Node): void => {
    const { instruction } = node;
    if (instruction.kind === 'lookUp') return this.takeLookUp(node, instruction);
    if (instruction.kind === 'call') return void (this.segment.callee = instruction.callee);
    if (instruction.kind === 'cut') return this.startSegment();
    if (CONTROL_FLOW.has(instruction.kind)) return spansSegments(node) ? this.takeBoundary(node) : this.takeInner(node);
    this.reloadArguments(node);
    this.definedIn[node.id] = this.segments.length;
    (this.innerDepth ? this.inner : this.segment.nodes).push(node);
  };

  /** Only the later segments tell which values must be stored. */
  addStores(segment: Segment): void {
    const nodes: Node[] = [];
    const storeIfNeeded = (value: Node): void => {
      const slot = this.slots.get(value);
      if (slot) nodes.push(this.graph.create(slot.access('store'), [value]));
    };
    for (const node of segment.nodes) {
      nodes.push(node);
      if (node.instruction.kind === 'end') phisOf(node.instruction.opening).forEach(storeIfNeeded);
      else storeIfNeeded(node);
    }
    segment.nodes = nodes;
  }

  private startSegment(): void {
    this.segments.push((this.segment = { hoisted: [], nodes: [], guards: 0, lookUps: [] }));
    this.reloads.clear();
  }

  private add(instruction: Instruction, args?: Node[]): Node {
    const node = this.graph.create(instruction, args);
    this.segment.nodes.push(node);
    return node;
  }

  private reloadArguments({ args }: Node): void {
    for (let i = 0; i < args.length; i++) args[i] = this.reload(args[i]);
  }

  /** The value itself if this segment defines it, or else a reload of it. */
  private reload(value: Node): Node {
    if (value.isInvariant || this.definedIn[value.id] === this.segments.length) return value;
    return remembered(this.reloads, value, () => {
      const { instruction } = value;
      if (instruction.kind === 'load' && instruction.base === 'record') return this.add(instruction);
      if (instruction.kind !== 'result') return this.add(this.slotOf(value).access('load'));
      return this.add(this.slotOf(sourceOf(value)).access('load', instruction.channel));
    });
  }

  /** Extends the slot's live range to this segment. */
  private slotOf(value: Node, vectors = 1, isShared = false): SpillSlot {
    const slot = remembered(
      this.slots,
      value,
      () => new SpillSlot(this.definedIn[value.id] || this.segments.length, vectors, isShared ? 'batch' : 'spills'),
    );
    slot.last = this.segments.length;
    this.loops.find(({ after }) => after >= slot.first)?.held.push(slot);
    return slot;
  }

  private takeLookUp(node: Node, instruction: LookUp): void {
    const uvOffset = findUvInRecord(node, instruction);
    if (uvOffset !== undefined) node.args.length = 1;
    this.reloadArguments(node);
    const [sampler, ...vectors] = node.args;
    // Quads leave a loop at different times, and each must keep the result of its own last iteration.
    const isShared = this.loopHeaders === 0 && this.sharing.uniform?.has(node);
    const slot = this.slotOf(node, Math.max(3, ...instruction.fields) + 1, isShared);
    vectors.forEach((vector, i) => this.add(slot.access('store', instruction.fields[i]), [vector]));
    this.segment.lookUps.push({ instruction, sampler, request: slot.access('load'), uvOffset });
  }

  private takeInner(node: Node): void {
    const { kind } = node.instruction;
    const opening = openingOf(node);
    if (kind === 'if' || kind === 'exit') this.reloadArguments(opening);
    if (kind !== 'exit') {
      const side = kind === 'end' ? 1 : 0;
      for (const phi of phisOf(opening)) {
        phi.args[side] = this.reload(phi.args[side]);
        this.definedIn[phi.id] = this.segments.length;
      }
      this.innerDepth += kind === 'end' ? -1 : 1;
    }
    this.inner.push(node);
    if (this.innerDepth === 0) for (const held of this.inner.splice(0)) this.segment.nodes.push(held);
  }

  /** Whether the phi's slot is that of the value, so that there is nothing to copy. */
  private holds(phi: Node, value: Node): boolean {
    const replaced = this.sharing.coalesced?.get(phi);
    if (replaced) this.slots.set(phi, this.slotOf(replaced));
    return this.slotOf(phi) === this.slots.get(value);
  }

  private takeBoundary(node: Node): void {
    const { kind } = node.instruction;
    const opening = openingOf(node);
    if (kind === 'loop' || kind === 'exit') this.loopHeaders += kind === 'loop' ? 1 : -1;
    if (kind !== 'exit') {
      // All are read before any is written, since one may take another's value.
      const side = kind === 'end' ? 1 : 0;
      const changed = phisOf(opening).filter((phi) => !this.holds(phi, phi.args[side]));
      const values = changed.map((phi) => this.reload(phi.args[side]));
      changed.forEach((phi, i) => this.add(this.slotOf(phi).access('store'), [values[i]]));
    }
    if (kind === 'if' || kind === 'exit') {
      this.add({ kind: 'guard' }, [this.reload(opening.args[0])]);
      this.segment.guards++;
      return;
    }
    if (kind === 'loop') this.loops.push({ after: this.segments.length, held: [] });
    else if (opening.instruction.kind === 'loop')
      for (const slot of this.loops.pop()?.held ?? []) slot.last = this.segments.length;
    this.segment.boundary = node;
    this.startSegment();
  }
}

export function splitIntoSegments(graph: Graph, sharing: SlotSharing): { segments: Segment[]; slots: SpillSlot[] } {
  const splitter = new Splitter(graph, sharing);
  graph.body.forEach(splitter.take);
  for (const segment of splitter.segments.slice(0, -1)) splitter.addStores(segment);
  return { segments: splitter.segments, slots: [...new Set(splitter.slots.values())] };
}
