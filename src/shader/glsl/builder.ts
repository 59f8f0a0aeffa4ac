// The operations that shaders are lowered to. A value is one 32-bit scalar in each of four lanes: four vertices, or
// the four pixels of a quad. It has no type of its own; true is all ones, and false is zero.

/** Opaque outside the builder. */
export interface Value {
  /** The bits of a value that is known at compile time, as a signed integer. */
  readonly constant?: number;
}

/** Each is the WebAssembly instruction of that name. */
export type Operation =
  | `f32x4.${'add' | 'sub' | 'mul' | 'div' | 'pmin' | 'pmax' | 'abs' | 'neg' | 'sqrt'}`
  | `f32x4.${'floor' | 'ceil' | 'trunc' | 'nearest' | 'eq' | 'ne' | 'lt' | 'le' | 'gt' | 'ge'}`
  | `f32x4.convert_i32x4_${'s' | 'u'}`
  | `i32x4.trunc_sat_f32x4_${'s' | 'u'}`
  | `i32x4.${'add' | 'sub' | 'mul' | 'neg' | 'abs' | 'eq' | 'ne'}`
  | `i32x4.${'min' | 'max' | 'lt' | 'le' | 'gt' | 'ge'}_${'s' | 'u'}`
  | `v128.${'and' | 'or' | 'xor' | 'not' | 'andnot'}`;

export interface TextureRequest {
  sampler: Value;
  /** Two or three, of which the last may be a layer; integers for `'fetch'`. A projective form has already divided. */
  coordinates: readonly Value[];
  /** The depth that a shadow sampler compares with. */
  reference?: Value;
  /** `'implicit'` takes differences across the quad; in a vertex shader it means level 0. */
  detail:
    | { kind: 'implicit'; bias?: Value }
    | { kind: 'level'; level: Value }
    | { kind: 'gradient'; alongX: readonly Value[]; alongY: readonly Value[] }
    | { kind: 'fetch'; level: Value };
  /** In texels, for as many axes as have one. */
  offset: readonly number[];
}

/** Operations on constants give constants, with the very bits that running them would. */
export interface Builder {
  float(value: number): Value;
  int(value: number): Value;
  op(operation: Operation, a: Value, b?: Value): Value;
  select(mask: Value, whenSet: Value, whenClear: Value): Value;
  /** By any count in each lane, of which the low five bits matter. */
  shift(kind: 'shl' | 'shr_s' | 'shr_u', value: Value, count: Value): Value;
  /** Lane i of the result is lane `lanes[i]` of the value. A quad is lower left, lower right, upper left, upper right. */
  shuffle(value: Value, lanes: readonly [number, number, number, number]): Value;
  /** Red, green, blue and alpha. The result of a comparison is in red. */
  sample(request: TextureRequest): Value[];
  /** Width, height and depth, as integers. */
  textureSize(sampler: Value, level: Value): Value[];
}
