// The types of GLSL values.

export type ScalarKind = 'float' | 'int' | 'uint' | 'bool';

/** A scalar is 1×1, a vector has one column, and only floats make matrices. */
export interface NumericType {
  kind: 'numeric';
  scalar: ScalarKind;
  rows: number;
  columns: number;
}

export interface SamplerType {
  kind: 'sampler';
  name: string;
  shape: '2D' | '3D' | 'Cube' | '2DArray';
  /** Of the texels. */
  scalar: 'float' | 'int' | 'uint';
  isShadow: boolean;
}

export interface ArrayType {
  kind: 'array';
  element: Type;
  length: number;
}

export type Precision = 'lowp' | 'mediump' | 'highp';

export interface Field {
  name: string;
  type: Type;
  /** As declared or by default. Nothing is computed less precisely for it, but stages must agree. */
  precision?: Precision;
  /** In a uniform block only. */
  rowMajor?: boolean;
}

/** Within a stage, two struct types are the same only if they are the same object. */
export interface StructType {
  kind: 'struct';
  name: string;
  fields: readonly Field[];
}

export type Type = NumericType | SamplerType | ArrayType | StructType | { kind: 'void' };

const SIZES = [1, 2, 3, 4];
const shapesOf = (scalar: ScalarKind) =>
  SIZES.flatMap((columns) => SIZES.map((rows): NumericType => ({ kind: 'numeric', scalar, rows, columns })));
const NUMERIC_TYPES = {
  float: shapesOf('float'),
  int: shapesOf('int'),
  uint: shapesOf('uint'),
  bool: shapesOf('bool'),
};

/** Equal types are one object. */
export const numeric = (scalar: ScalarKind, rows = 1, columns = 1): NumericType =>
  NUMERIC_TYPES[scalar][4 * (columns - 1) + rows - 1];

/** Every value is a flat list of 32-bit components: matrices by columns, arrays and structs in order. */
export function componentCount(type: Type): number {
  switch (type.kind) {
    case 'numeric':
      return type.rows * type.columns;
    case 'array':
      return type.length * componentCount(type.element);
    case 'struct':
      return type.fields.reduce((sum, field) => sum + componentCount(field.type), 0);
    case 'sampler':
      return 1;
    case 'void':
      return 0;
  }
}

/** What is no array counts as its own only element. */
export const elementOf = (type: Type): Type => (type.kind === 'array' ? type.element : type);
export const lengthOf = (type: Type): number => (type.kind === 'array' ? type.length : 1);

const VECTOR_PREFIXES = { float: '', int: 'i', uint: 'u', bool: 'b' };

function sampler(shape: SamplerType['shape'], scalar: SamplerType['scalar'], isShadow = false): SamplerType {
  const name = `${VECTOR_PREFIXES[scalar]}sampler${shape}${isShadow ? 'Shadow' : ''}`;
  return { kind: 'sampler', name, shape, scalar, isShadow };
}

export const SAMPLER_TYPES: readonly SamplerType[] = (['2D', 'Cube', '3D', '2DArray'] as const).flatMap((shape) => [
  ...(['float', 'int', 'uint'] as const).map((scalar) => sampler(shape, scalar)),
  ...(shape === '3D' ? [] : [sampler(shape, 'float', true)]),
]);

export function typeName(type: Type): string {
  if (type.kind === 'void') return 'void';
  if (type.kind === 'array') return `${typeName(type.element)}[${type.length}]`;
  if (type.kind !== 'numeric') return type.name;
  if (type.columns > 1) return type.columns === type.rows ? `mat${type.rows}` : `mat${type.columns}x${type.rows}`;
  return type.rows > 1 ? `${VECTOR_PREFIXES[type.scalar]}vec${type.rows}` : type.scalar;
}
