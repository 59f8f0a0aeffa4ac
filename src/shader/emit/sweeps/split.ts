// Splits a body at its cuts. A value that another sweep needs is stored where it is made, and loaded where it is used.
import { remembered } from '../../../common/memoize.js';
import { Cell } from './cells.js';
import type { Graph } from '../graph.js';
import {
  type Address,
  CONTROL_FLOW,
  type Instruction,
  type LookUp,
  type Node,
  openingOf,
  phisOf,
  spansSweeps,
} from '../node.js';

export interface Sweep {
  nodes: Node[];
  /** How many of those let only some records go on: branches that span sweeps, and the exits of such loops. */
  gates: number;
  /** What the core is then asked for, for the records that have passed every gate. */
  lookUps: { instruction: LookUp; sampler: Node; request: Address }[];
  /** The start of a loop that spans sweeps, or the end of such a loop or branch. */
  boundary?: Node;
}

class Splitter {
  readonly sweeps: Sweep[] = [];
  readonly cells = new Map<Node, Cell>();
  private sweep!: Sweep;
  /** For each value, the number of the sweep that makes it, from 1. */
  private readonly homes: Int32Array;
  /** The loads of this sweep. */
  private readonly copies = new Map<Node, Node>();
  /** A branch or loop within the sweep, which is held back so that loads can go before it. */
  private readonly inner: Node[] = [];
  private innerDepth = 0;
  /** The open loops that span sweeps, each with the older cells that every turn needs. */
  private readonly loops: { after: number; held: Cell[] }[] = [];

  constructor(private readonly graph: Graph) {
    this.homes = new Int32Array(graph.nodeCount);
    this.startSweep();
  }

  readonly take = (node: Node): void => {
    const { instruction } = node;
    if (instruction.kind === 'lookUp') return this.takeLookUp(node, instruction);
    if (instruction.kind === 'cut') return this.startSweep();
    if (CONTROL_FLOW.has(instruction.kind)) return spansSweeps(node) ? this.takeBoundary(node) : this.takeInner(node);
    this.reachArguments(node);
    this.homes[node.id] = this.sweeps.length;
    (this.innerDepth ? this.inner : this.sweep.nodes).push(node);
  };

  /** Only the later sweeps tell which values must be stored. */
  addStores(sweep: Sweep): void {
    const nodes: Node[] = [];
    const storeIfNeeded = (value: Node): void => {
      const cell = this.cells.get(value);
      if (cell) nodes.push(this.graph.create(cell.access('store'), [value]));
    };
    for (const node of sweep.nodes) {
      nodes.push(node);
      if (node.instruction.kind === 'end') phisOf(node.instruction.opening).forEach(storeIfNeeded);
      else storeIfNeeded(node);
    }
    sweep.nodes = nodes;
  }

  private startSweep(): void {
    this.sweeps.push((this.sweep = { nodes: [], gates: 0, lookUps: [] }));
    this.copies.clear();
  }

  private add(instruction: Instruction, args?: Node[]): Node {
    const node = this.graph.create(instruction, args);
    this.sweep.nodes.push(node);
    return node;
  }

  private reachArguments({ args }: Node): void {
    for (let i = 0; i < args.length; i++) args[i] = this.reach(args[i]);
  }

  /** The value itself if this sweep has it at hand, or else a load of it. */
  private reach(value: Node): Node {
    if (value.isInvariant || this.homes[value.id] === this.sweeps.length) return value;
    return remembered(this.copies, value, () => {
      const { instruction, needs } = value;
      if (instruction.kind === 'load' && instruction.base === 'record') return this.add(instruction);
      if (instruction.kind !== 'result') return this.add(this.cellOf(value).access('load'));
      return this.add(this.cellOf((needs as Node[])[0]).access('load', instruction.channel));
    });
  }

  /** Makes the cell last until here. */
  private cellOf(value: Node, vectors = 1): Cell {
    const cell = remembered(this.cells, value, () => new Cell(this.homes[value.id] || this.sweeps.length, vectors));
    cell.last = this.sweeps.length;
    this.loops.find(({ after }) => after >= cell.first)?.held.push(cell);
    return cell;
  }

  private takeLookUp(node: Node, instruction: LookUp): void {
    this.reachArguments(node);
    const [sampler, ...vectors] = node.args;
    const cell = this.cellOf(node, Math.max(3, ...instruction.fields) + 1);
    instruction.fields.forEach((field, i) => this.add(cell.access('store', field), [vectors[i]]));
    this.sweep.lookUps.push({ instruction, sampler, request: cell.access('load') });
  }

  private takeInner(node: Node): void {
    const { kind } = node.instruction;
    const opening = openingOf(node);
    if (kind === 'if' || kind === 'exit') this.reachArguments(opening);
    if (kind !== 'exit') {
      const side = kind === 'end' ? 1 : 0;
      for (const phi of phisOf(opening)) {
        phi.args[side] = this.reach(phi.args[side]);
        this.homes[phi.id] = this.sweeps.length;
      }
      this.innerDepth += kind === 'end' ? -1 : 1;
    }
    this.inner.push(node);
    if (this.innerDepth === 0) for (const held of this.inner.splice(0)) this.sweep.nodes.push(held);
  }

  private takeBoundary(node: Node): void {
    const { kind } = node.instruction;
    const opening = openingOf(node);
    if (kind !== 'exit') {
      // All are read before any is written, since one may take another's value.
      const side = kind === 'end' ? 1 : 0;
      const changed = phisOf(opening).filter((phi) => phi.args[side] !== phi);
      const values = changed.map((phi) => this.reach(phi.args[side]));
      changed.forEach((phi, i) => this.add(this.cellOf(phi).access('store'), [values[i]]));
    }
    if (kind === 'if' || kind === 'exit') {
      this.add({ kind: 'gate' }, [this.reach(opening.args[0])]);
      this.sweep.gates++;
      return;
    }
    if (kind === 'loop') this.loops.push({ after: this.sweeps.length, held: [] });
    else if (opening.instruction.kind === 'loop')
      for (const cell of this.loops.pop()?.held ?? []) cell.last = this.sweeps.length;
    this.sweep.boundary = node;
    this.startSweep();
  }
}

export function splitIntoSweeps(graph: Graph, body: readonly Node[]): { sweeps: Sweep[]; cells: Cell[] } {
  const splitter = new Splitter(graph);
  body.forEach(splitter.take);
  for (const sweep of splitter.sweeps.slice(0, -1)) splitter.addStores(sweep);
  return { sweeps: splitter.sweeps, cells: [...splitter.cells.values()] };
}
