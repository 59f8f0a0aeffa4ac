// Algebraic identities, which the builder applies as it goes, and passes once they know more.
import type { Graph } from './graph.js';
import type { Instruction, Node } from './node.js';
import type { VectorOperation } from './operations.js';

export function simplifyOperation(graph: Graph, operation: VectorOperation, a: Node, b?: Node): Node | undefined {
  const { name, neutral, absorbing } = operation;
  if (a.constant !== undefined && (!b || b.constant !== undefined))
    return graph.int(operation.fold(a.constant, b?.constant ?? 0));
  if (!b) return undefined;
  if (a.constant !== undefined && operation.isCommutative) return simplifyOperation(graph, operation, b, a);
  if (b.constant !== undefined) {
    if (b.constant === neutral) return a;
    if (b.constant === absorbing) return b;
  }
  if (name === 'v128.andnot' && (a === b || a.constant === 0 || b.constant === -1)) return graph.int(0);
  return a === b && (name === 'v128.and' || name === 'v128.or') ? a : undefined;
}

export function simplifySelect(set: Node, clear: Node, mask: Node): Node | undefined {
  if (mask.constant === -1 || set === clear) return set;
  return mask.constant === 0 ? clear : undefined;
}

/** The operand or the constant that an instruction comes to, if it need not run. */
export function simplify(graph: Graph, instruction: Instruction, [a, b, c]: readonly Node[]): Node | undefined {
  if (instruction.kind === 'operation') return simplifyOperation(graph, instruction, a, b);
  return instruction.kind === 'select' ? simplifySelect(a, b, c) : undefined;
}
