// Collects one stage's instructions, gives equal ones a single node, and sets the invariant ones apart.
import { type Position, Problem } from '../error.js';
import { type Instruction, Node } from './node.js';

/** Instructions and components handled, once calls are inlined. */
const MAX_WORK = 400_000;
/** A branch of fewer instructions costs less to run than to test for. */
const WORTH_SKIPPING = 24;

export const tooLarge = (at: Position): Problem =>
  new Problem('the shader is too large once its functions are inlined', at);

export interface Region {
  opening: Node;
  phis: Node[];
  firstKey: number;
  costBefore: number;
}

export class Graph {
  /** What runs once for each call, and what runs for each four vertices or quad. */
  readonly prologue: Node[] = [];
  readonly body: Node[] = [];
  /** What runs even if nothing uses it. */
  readonly roots: Node[] = [];
  /** The place to blame when a limit is passed. */
  at: Position = { line: 1, column: 1 };
  nodeCount = 0;
  protected cost = 0;
  private work = 0;
  private readonly constants = new Map<number, Node>();
  private readonly known = new Map<string, Node>();
  /** Those of `known` that are forgotten when their region closes. */
  private readonly keys: string[] = [];
  private readonly regions: Region[] = [];

  get depth(): number {
    return this.regions.length;
  }

  spend(work: number): void {
    if ((this.work += work) > MAX_WORK) throw tooLarge(this.at);
  }

  create(instruction: Instruction, args: Node[] = []): Node {
    return new Node(this.nodeCount++, instruction, args);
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

  append(instruction: Instruction, args: Node[] = [], needs?: Node[]): Node {
    const node = this.create(instruction, args);
    node.region = this.regions.at(-1)?.opening;
    node.needs = needs;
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

  /** An instruction whose result depends only on its arguments and on what `name` spells out. */
  pure(name: string, instruction: Instruction, args: Node[]): Node {
    let key = name;
    for (const arg of args) key += ` ${arg.id}`;
    let node = this.known.get(key);
    if (node) {
      this.spend(1);
      return node;
    }
    if (args.every((arg) => arg.isInvariant)) {
      node = this.appendInvariant(instruction, args);
    } else {
      node = this.append(instruction, args);
      this.keys.push(key);
    }
    this.known.set(key, node);
    return node;
  }

  /** A loop gets its argument later, from `exit`. */
  open(kind: 'if' | 'loop', args: Node[]): Region {
    const phis: Node[] = [];
    const opening = this.append({ kind, phis }, args);
    if (kind === 'loop') {
      this.roots.push(opening);
      this.cost += WORTH_SKIPPING;
    }
    const region = { opening, phis, firstKey: this.keys.length, costBefore: this.cost };
    this.regions.push(region);
    return region;
  }

  phi({ opening, phis }: Region, args: Node[]): Node {
    const node = this.create({ kind: 'phi' }, args);
    node.region = opening;
    phis.push(node);
    this.spend(4);
    return node;
  }

  exit({ opening }: Region, running: Node): void {
    opening.args = [running];
    this.append({ kind: 'exit', opening });
  }

  close({ opening, firstKey }: Region): void {
    this.append({ kind: 'end', opening });
    this.regions.pop();
    for (const key of this.keys.splice(firstKey)) this.known.delete(key);
  }

  /** Ends a short branch by making it run always. Returns whether it was short. */
  dissolve({ opening, costBefore }: Region): boolean {
    if (this.cost - costBefore >= WORTH_SKIPPING) return false;
    opening.instruction = { kind: 'group' };
    opening.args = [];
    this.regions.pop();
    return true;
  }
}
