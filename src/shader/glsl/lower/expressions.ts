// Lowers an expression to its components, operands from left to right.
import type { Node } from '../../ir/node.js';
import { floatOf } from '../../ir/operations.js';
import { Problem } from '../../problem.js';
import type { Expression } from '../tree.js';
import { type Type, componentCount } from '../types.js';
import { Context, wordOf } from './context.js';
import { applyBinary, applyUnary } from './operators.js';
import { type Operand, construct, scalarOf, scalarsOf } from './scalars.js';
import { type DynamicIndex, type Storage, fixedValues } from './storage.js';

const operandOf = (context: Context, expression: Expression): Operand => ({
  type: expression.type,
  values: evaluate(context, expression),
});

export function evaluate(context: Context, expression: Expression): readonly Node[] {
  const { builder } = context;
  const { type } = expression;
  if (expression.kind === 'constant' && type.kind === 'numeric') {
    builder.spend(expression.value.length);
    return expression.value.map((value) => builder.int(wordOf(type.scalar, value)));
  }
  switch (expression.kind) {
    case 'variable':
      return context.readAll(expression.variable);
    case 'unary':
      return applyUnary(builder, expression.operator, operandOf(context, expression.operand));
    case 'binary': {
      const { operator, right } = expression;
      const left = operandOf(context, expression.left);
      if (operator === '&&') return choose(context, left.values[0], 1, right, builder.int(0));
      if (operator === '||') return choose(context, left.values[0], 1, builder.int(-1), right);
      return applyBinary(builder, operator, left, operandOf(context, right));
    }
    case 'assign': {
      const { operator } = expression;
      const access = locate(context, expression.target);
      const right = operandOf(context, expression.value);
      const values = operator
        ? applyBinary(builder, operator, { type, values: read(context, access) }, right)
        : right.values;
      write(context, access, values);
      return values;
    }
    case 'increment': {
      const access = locate(context, expression.target);
      const one = scalarOf(type) === 'float' ? builder.float(1) : builder.int(1);
      const before = read(context, access);
      const after = applyBinary(builder, expression.operator, { type, values: before }, { type, values: [one] });
      write(context, access, after);
      return expression.isPrefix ? after : before;
    }
    case 'conditional': {
      const { truth, whenTrue, whenFalse } = expression;
      if (truth !== undefined) return evaluate(context, truth ? whenTrue : whenFalse);
      const [condition] = evaluate(context, expression.condition);
      return choose(context, condition, componentCount(type), whenTrue, whenFalse);
    }
    case 'sequence':
      evaluate(context, expression.first);
      return evaluate(context, expression.second);
    case 'construct':
      return construct(
        builder,
        type,
        expression.args.map((arg) => operandOf(context, arg)),
      );
    case 'call':
      return context.call!(expression.callee, expression.args);
    case 'builtin':
      return callBuiltin(context, expression);
    default:
      return read(context, locate(context, expression));
  }
}

function callBuiltin(context: Context, { signature, args }: Expression & { kind: 'builtin' }): Node[] {
  const { lower, parameters, outArgs, result } = signature;
  const accesses: AccessChain[] = [];
  const operands = args.map((arg, i) =>
    outArgs.includes(i) ? read(context, (accesses[i] = locate(context, arg))) : evaluate(context, arg),
  );
  const values = lower(context.math, operands, parameters);
  const returned = values.splice(0, componentCount(result));
  for (const i of outArgs) write(context, accesses[i], values.splice(0, componentCount(parameters[i])));
  return returned;
}

/** Each side is evaluated only in the lanes that take it. */
function choose(context: Context, condition: Node, count: number, ...sides: (Expression | Node)[]): Node[] {
  const { builder, flow } = context;
  const results = sides.map((side) => ('kind' in side ? flow.zeros(count) : flow.register([side])));
  const [whenTrue, whenFalse] = sides.map((side, i) => () => {
    if ('kind' in side) flow.set(results[i], evaluate(context, side));
  });
  flow.branch(condition, whenTrue, whenFalse);
  if (flow.mask.constant === undefined)
    for (const { values } of results)
      builder.unmasked.push(...values.filter((value) => value.instruction.kind === 'phi'));
  return results[0].values.map((value, i) => builder.select(condition, value, results[1].values[i]));
}

