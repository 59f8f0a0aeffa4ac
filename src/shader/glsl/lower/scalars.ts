// The kinds of a value's components, and the constructors that convert between them.
import type { Builder } from '../../ir/builder.js';
import type { Node } from '../../ir/node.js';
import type { ScalarKind, Type } from '../types.js';

export interface Operand {
  type: Type;
  values: readonly Node[];
}

/** The kind of all components of a scalar, vector or matrix. A sampler is an address. */
export const scalarOf = (type: Type): ScalarKind => (type.kind === 'numeric' ? type.scalar : 'uint');

export function scalarsOf(type: Type): ScalarKind[] {
  if (type.kind === 'struct') return type.fields.flatMap((field) => scalarsOf(field.type));
  if (type.kind === 'array') return new Array<ScalarKind[]>(type.length).fill(scalarsOf(type.element)).flat();
  if (type.kind === 'void') return [];
  return new Array<ScalarKind>(type.kind === 'numeric' ? type.rows * type.columns : 1).fill(scalarOf(type));
}

export function convert(builder: Builder, value: Node, from: ScalarKind, to: ScalarKind): Node {
  if (from === to) return value;
  if (to === 'bool') return builder.op(from === 'float' ? 'f32x4.ne' : 'i32x4.ne', value, builder.int(0));
  if (from === 'bool') return builder.op('v128.and', value, to === 'float' ? builder.float(1) : builder.int(1));
  if (to === 'float') return builder.op(from === 'int' ? 'f32x4.convert_i32x4_s' : 'f32x4.convert_i32x4_u', value);
  if (from !== 'float') return value;
  return builder.op(to === 'int' ? 'i32x4.trunc_sat_f32x4_s' : 'i32x4.trunc_sat_f32x4_u', value);
}

export function construct(builder: Builder, type: Type, args: readonly Operand[]): Node[] {
  if (type.kind !== 'numeric') return args.flatMap(({ values }) => values);
  const { rows, columns, scalar } = type;
  const given: Node[] = [];
  args.forEach((arg) => arg.values.forEach((value) => given.push(convert(builder, value, scalarOf(arg.type), scalar))));
  if (columns === 1) return given.length === 1 ? new Array<Node>(rows).fill(given[0]) : given.slice(0, rows);
  const source = args[0].type;
  return Array.from({ length: rows * columns }, (_, i) => {
    const row = i % rows;
    const column = (i - row) / rows;
    if (given.length === 1) return row === column ? given[0] : builder.float(0);
    if (args.length > 1 || source.kind !== 'numeric' || source.columns === 1) return given[i];
    const isGiven = row < source.rows && column < source.columns;
    return isGiven ? given[column * source.rows + row] : builder.float(row === column ? 1 : 0);
  });
}
