// Constructs types, within limits on size and nesting that bound every walk over one.
import { type Position, Problem } from '../../problem.js';
import { type Field, type StructType, type Type, componentCount, elementOf } from '../types.js';
import type { Context } from './context.js';

const MAX_COMPONENTS = 65536;
const MAX_STRUCT_NESTING = 16;
export const MAX_WEBGL_STRUCT_NESTING = 4;

export function namedType(context: Context, name: string, at: Position): Type {
  const basic = context.words.types.get(name);
  if (basic) return basic;
  const symbol = context.find(name);
  if (symbol?.kind !== 'struct') throw new Problem(`'${name}' is not a type`, at);
  return symbol.type;
}

export function arrayOf(element: Type, length: number, at: Position): Type {
  if (element.kind === 'array') throw new Problem('GLSL ES 3.00 has no arrays of arrays', at);
  if (element.kind === 'void') throw new Problem('there are no arrays of void', at);
  if (length < 1) throw new Problem(`an array's size must be at least 1, not ${length}`, at);
  checkSize(length * componentCount(element), at);
  return { kind: 'array', element, length };
}

export function structOf(name: string, fields: Field[], at: Position, deepest = MAX_STRUCT_NESTING): StructType {
  let components = 0;
  for (const field of fields) checkSize((components += componentCount(field.type)), at);
  const type: StructType = { kind: 'struct', name, fields };
  if (nesting(type) > deepest) {
    throw new Problem(`the nesting of structs is deeper than the limit of ${deepest} levels`, at);
  }
  return type;
}

function nesting(type: Type): number {
  if (type.kind !== 'struct') return 0;
  return 1 + type.fields.reduce((deepest, field) => Math.max(deepest, nesting(elementOf(field.type))), 0);
}

function checkSize(components: number, at: Position): void {
  if (components > MAX_COMPONENTS)
    throw new Problem(`this type is larger than the limit of ${MAX_COMPONENTS} components`, at);
}
