// The part of a variable that fields, indices and swizzles lead to.
import type { Node } from '../../emit/node.js';
import { Problem } from '../error.js';
import type { Expression } from '../tree.js';
import { type Type, componentCount } from '../types.js';
import type { Context } from './context.js';
import { evaluate } from './expressions.js';
import { scalarOf } from './scalars.js';
import { type Displacement, type Storage, fixedValues } from './storage.js';

export interface Place {
  storage: Storage;
  type: Type;
  first: number;
  /** After a swizzle, the components as counted from `first`. */
  order?: readonly number[];
  displacement?: Displacement;
}

export const placeIn = (
  storage: Storage,
  type: Type,
  first = 0,
  displacement?: Displacement,
  order?: Place['order'],
): Place => ({ storage, type, first, order, displacement });

/** Evaluates the indices. What is no variable becomes a place that can only be read. */
export function locate(context: Context, expression: Expression): Place {
  const { type } = expression;
  switch (expression.kind) {
    case 'constant':
      return placeIn(context.constant(type, expression.value), type);
    case 'variable':
      return placeIn(context.storageOf(expression.variable), type);
    case 'swizzle': {
      const { storage, first, order, displacement } = locate(context, expression.object);
      const { components } = expression;
      return placeIn(storage, type, first, displacement, order ? components.map((i) => order[i]) : components);
    }
    case 'field': {
      const whole = locate(context, expression.object);
      const earlier = whole.type.kind === 'struct' ? whole.type.fields.slice(0, expression.index) : [];
      const first = earlier.reduce((sum, field) => sum + componentCount(field.type), whole.first);
      return placeIn(whole.storage, type, first, whole.displacement);
    }
    case 'index':
      return locateElement(context, locate(context, expression.object), type, expression.index);
    default:
      return placeIn(fixedValues(context.builder, evaluate(context, expression)), type);
  }
}

/** An index out of range means the nearest element. */
function locateElement(context: Context, whole: Place, type: Type, indexExpression: Expression): Place {
  const { builder } = context;
  const { storage, first, order, displacement: outer } = whole;
  const stride = componentCount(type);
  const length = componentCount(whole.type) / stride;
  const [given] = evaluate(context, indexExpression);
  const isSigned = scalarOf(indexExpression.type) === 'int';
  const positive = isSigned ? builder.op('i32x4.max_s', given, builder.int(0)) : given;
  const index = builder.op('i32x4.min_u', positive, builder.int(length - 1));
  const startOf = (element: number) => order?.[element] ?? element * stride;
  if (index.constant !== undefined) return placeIn(storage, type, first + startOf(index.constant), outer);

  let amount = builder.op('i32x4.mul', index, builder.int(stride));
  order?.forEach((component, i) => {
    amount = builder.select(builder.op('i32x4.eq', index, builder.int(i)), builder.int(component), amount);
  });
  if (outer) amount = builder.op('i32x4.add', amount, outer.amount);
  function choices(): number[] {
    const starts = Array.from({ length }, (_, element) => startOf(element));
    return outer ? outer.choices().flatMap((before) => starts.map((start) => before + start)) : starts;
  }
  return placeIn(storage, type, first, { amount, choices });
}

function componentsOf(context: Context, { type, first, order }: Place): number[] {
  const count = componentCount(type);
  context.builder.spend(count);
  const components: number[] = [];
  for (let i = 0; i < count; i++) components.push(first + (order ? order[i] : i));
  return components;
}

export function read(context: Context, { storage, type, first, order, displacement }: Place): Node[] {
  const count = componentCount(type);
  context.builder.spend(count);
  const values: Node[] = [];
  for (let i = 0; i < count; i++) values.push(storage.read(first + (order ? order[i] : i), displacement));
  return values;
}

export function write(context: Context, place: Place, values: readonly Node[]): void {
  if (!place.storage.write) throw new Problem('this cannot be assigned to', context.builder.at);
  place.storage.write(componentsOf(context, place), values, place.displacement);
}
