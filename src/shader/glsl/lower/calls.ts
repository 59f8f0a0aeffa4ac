// Inlines calls. Arguments are evaluated from left to right, and outputs are copied back afterwards.
import { nodeOf } from '../../emit/builder.js';
import type { Node } from '../../emit/node.js';
import type { Expression, UserFunction } from '../tree.js';
import { componentCount } from '../types.js';
import type { Context } from './context.js';
import { evaluate } from './expressions.js';
import { type Place, locate, read, write } from './places.js';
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

export function callBuiltin(context: Context, { signature, args }: Expression & { kind: 'builtin' }): Node[] {
  const { lower, parameters, outArgs, result } = signature;
  const places: Place[] = [];
  const operands = args.map((arg, i) =>
    outArgs.includes(i) ? read(context, (places[i] = locate(context, arg))) : evaluate(context, arg),
  );
  const values = lower(context.math, operands, parameters).map(nodeOf);
  const returned = values.splice(0, componentCount(result));
  for (const i of outArgs) write(context, places[i], values.splice(0, componentCount(parameters[i])));
  return returned;
}
