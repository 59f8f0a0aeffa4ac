// Identities that hold for all bits, NaN payloads apart.
import type { Operation } from '../builder.js';
import type { Node } from './node.js';
import { bitsOf } from './operations.js';

const ONE = bitsOf(1);

/** The second operand that leaves the first as it is. */
const NEUTRAL: Partial<Record<Operation, number>> = {
  'f32x4.add': bitsOf(-0),
  'f32x4.sub': 0,
  'f32x4.mul': ONE,
  'f32x4.div': ONE,
  'i32x4.add': 0,
  'i32x4.sub': 0,
  'i32x4.mul': 1,
  'v128.and': -1,
  'v128.andnot': 0,
  'v128.or': 0,
  'v128.xor': 0,
};

/** The second operand that is also the result. */
const ABSORBING: Partial<Record<Operation, number>> = { 'i32x4.mul': 0, 'v128.and': 0, 'v128.or': -1 };

export const COMMUTATIVE: ReadonlySet<Operation> = new Set([
  'f32x4.add',
  'f32x4.mul',
  'i32x4.add',
  'i32x4.mul',
  'v128.and',
  'v128.or',
  'v128.xor',
] as const);

/** The result as an operand or as bits, if it needs no instruction. A commutative operation's constant is `b`. */
export function simplify(operation: Operation, a: Node, b: Node): Node | number | undefined {
  if (b.constant !== undefined) {
    if (b.constant === NEUTRAL[operation]) return a;
    if (b.constant === ABSORBING[operation]) return b;
  }
  if (operation === 'v128.andnot' && (a === b || a.constant === 0 || b.constant === -1)) return 0;
  if (a === b && (operation === 'v128.and' || operation === 'v128.or')) return a;
  return undefined;
}

/** Whether a float is a power of two whose reciprocal is a normal float too. */
export function hasExactReciprocal(bits: number): boolean {
  const exponent = (bits >>> 23) & 255;
  return (bits & 0x7fffff) === 0 && exponent > 0 && exponent < 254;
}
