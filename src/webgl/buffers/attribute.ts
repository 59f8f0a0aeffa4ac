// The two sources of a vertex shader's input: an array in a buffer, or one value. The device reads both as they are.
import { Scalar, type Buffer, type VertexInput } from '../../device/index.js';
import { GL } from '../api/constants.js';
import { EnumMap } from '../api/errors.js';
import type { NumberKind } from '../formats/format.js';
import type { BufferObject } from './buffer-object.js';

export interface AttributeType {
  readonly scalar: Scalar;
  readonly bytes: number;
  /** The version of WebGL that brought it. */
  readonly since: 1 | 2;
  /** What a shader gets through vertexAttribIPointer, if that takes the type. */
  readonly integer?: NumberKind;
  /** Whether all four components share those bytes. */
  readonly isPacked?: boolean;
}

export const ATTRIBUTE_TYPES = new EnumMap<AttributeType>('a type of vertex data for this call', [
  [GL.BYTE, { scalar: Scalar.Int8, bytes: 1, since: 1, integer: 'int' }],
  [GL.UNSIGNED_BYTE, { scalar: Scalar.Uint8, bytes: 1, since: 1, integer: 'uint' }],
  [GL.SHORT, { scalar: Scalar.Int16, bytes: 2, since: 1, integer: 'int' }],
  [GL.UNSIGNED_SHORT, { scalar: Scalar.Uint16, bytes: 2, since: 1, integer: 'uint' }],
  [GL.FLOAT, { scalar: Scalar.Float32, bytes: 4, since: 1 }],
  [GL.INT, { scalar: Scalar.Int32, bytes: 4, since: 2, integer: 'int' }],
  [GL.UNSIGNED_INT, { scalar: Scalar.Uint32, bytes: 4, since: 2, integer: 'uint' }],
  [GL.HALF_FLOAT, { scalar: Scalar.Float16, bytes: 2, since: 2 }],
  [GL.INT_2_10_10_10_REV, { scalar: Scalar.Int2101010, bytes: 4, since: 2, isPacked: true }],
  [GL.UNSIGNED_INT_2_10_10_10_REV, { scalar: Scalar.Uint2101010, bytes: 4, since: 2, isPacked: true }],
]);

const UNUSED_CONSTANT = new Int32Array(4);

/** One class for both sources keeps the device's reads of them monomorphic. */
export class Attribute implements VertexInput {
  buffer: Buffer | undefined = undefined;
  offset = 0;
  stride = 16;
  size = 4;
  scalar = Scalar.Float32;
  normalized = false;
  kind: NumberKind = 'float';
  divisor = 0;
  readonly instanceVector = undefined;

  isEnabled = false;
  source: BufferObject | null = null;
  type: number = GL.FLOAT;
  /** As it was given: 0 for tightly packed. */
  givenStride = 0;
  elementBytes = 16;

  constructor(readonly constant: Int32Array = UNUSED_CONSTANT) {}

  /** How many whole elements its buffer has. */
  get capacity(): number {
    const spare = (this.source?.bytes ?? 0) - this.offset - this.elementBytes;
    return spare < 0 ? 0 : Math.floor(spare / this.stride) + 1;
  }
}
