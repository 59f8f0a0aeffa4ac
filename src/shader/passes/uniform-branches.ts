// A region with a uniform condition runs in all lanes or in none. Inside it that condition is known, so the masks and
// selects that keep other lanes out can go.
import { simplify } from '../ir/algebra.js';
import type { Graph } from '../ir/graph.js';
import { type Node, type NodeSet, isOperation, phisOf } from '../ir/node.js';
import { eliminateDeadCode } from './dead-code.js';
import { findUniformValues } from './uniformity.js';

/** How far to look into an intersection. */
const MAX_DEPTH = 4;

class Rewriter {
  private readonly replacements = new Map<Node, Node>();
  /** For each open region, the values that are replaced only inside it. */
  private readonly facts = new Map<Node, Node[]>();

  constructor(
    private readonly graph: Graph,
    private readonly uniform: NodeSet,
  ) {}

  readonly take = (node: Node): void => {
    const { instruction } = node;
    if (instruction.kind === 'end') return this.close(instruction.opening);
    if (instruction.kind === 'exit') return this.assumeCondition(instruction.opening);
    if (instruction.kind === 'if' || instruction.kind === 'loop') {
      for (const { args } of instruction.phis) args[0] = this.current(args[0]);
      this.facts.set(node, []);
      if (instruction.kind === 'if') this.assumeCondition(node);
      return;
    }
    node.args = node.args.map(this.current);
    // Float identities would change the sign of a zero, where the builder has not applied them.
    const isBitwise = instruction.kind !== 'operation' || !instruction.operands;
    const simpler = isBitwise && simplify(this.graph, instruction, node.args);
    if (simpler) this.replacements.set(node, simpler);
  };

  private readonly current = (value: Node): Node => {
    for (let next; (next = this.replacements.get(value));) value = next;
    return value;
  };

  private assumeCondition(opening: Node): void {
    opening.args = [this.current(opening.args[0])];
    this.assume(opening.args[0], this.facts.get(opening)!, 0);
  }

  /** Some lane of `mask` is set, and so is some lane of each mask of which it is the intersection. */
  private assume(mask: Node, facts: Node[], depth: number): void {
    const { instruction, args } = mask;
    const learn = (value: Node, known: Node | undefined): void => {
      if (!known || value.constant !== undefined || this.replacements.has(value)) return;
      this.replacements.set(value, known);
      facts.push(value);
    };
    const isAnd = isOperation(mask, 'v128.and');
    if (depth < MAX_DEPTH && (isAnd || isOperation(mask, 'v128.andnot'))) {
      this.assume(args[0], facts, depth + 1);
      if (isAnd) this.assume(args[1], facts, depth + 1);
      else if (this.isUniform(args[1])) learn(args[1], this.graph.int(0));
      learn(mask, simplify(this.graph, instruction, args.map(this.current)));
    }
    if (this.isUniform(mask)) learn(mask, this.graph.int(-1));
  }

  private isUniform(value: Node): boolean {
    return value.isInvariant || (this.uniform.has(value) && (!value.region || this.facts.has(value.region)));
  }

  private close(opening: Node): void {
    for (const { args } of phisOf(opening)) args[1] = this.current(args[1]);
    for (const value of this.facts.get(opening)!) this.replacements.delete(value);
    this.facts.delete(opening);
    for (const phi of phisOf(opening)) {
      const [first, next] = phi.args;
      if (next === first || next === phi) this.replacements.set(phi, first);
    }
  }
}

export function simplifyUniformBranches(graph: Graph): void {
  const rewriter = new Rewriter(graph, findUniformValues(graph.body, graph.nodeCount));
  // Only the end of a loop shows that its mask never changes, so the second walk finds more.
  for (let walk = 0; walk < 2; walk++) graph.body.forEach(rewriter.take);
  eliminateDeadCode(graph);
}
