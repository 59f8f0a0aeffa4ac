// Range analysis, by interval arithmetic. Lighting code saturates its cosines, and what follows then needs no clamps.
import type { Node } from './node.js';
import { type Operation, floatOf } from './operations.js';

/** The least and the greatest value of a float that is never NaN. */
export type Range = readonly [low: number, high: number];

/** How many instructions back it looks. */
const MAX_DEPTH = 5;

const ARITHMETIC: Partial<Record<Operation, (a: number, b: number) => number>> = {
  'f32x4.add': (a, b) => a + b,
  'f32x4.sub': (a, b) => a - b,
  'f32x4.mul': (a, b) => a * b,
};

export const isFiniteRange = (range: Range | undefined): range is Range => range?.every(Number.isFinite) === true;

export function rangeOf({ instruction, constant, args }: Node, depth = MAX_DEPTH): Range | undefined {
  if (constant !== undefined)
    return Number.isNaN(floatOf(constant)) ? undefined : [floatOf(constant), floatOf(constant)];
  if (instruction.kind !== 'operation' || depth === 0) return undefined;
  const { name } = instruction;
  const operate = ARITHMETIC[name];
  const a = operate || name === 'f32x4.pmin' || name === 'f32x4.pmax' ? rangeOf(args[0], depth - 1) : undefined;
  if (!a) return undefined;
  const b = rangeOf(args[1], depth - 1);
  // Where the second operand is NaN, these give the first.
  if (name === 'f32x4.pmin') return [Math.min(a[0], b?.[0] ?? -Infinity), a[1]];
  if (name === 'f32x4.pmax') return [a[0], Math.max(a[1], b?.[1] ?? Infinity)];
  if (!isFiniteRange(a) || !isFiniteRange(b)) return undefined;
  // Rounding keeps the order, so the extremes are at the corners.
  const corners = a.flatMap((x) => b.map((y) => Math.fround(operate!(x, y))));
  return [Math.min(...corners), Math.max(...corners)];
}

/** The operand that a clamp or an absolute value would leave as it is. As on a GPU, the sign of a zero may be lost. */
export function simplifyByRange(name: Operation, a: Node, b?: Node): Node | undefined {
  if (name === 'f32x4.abs') return (rangeOf(a)?.[0] ?? -1) >= 0 ? a : undefined;
  if (name !== 'f32x4.pmin' && name !== 'f32x4.pmax') return undefined;
  const [first, second] = [rangeOf(a), rangeOf(b!)];
  if (!first || !second) return undefined;
  const [lesser, greater] = first[1] <= second[0] ? [a, b] : second[1] <= first[0] ? [b, a] : [];
  return name === 'f32x4.pmin' ? lesser : greater;
}
