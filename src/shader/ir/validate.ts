// Checks the rules at the top of node.ts. The tests run it after each pass.
import type { Graph } from './graph.js';
import { type Node, phisOf, sourceOf } from './node.js';

interface Scope {
  opening: Node | undefined;
  values: Node[];
  /** Of a loop that has had its exit: how many of the values come before that, and so outlast it. */
  lasting?: number;
}

/** Throws an error that names the first node to break a rule. */
export function validate({ prologue, body }: Graph): void {
  const visible = new Set<Node>();
  const scopes: Scope[] = [{ opening: undefined, values: [] }];

  function check(holds: boolean, { id, instruction }: Node, rule: string): void {
    if (!holds) throw new Error(`invalid IR: ${instruction.kind} ${id} ${rule}`);
  }
  function define(value: Node): void {
    check(!visible.has(value), value, 'is defined twice');
    visible.add(value);
    scopes.at(-1)!.values.push(value);
  }
  function use(user: Node, value: Node): void {
    const { instruction } = value;
    const isInput = instruction.kind === 'constant' || (instruction.kind === 'load' && instruction.base === 'record');
    const source = sourceOf(value);
    check(isInput || visible.has(source), user, `uses ${source.id}, which is not defined there`);
    check(value.type !== 'none', user, `uses ${value.id}, which has no value`);
  }
  function useCondition(user: Node, mask: Node): void {
    use(user, mask);
    const isMask =
      mask.constant === undefined
        ? mask.type !== 'float' && mask.type !== 'int'
        : mask.constant === mask.constant >> 31;
    check(isMask, user, 'has a condition that is not a mask');
  }

  function takeEnd(node: Node, opening: Node): void {
    const isLoop = opening.instruction.kind === 'loop';
    const { opening: innermost, values, lasting } = scopes.pop()!;
    check(innermost === opening, node, 'does not end the innermost region');
    check(!isLoop || lasting !== undefined, node, 'ends a loop that has no exit');
    for (const phi of phisOf(opening)) use(phi, phi.args[1]);
    for (const value of values) visible.delete(value);
    (isLoop ? values.slice(0, lasting) : phisOf(opening)).forEach(define);
  }

  function take(node: Node): void {
    const { instruction, args } = node;
    const scope = scopes.at(-1)!;
    if (instruction.kind === 'end') return takeEnd(node, instruction.opening);
    if (instruction.kind === 'exit') {
      check(scope.opening === instruction.opening && scope.lasting === undefined, node, "is not its loop's one exit");
      scope.lasting = scope.values.length;
      return useCondition(node, instruction.opening.args[0]);
    }
    if (instruction.kind === 'if' || instruction.kind === 'loop') {
      if (instruction.kind === 'if') useCondition(node, args[0]);
      for (const phi of instruction.phis) use(phi, phi.args[0]);
      scopes.push({ opening: node, values: [] });
      if (instruction.kind === 'loop') instruction.phis.forEach(define);
      return;
    }
    for (const arg of args) use(node, arg);
    if (instruction.kind === 'select') useCondition(node, args[2]);
    if (instruction.kind === 'operation' && instruction.operands === 'float')
      check(!args.some(({ type }) => type === 'mask'), node, 'takes a mask for a float');
    if (instruction.kind !== 'cut') define(node);
  }

  for (const node of prologue) {
    check(node.isInvariant && node.args.every((arg) => arg.isInvariant), node, 'is in the prologue, but varies');
    take(node);
  }
  for (const node of body) {
    check(!node.isInvariant, node, 'is invariant, but in the body');
    take(node);
  }
  if (scopes.length > 1) check(false, scopes[1].opening!, 'has no end');
}
