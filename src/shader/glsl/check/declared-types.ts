// The types and precisions that declarations name or define.
import { type Position, Problem } from '../../problem.js';
import type { ArraySize, Name, PrecisionNode, Qualifiers, TypeNode, VariablesNode } from '../parse/syntax.js';
import { type Field, type Precision, type Type, elementOf, typeName } from '../types.js';
import { type Context, checkNewName } from './context.js';
import { checkArraySize } from './expressions.js';
import { MAX_WEBGL_STRUCT_NESTING, arrayOf, namedType, structOf } from './named-types.js';

/** A type whose array size may be left to an initializer. */
export interface OpenType {
  type: Type;
  isUnsized: boolean;
}

export function checkType(context: Context, node: TypeNode): OpenType {
  const type = node.members ? defineStruct(context, node, node.members) : namedType(context, node.name, node.at);
  return withSize(context, { type, isUnsized: false }, node.size, node.at);
}

export function withSize(context: Context, base: OpenType, size: ArraySize | undefined, at: Position): OpenType {
  if (!size) return base;
  if (base.isUnsized) throw new Problem('GLSL ES 3.00 has no arrays of arrays', at);
  const length = checkArraySize(context, size);
  return length === undefined
    ? { type: base.type, isUnsized: true }
    : { type: arrayOf(base.type, length, at), isUnsized: false };
}

export function sized({ type, isUnsized }: OpenType, at: Position): Type {
  if (isUnsized) throw new Problem('this array needs a size', at);
  return type;
}

export function checkNotVoid(type: Type, at: Position): Type {
  if (type.kind === 'void') throw new Problem("only a function's result can be void", at);
  return type;
}

/** `what` ends the message, as in "a parameter". */
export function allowOnly(qualifiers: Qualifiers, allowed: readonly (keyof Qualifiers)[], what: string): void {
  let slot: keyof Qualifiers;
  for (slot in qualifiers) {
    if (allowed.includes(slot)) continue;
    const word = slot === 'layout' ? qualifiers.layout?.[0].name : qualifiers[slot];
    if (word) throw new Problem(`'${word.text}' cannot be used on ${what}`, word.at);
  }
}

function defineStruct(context: Context, { name, at }: TypeNode, members: VariablesNode[]): Type {
  for (const member of members) allowOnly(member.qualifiers, ['precision'], 'a member of a struct');
  const fields = checkMembers(context, members).map(({ field }) => field);
  const type = structOf(name || 'struct', fields, at, context.dialect.webgl && MAX_WEBGL_STRUCT_NESTING);
  if (name) context.declare({ text: name, at }, { kind: 'struct', type });
  return type;
}

export function checkMembers(context: Context, members: VariablesNode[]) {
  const names = new Set<string>();
  return members.flatMap(({ qualifiers, type: node, declarators }) => {
    if (node.members)
      throw new Problem('a struct cannot be defined inside a struct or block; define it before', node.at);
    const base = checkType(context, node);
    const precision = precisionOf(context, base.type, qualifiers.precision, node.at);
    return declarators.map(({ name, size }) => {
      const { text, at } = name;
      checkNewName(context, name);
      if (names.has(text)) throw new Problem(`there is already a member named '${text}'`, at);
      names.add(text);
      const field: Field = {
        name: text,
        type: checkNotVoid(sized(withSize(context, base, size, at), at), at),
        precision,
      };
      return { field, qualifiers, at };
    });
  });
}

/** The type whose `precision` statement applies to this one, if any does. */
function precisionKey(declared: Type): string | undefined {
  const type = elementOf(declared);
  if (type.kind === 'sampler') return type.name;
  if (type.kind !== 'numeric' || type.scalar === 'bool') return undefined;
  return type.scalar === 'float' ? 'float' : 'int';
}

export function precisionOf(context: Context, type: Type, word: Name | undefined, at: Position): Precision | undefined {
  const key = precisionKey(type);
  if (!key) {
    if (word) throw new Problem(`'${word.text}' cannot be used on ${typeName(type)}`, word.at);
    return undefined;
  }
  const precision = word ? (word.text as Precision) : context.scope.precisions[key];
  if (precision || !context.strict) return precision;
  throw new Problem(`a ${context.stage} shader has no default precision for ${key}; add 'precision highp ${key};'`, at);
}

export function checkPrecisionStatement(context: Context, { precision, type }: PrecisionNode): void {
  const isAllowed =
    type.name === 'float' || type.name === 'int' || context.words.types.get(type.name)?.kind === 'sampler';
  if (!isAllowed || type.size)
    throw new Problem('a precision statement must name float, int or a sampler type', type.at);
  context.scope.precisions = { ...context.scope.precisions, [type.name]: precision.text as Precision };
}
