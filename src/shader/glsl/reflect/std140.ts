// Where the std140 layout puts things, in bytes.
import type { NumericType, Type } from '../types.js';

export const VECTOR_BYTES = 16;

export const alignedTo = (alignment: number, offset: number): number => Math.ceil(offset / alignment) * alignment;

export function alignmentOf(type: Type): number {
  return type.kind === 'numeric' && type.columns === 1 && type.rows < 3 ? type.rows * 4 : VECTOR_BYTES;
}

/** A matrix is an array of its columns, or of its rows. */
export function bytesOf({ rows, columns }: NumericType, isRowMajor: boolean): number {
  return columns === 1 ? rows * 4 : (isRowMajor ? rows : columns) * VECTOR_BYTES;
}
