// Identities that hold for all bits, NaN payloads apart.
import type { Node } from './node.js';
import type { VectorOperation } from './operations.js';

/** The result as an operand or as bits, if it needs no instruction. A commutative operation's constant is `b`. */
export function simplify({ name, neutral, absorbing }: VectorOperation, a: Node, b: Node): Node | number | undefined {
  if (b.constant !== undefined) {
    if (b.constant === neutral) return a;
    if (b.constant === absorbing) return b;
  }
  if (name === 'v128.andnot' && (a === b || a.constant === 0 || b.constant === -1)) return 0;
  if (a === b && (name === 'v128.and' || name === 'v128.or')) return a;
  return undefined;
}

/** Whether a float is a power of two whose reciprocal is a normal float too. */
export function hasExactReciprocal(bits: number): boolean {
  const exponent = (bits >>> 23) & 255;
  return (bits & 0x7fffff) === 0 && exponent > 0 && exponent < 254;
}
