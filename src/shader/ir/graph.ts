// One function's instructions. As they are added, equal ones get a single node (value numbering), and invariant ones are
// hoisted into the prologue.
import { PROGRAM_ARRAY_BYTES } from '../../device/generated/layout.js';
import { type Position, Problem, START } from '../problem.js';
import { type Instruction, type Node, NodeSet, commonType, resultType } from './node.js';

/** Bounds the time to compile. It counts a function's instructions and components, with those of what it inlines. */
const MAX_WORK = 400_000;
/** A branch of fewer instructions costs less to run than to test for. */
const WORTH_SKIPPING = 24;
const HASH_FACTOR = 1_000_003;
/** Engines keep integers up to this size without allocating. */
const HASH_MASK = 2 ** 30 - 1;

export const tooLarge = (at: Position): Problem => new Problem('the shader is too large', at);

export interface Region {
  opening: Node;
  phis: Node[];
  firstNumbered: number;
  costBefore: number;
}

/** The memory that a stage's functions use. Tables are shared by all quads, and each quad has its own arrays. */
export class Scratch {
  tableBytes = 0;
  arrayBytes = 0;

  /** Returns the offset, if there is room. */
  allocate(use: 'tableBytes' | 'arrayBytes', bytes: number): number | undefined {
    return this.tableBytes + this.arrayBytes + bytes > PROGRAM_ARRAY_BYTES ? undefined : (this[use] += bytes) - bytes;
  }
}

export class Graph {
  /** The prologue runs once for a draw, and the body for each quad. */
  prologue: Node[] = [];
  body: Node[] = [];
  /** What runs even if nothing uses it. */
  roots: Node[] = [];
  /** The place to blame when a limit is passed. */
  at: Position = START;
  nodeCount = 0;
  /** How many regions are open. */
  depth = 0;
  protected cost = 0;
  private work = 0;
  readonly constants = new Map<number, Node>();
  /** The pure nodes by name, and then by a hash of their arguments. */
  private readonly numbered = new Map<string, Map<number, Node>>();
  /** Those that go out of scope when their region closes. */
  private readonly numberedInRegions: Node[] = [];
  /** The opening of the innermost open region. */
  private innermost: Node | undefined = undefined;

  constructor(readonly scratch: Scratch) {}

  spend(work: number): void {
    if ((this.work += work) > MAX_WORK) throw tooLarge(this.at);
  }

  create(instruction: Instruction, args: Node[] = []): Node {
    return {
      id: this.nodeCount++,
      instruction,
      args,
      type: resultType(instruction, args),
      constant: undefined,
      isInvariant: false,
      isPure: false,
      isOutOfScope: false,
      region: undefined,
      dependencies: undefined,
    };
  }

  int(value: number): Node {
    const bits = value | 0;
    let node = this.constants.get(bits);
    if (!node) {
      this.constants.set(bits, (node = this.create({ kind: 'constant' })));
      node.constant = bits;
      node.isInvariant = true;
    }
    return node;
  }

  append(instruction: Instruction, args: Node[] = [], dependencies?: Node[]): Node {
    const node = this.create(instruction, args);
    node.region = this.innermost;
    node.dependencies = dependencies;
    this.body.push(node);
    this.cost++;
    this.spend(4);
    return node;
  }

  appendInvariant(instruction: Instruction, args: Node[] = []): Node {
    const node = this.create(instruction, args);
    node.isInvariant = true;
    this.prologue.push(node);
    this.spend(4);
    return node;
  }

  insertAfter(node: Node, added: readonly Node[]): void {
    const place = this.body.indexOf(node) + 1;
    this.body = this.body.slice(0, place).concat(added, this.body.slice(place));
  }

  /** An instruction whose result depends only on its arguments and on what `name` spells out. */
  pure(name: string, instruction: Instruction, args: Node[]): Node {
    let candidates = this.numbered.get(name);
    if (!candidates) this.numbered.set(name, (candidates = new Map<number, Node>()));
    let hash = 0;
    let isInvariant = instruction.kind !== 'laneOffsets';
    for (let i = 0; i < args.length; i++) {
      hash = (Math.imul(hash, HASH_FACTOR) + args[i].id) & HASH_MASK;
      isInvariant &&= args[i].isInvariant;
    }
    let node = candidates.get(hash);
    if (node && !node.isOutOfScope && node.args.every((arg, i) => arg === args[i])) {
      this.spend(1);
      return node;
    }
    node = isInvariant ? this.appendInvariant(instruction, args) : this.append(instruction, args);
    node.isPure = true;
    if (node.region) this.numberedInRegions.push(node);
    candidates.set(hash, node);
    return node;
  }

  /** The roots and all that they depend on. */
  reachableFrom(roots: readonly Node[]): NodeSet {
    const reached = new NodeSet(this.nodeCount);
    roots.forEach(reached.add);
    for (let i = 0; i < reached.nodes.length; i++) {
      const { args, dependencies, region } = reached.nodes[i];
      for (let k = 0; k < args.length; k++) reached.add(args[k]);
      dependencies?.forEach(reached.add);
      if (region) reached.add(region);
    }
    return reached;
  }

  /** A loop gets its argument later, from `exit`. */
  open(kind: 'if' | 'loop', args: Node[]): Region {
    const phis: Node[] = [];
    const opening = this.append({ kind, phis }, args);
    if (kind === 'loop') {
      this.roots.push(opening);
      this.cost += WORTH_SKIPPING;
    }
    this.innermost = opening;
    this.depth++;
    return { opening, phis, firstNumbered: this.numberedInRegions.length, costBefore: this.cost };
  }

  phi({ opening, phis }: Region, args: Node[]): Node {
    const node = this.create({ kind: 'phi' }, args);
    node.region = opening;
    if (args.length > 1) node.type = commonType(args);
    phis.push(node);
    this.spend(4);
    return node;
  }

  exit({ opening }: Region, running: Node): void {
    opening.args = [running];
    this.append({ kind: 'exit', opening });
  }

  close({ opening, firstNumbered }: Region): void {
    this.append({ kind: 'end', opening });
    this.leave(opening);
    this.numberedInRegions.splice(firstNumbered).forEach((node) => (node.isOutOfScope = true));
  }

  /** If-conversion: ends a short branch by making it run always. Returns whether it was short. */
  flatten({ opening, costBefore }: Region): boolean {
    if (this.cost - costBefore >= WORTH_SKIPPING) return false;
    opening.instruction = { kind: 'nop' };
    opening.args = [];
    this.leave(opening);
    return true;
  }

  private leave(opening: Node): void {
    this.innermost = opening.region;
    this.depth--;
  }
}
