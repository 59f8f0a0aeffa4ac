// The side effects and the size of a subtree, with the functions that it calls inlined.
import { remembered } from '../../../common/memoize.js';
import { tooLarge } from '../../ir/graph.js';
import { START } from '../../problem.js';
import { type Expression, type TreeNode, type Shader, type Variable, childrenOf, rootOf } from '../tree.js';

/** In expressions and statements. Only loops are charged for their work, so this bounds a tree of calls without any. */
const MAX_SIZE = 1 << 24;

export interface Effects {
  named: Set<Variable>;
  assigned: Set<Variable>;
  returns: boolean;
  discards: boolean;
  hasLoop: boolean;
  size: number;
}

const known = new WeakMap<TreeNode, Effects>();
const knownShaders = new WeakMap<Shader, Effects>();

function addNonLocals(to: Set<Variable>, from: Set<Variable>): void {
  from.forEach((variable) => variable.storage === 'local' || to.add(variable));
}

export const effectsOfShader = (shader: Shader): Effects => remembered(knownShaders, shader, effectsOfRunning);

function effectsOfRunning({ globals, main }: Shader): Effects {
  const at = main.body?.at ?? START;
  const call: Expression = { kind: 'call', callee: main, args: [], type: main.result, at };
  return effectsOf({ kind: 'block', body: [...globals, { kind: 'expression', expression: call, at }], at });
}

/** Refuses what is past the limits, in time that grows with the source and not with its expansion. */
export function effectsOf(whole: TreeNode): Effects {
  const found = known.get(whole);
  if (found) return found;
  const effects: Effects = {
    named: new Set(),
    assigned: new Set(),
    returns: false,
    discards: false,
    hasLoop: false,
    size: 0,
  };

  function visit(node: TreeNode | undefined): void {
    if (!node) return;
    if (++effects.size > MAX_SIZE) throw tooLarge(node.at);
    const { kind } = node;
    if (kind === 'variable') return void effects.named.add(node.variable);
    if (kind === 'conditional' && node.truth !== undefined) return visit(node.truth ? node.whenTrue : node.whenFalse);
    if (kind === 'return') effects.returns = true;
    else if (kind === 'discard') effects.discards = true;
    else if (kind === 'loop') effects.hasLoop = true;
    else if (kind === 'assign' || kind === 'increment') assign(node.target);
    else if (kind === 'builtin') node.signature.outArgs.forEach((i) => assign(node.args[i]));
    childrenOf(node).forEach(visit);
    if (kind === 'call') follow(node);
  }

  function assign(target: Expression): void {
    const variable = rootOf(target);
    if (variable) effects.assigned.add(variable);
  }

  function follow({ callee: { parameters, body }, args, at }: Expression & { kind: 'call' }): void {
    args.filter((_, i) => parameters[i].direction !== 'in').forEach(assign);
    if (!body) return;
    const callee = effectsOf(body);
    addNonLocals(effects.named, callee.named);
    addNonLocals(effects.assigned, callee.assigned);
    effects.discards ||= callee.discards;
    effects.hasLoop ||= callee.hasLoop;
    if ((effects.size += callee.size) > MAX_SIZE) throw tooLarge(at);
  }

  visit(whole);
  known.set(whole, effects);
  return effects;
}
