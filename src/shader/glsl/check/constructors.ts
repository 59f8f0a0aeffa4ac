import { type Position, Problem } from '../../problem.js';
import type { Expression } from '../tree.js';
import { type NumericType, type Type, componentCount, typeName } from '../types.js';
import type { Context } from './context.js';
import { convert, hasSampler, isMatrix, isScalar } from './type-rules.js';

export function checkConstructor(context: Context, type: Type, args: Expression[], at: Position): Expression {
  const name = typeName(type);
  if (type.kind === 'void' || type.kind === 'sampler' || hasSampler(type)) {
    throw new Problem(`${name} has no constructor`, at);
  }
  if (type.kind === 'numeric') {
    checkComponents(type, args, at);
    return { kind: 'construct', at, type, args };
  }
  const count = type.kind === 'array' ? type.length : type.fields.length;
  if (args.length !== count) throw new Problem(`${name} needs ${count} arguments, not ${args.length}`, at);
  const converted = args.map((arg, index) =>
    convert(
      context,
      arg,
      type.kind === 'array' ? type.element : type.fields[index].type,
      `argument ${index + 1} of ${name}`,
    ),
  );
  return { kind: 'construct', at, type, args: converted };
}

function checkComponents(type: NumericType, args: Expression[], at: Position): void {
  const needed = componentCount(type);
  let given = 0;
  for (const arg of args) {
    if (arg.type.kind !== 'numeric')
      throw new Problem(`${typeName(type)} cannot be made from ${typeName(arg.type)}`, arg.at);
    if (isMatrix(type) && isMatrix(arg.type)) {
      if (args.length === 1) return;
      throw new Problem('a matrix made from a matrix takes no other arguments', arg.at);
    }
    if (given >= needed)
      throw new Problem(`too many arguments: ${typeName(type)} is complete without this one`, arg.at);
    given += componentCount(arg.type);
  }
  if (given < needed && !(args.length === 1 && isScalar(args[0].type))) {
    throw new Problem(`${typeName(type)} needs ${needed} components, but is given ${given}`, at);
  }
}
