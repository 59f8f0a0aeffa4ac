// Inlines calls. Arguments are evaluated from left to right, and outputs are copied back afterwards.
import { lowerBuiltin } from '../builtins/index.js';
import { nodeOf } from '../emit/builder.js';
import type { Node } from '../emit/node.js';
import type { Expression, UserFunction } from '../tree.js';
import { componentCount } from '../types.js';
import type { Context } from './context.js';
import { outArgsOf } from './effects.js';
import { evaluate } from './expressions.js';
import { locate, read, write } from './places.js';
import { execute } from './statements.js';

export function callFunction(context: Context, callee: UserFunction, args: readonly Expression[]): readonly Node[] {
  const { builder, flow, activation: caller } = context;
  const { at } = builder;
  const passed = callee.parameters.map(({ variable, direction }, i) => {
    if (direction === 'in') return { variable, values: evaluate(context, args[i]) };
    const place = locate(context, args[i]);
    return { variable, place, values: direction === 'inout' ? read(context, place) : undefined };
  });
  for (const { variable, values } of passed) context.declare(variable, values);

  const entering = flow.mask;
  const result = flow.zeros(componentCount(callee.result));
  context.activation = { result, returned: flow.zeros(1) };
  if (callee.body) execute(context, callee.body);
  context.activation = caller;
  flow.mask = entering;
  builder.at = at;

  for (const { variable, place } of passed) if (place) write(context, place, context.readAll(variable));
  return result.values;
}

export function callBuiltin(context: Context, call: Expression & { kind: 'builtin' }): Node[] {
  const args = call.args.map((arg) => {
    const place = locate(context, arg);
    return { type: arg.type, place, values: read(context, place) };
  });
  const { result, outputs } = lowerBuiltin(context.builder, call.name, args);
  if (outputs.length > 0) outArgsOf(call).forEach((arg, i) => write(context, args[arg].place, outputs[i].map(nodeOf)));
  return result.map(nodeOf);
}
