// What a piece of a shader may do and how large it is, with the functions that it calls inlined.
import { findBuiltin } from '../builtins/index.js';
import { tooLarge } from '../emit/graph.js';
import { START } from '../error.js';
import { type Piece, partsOf, rootOf } from '../parts.js';
import type { Expression, Shader, Variable } from '../tree.js';

/** In expressions and statements. The checker has already limited their depth. */
const MAX_SIZE = 200_000;

export interface Effects {
  named: Set<Variable>;
  assigned: Set<Variable>;
  returns: boolean;
  discards: boolean;
  hasLoop: boolean;
  size: number;
}

const known = new WeakMap<Piece, Effects>();

export function outArgsOf({ name, args }: Expression & { kind: 'builtin' }): readonly number[] {
  const types = args.map(({ type }) => type);
  return findBuiltin(name, types, 'fragment')?.outArgs ?? [];
}

function targetsOf(piece: Piece): readonly Expression[] {
  if (piece.kind === 'assign' || piece.kind === 'increment') return [piece.target];
  if (piece.kind === 'call') return piece.args.filter((_, i) => piece.callee.parameters[i].direction !== 'in');
  return piece.kind === 'builtin' ? outArgsOf(piece).map((i) => piece.args[i]) : [];
}

export function effectsOfShader({ globals, main }: Shader): Effects {
  const at = main.body?.at ?? START;
  const call: Expression = { kind: 'call', callee: main, args: [], type: main.result, at };
  return effectsOf({ kind: 'block', body: [...globals, { kind: 'expression', expression: call, at }], at });
}

/** Refuses what is past the limits, in time that grows with the source and not with its expansion. */
export function effectsOf(whole: Piece): Effects {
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

  function visit(piece: Piece): void {
    if (++effects.size > MAX_SIZE) throw tooLarge(piece.at);
    effects.returns ||= piece.kind === 'return';
    effects.discards ||= piece.kind === 'discard';
    effects.hasLoop ||= piece.kind === 'loop';
    if (piece.kind === 'variable') effects.named.add(piece.variable);
    for (const target of targetsOf(piece)) {
      const variable = rootOf(target);
      if (variable) effects.assigned.add(variable);
    }
    for (const part of partsOf(piece)) if (part) visit(part);
    if (piece.kind !== 'call' || !piece.callee.body) return;

    const callee = effectsOf(piece.callee.body);
    for (const set of ['named', 'assigned'] as const)
      for (const variable of callee[set]) if (variable.storage !== 'local') effects[set].add(variable);
    effects.discards ||= callee.discards;
    effects.hasLoop ||= callee.hasLoop;
    if ((effects.size += callee.size) > MAX_SIZE) throw tooLarge(piece.at);
  }

  visit(whole);
  known.set(whole, effects);
  return effects;
}
