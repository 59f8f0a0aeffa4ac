import { type Field, type StructType, type Type, typeName } from '../types.js';

type Fields = StructType['fields'];

export const sameFields = (a: Fields, b: Fields): boolean =>
  a.length === b.length && a.every(({ name, type }, i) => name === b[i].name && sameType(type, b[i].type));

/** Across stages, structs are the same if their names and their members are. */
export function sameType(a: Type, b: Type): boolean {
  if (a.kind === 'array' && b.kind === 'array') return a.length === b.length && sameType(a.element, b.element);
  if (a.kind === 'struct' && b.kind === 'struct') return a.name === b.name && sameFields(a.fields, b.fields);
  return a.kind === b.kind && typeName(a) === typeName(b);
}

/** Of two declarations of the same type: whether they and all their members agree in precision and matrix order. */
export function sameQualifiers(a: Field, b: Field): boolean {
  if (a.type.kind === 'array' && b.type.kind === 'array')
    return sameQualifiers({ ...a, type: a.type.element }, { ...b, type: b.type.element });
  if (!a.rowMajor !== !b.rowMajor) return false;
  if (a.type.kind !== 'struct' || b.type.kind !== 'struct') return a.precision === b.precision;
  const others = b.type.fields;
  return a.type.fields.every((field, i) => sameQualifiers(field, others[i]));
}

/** For a name that has one type in the fragment shader and another in the vertex shader. */
export function describeMismatch(name: string, fragment: Type, vertex: Type): string {
  return typeName(fragment) === typeName(vertex)
    ? `the members of '${name}' differ from those in the vertex shader`
    : `'${name}' is a ${typeName(fragment)} here, but a ${typeName(vertex)} in the vertex shader`;
}