/** The part of a variable that fields, indices and swizzles lead to. */
interface AccessChain {
  storage: Storage;
  type: Type;
  first: number;
  /** After a swizzle, the components as counted from `first`. */
  order?: readonly number[];
  dynamic?: DynamicIndex;
}

export const accessTo = (
  storage: Storage,
  type: Type,
  first = 0,
  dynamic?: DynamicIndex,
  order?: AccessChain['order'],
): AccessChain => ({ storage, type, first, order, dynamic });

/** Evaluates the indices. An rvalue gives a chain that can only be read. */
export function locate(context: Context, expression: Expression): AccessChain {
  const { type } = expression;
  switch (expression.kind) {
    case 'constant':
      return accessTo(context.constant(type, expression.value), type);
    case 'variable':
      return accessTo(context.storageOf(expression.variable), type);
    case 'swizzle': {
      const { storage, first, order, dynamic } = locate(context, expression.object);
      const { components } = expression;
      return accessTo(storage, type, first, dynamic, order ? components.map((i) => order[i]) : components);
    }
    case 'field': {
      const whole = locate(context, expression.object);
      const earlier = whole.type.kind === 'struct' ? whole.type.fields.slice(0, expression.index) : [];
      const first = earlier.reduce((sum, field) => sum + componentCount(field.type), whole.first);
      return accessTo(whole.storage, type, first, whole.dynamic);
    }
    case 'index':
      return locateElement(context, locate(context, expression.object), type, expression.index);
    default:
      return accessTo(fixedValues(context.builder, evaluate(context, expression)), type);
  }
}

/** An index out of range means the nearest element. */
function locateElement(context: Context, whole: AccessChain, type: Type, indexExpression: Expression): AccessChain {
  const { builder } = context;
  const { storage, first, order, dynamic: outer } = whole;
  const stride = componentCount(type);
  const length = componentCount(whole.type) / stride;
  const [given] = evaluate(context, indexExpression);
  const isSigned = scalarOf(indexExpression.type) === 'int';
  const positive = isSigned ? builder.op('i32x4.max_s', given, builder.int(0)) : given;
  const index = builder.op('i32x4.min_u', positive, builder.int(length - 1));
  const startOf = (element: number) => order?.[element] ?? element * stride;
  if (index.constant !== undefined) return accessTo(storage, type, first + startOf(index.constant), outer);

  let amount = builder.op('i32x4.mul', index, builder.int(stride));
  order?.forEach((component, i) => {
    amount = builder.select(builder.op('i32x4.eq', index, builder.int(i)), builder.int(component), amount);
  });
  if (outer) amount = builder.op('i32x4.add', amount, outer.amount);
  function choices(): number[] {
    const starts = Array.from({ length }, (_, element) => startOf(element));
    return outer ? outer.choices().flatMap((before) => starts.map((start) => before + start)) : starts;
  }
  return accessTo(storage, type, first, { amount, choices });
}

function componentsOf(context: Context, { type, first, order }: AccessChain): number[] {
  const count = componentCount(type);
  context.builder.spend(count);
  const components: number[] = [];
  for (let i = 0; i < count; i++) components.push(first + (order ? order[i] : i));
  return components;
}

export function read(context: Context, { storage, type, first, order, dynamic }: AccessChain): Node[] {
  const count = componentCount(type);
  context.builder.spend(count);
  const values: Node[] = [];
  for (let i = 0; i < count; i++) values.push(storage.read(first + (order ? order[i] : i), dynamic));
  return values;
}

export function write(context: Context, access: AccessChain, values: readonly Node[]): void {
  if (!access.storage.write) throw new Problem('this cannot be assigned to', context.builder.at);
  access.storage.write(componentsOf(context, access), values, access.dynamic);
}

/** The components of a constant expression, in the form of `Variable.value`, just as running it would give them. */
export function evaluateConstant(expression: Expression): number[] {
  const context = new Context('fragment');
  context.builder.at = expression.at;
  const values = evaluate(context, expression);
  return scalarsOf(expression.type).map((scalar, i) => {
    const bits = values[i].constant;
    if (bits === undefined) throw new Problem('this is not a constant expression', expression.at);
    if (scalar === 'float') return floatOf(bits);
    return scalar === 'int' ? bits : scalar === 'uint' ? bits >>> 0 : bits & 1;
  });
}
