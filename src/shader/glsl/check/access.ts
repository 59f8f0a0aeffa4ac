// Parts of values: fields, swizzles, elements and lengths.
import { type Position, Problem } from '../../problem.js';
import { hasSimpleLoops } from '../dialect.js';
import { type Expression, containsNode, isColorOutput } from '../tree.js';
import { type NumericType, type Type, numeric, typeName } from '../types.js';
import type { Context } from './context.js';
import { checkSimpleIndex } from './simple-loops.js';
import { INT, hasSampler, isMatrix, isScalar } from './type-rules.js';
import { checkInteger, constantValue, isConstant } from './values.js';

const COMPONENT_SETS = ['xyzw', 'rgba', 'stpq'];
const LETTERS = COMPONENT_SETS.join('');
const EFFECTFUL = ['assign', 'increment', 'call', 'sequence'];

export function checkMember(context: Context, object: Expression, name: string, at: Position): Expression {
  const { type } = object;
  if (type.kind === 'numeric' && !isMatrix(type) && !(isScalar(type) && context.strict)) {
    const components = componentsOf(type, name, at);
    const result = numeric(type.scalar, components.length);
    if (isScalar(type)) return { kind: 'construct', at, type: result, args: [object] };
    return { kind: 'swizzle', at, type: result, object, components };
  }
  const index = type.kind === 'struct' ? type.fields.findIndex((field) => field.name === name) : -1;
  if (type.kind !== 'struct' || index < 0) throw new Problem(`${typeName(type)} has no field '${name}'`, at);
  return { kind: 'field', at, type: type.fields[index].type, object, index };
}

function componentsOf(type: NumericType, name: string, at: Position): number[] {
  const set = COMPONENT_SETS[Math.floor(LETTERS.indexOf(name[0]) / 4)] ?? '';
  const components: number[] = [];
  for (let i = 0; i < name.length; i++) components.push(set.indexOf(name[i]));
  if (name.length > 4 || components.includes(-1)) {
    throw new Problem(`'${name}' is not a swizzle: use up to four letters from one of xyzw, rgba and stpq`, at);
  }
  for (let i = 0; i < name.length; i++)
    if (components[i] >= type.rows) throw new Problem(`${typeName(type)} has no component '${name[i]}'`, at);
  return components;
}

function elementsOf({ type }: Expression, at: Position): { element: Type; length: number } {
  if (type.kind === 'array') return type;
  if (type.kind !== 'numeric' || isScalar(type)) throw new Problem(`${typeName(type)} has no elements`, at);
  if (isMatrix(type)) return { element: numeric('float', type.rows), length: type.columns };
  return { element: numeric(type.scalar), length: type.rows };
}

/** What the array holds, if that rules out other indices. */
function needsConstantIndex({ dialect, stage }: Context, object: Expression): string | undefined {
  // A simple loop's counter is the same in all lanes, so they still share one texture.
  if (hasSampler(object.type)) return hasSimpleLoops(dialect) ? undefined : 'samplers';
  if (object.kind !== 'variable' || object.type.kind !== 'array') return undefined;
  if (dialect.strict && object.variable.block?.isMember === false) return 'uniform blocks';
  return dialect.webgl?.version === 2 && stage === 'fragment' && isColorOutput(object.variable) ? 'outputs' : undefined;
}

export function checkIndex(context: Context, object: Expression, index: Expression, at: Position): Expression {
  const { element: type, length } = elementsOf(object, at);
  checkInteger(index, 'an index');
  if (hasSimpleLoops(context.dialect)) checkSimpleIndex(context, object, index);
  const restricted = needsConstantIndex(context, object);
  if (!restricted && !isConstant(context, index)) return { kind: 'index', at, type, object, index };

  const value = constantValue(context, index, `an index into an array of ${restricted}`);
  if (value[0] < 0 || value[0] >= length) {
    throw new Problem(
      `index ${value[0]} is out of range for ${typeName(object.type)}: use 0 to ${length - 1}`,
      index.at,
    );
  }
  return { kind: 'index', at, type, object, index: { kind: 'constant', at: index.at, type: index.type, value } };
}

export function checkLength(context: Context, object: Expression, at: Position): Expression {
  if (context.strict && object.type.kind !== 'array') {
    throw new Problem(`only arrays have a length() method, and this is ${typeName(object.type)}`, at);
  }
  const length: Expression = { kind: 'constant', at, type: INT, value: [elementsOf(object, at).length] };
  return hasEffects(object) ? { kind: 'sequence', at, type: INT, first: object, second: length } : length;
}

/** Conservative: any call of a user function counts, and so does a sequence. */
const hasEffects = (expression: Expression): boolean =>
  containsNode(expression, (node) =>
    node.kind === 'builtin' ? node.signature.outArgs.length > 0 : EFFECTFUL.includes(node.kind),
  );
