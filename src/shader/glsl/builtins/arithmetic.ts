// The builder's operations under short names, so that formulas can be read.
import type { Builder } from '../../ir/builder.js';
import type { Node } from '../../ir/node.js';
import type { Operation, Shift } from '../../ir/operations.js';

/** A number is a float to the float operations, and an integer to the others. */
export type Operand = Node | number;

export const SIGN_BIT = 1 << 31;
export const SMALLEST_NORMAL = 2 ** -126;
/** Adding it rounds a float below 2²² to an integer, which then stands in the sum's low bits. */
export const ROUNDER = 1.5 * 2 ** 23;

export class Arithmetic {
  constructor(readonly builder: Builder) {}

  float(a: Operand): Node {
    return typeof a === 'number' ? this.builder.float(a) : a;
  }

  int(a: Operand): Node {
    return typeof a === 'number' ? this.builder.int(a) : a;
  }

  onFloats(operation: Operation, a: Operand, b?: Operand): Node {
    return this.builder.op(operation, this.float(a), b === undefined ? b : this.float(b));
  }

  onInts(operation: Operation, a: Operand, b?: Operand): Node {
    return this.builder.op(operation, this.int(a), b === undefined ? b : this.int(b));
  }

  add(a: Operand, b: Operand): Node {
    return this.onFloats('f32x4.add', a, b);
  }

  sub(a: Operand, b: Operand): Node {
    return this.onFloats('f32x4.sub', a, b);
  }

  mul(a: Operand, b: Operand): Node {
    return this.onFloats('f32x4.mul', a, b);
  }

  div(a: Operand, b: Operand): Node {
    return this.onFloats('f32x4.div', a, b);
  }

  abs(a: Operand): Node {
    return this.onFloats('f32x4.abs', a);
  }

  sqrt(a: Operand): Node {
    return this.onFloats('f32x4.sqrt', a);
  }

  floor(a: Operand): Node {
    return this.onFloats('f32x4.floor', a);
  }

  less(a: Operand, b: Operand): Node {
    return this.onFloats('f32x4.lt', a, b);
  }

  /** Gives `a` if either is NaN, as does `max`. */
  min(a: Operand, b: Operand): Node {
    return this.onFloats('f32x4.pmin', a, b);
  }

  max(a: Operand, b: Operand): Node {
    return this.onFloats('f32x4.pmax', a, b);
  }

  /** NaN becomes `low`. */
  clamp(a: Operand, low: Operand, high: Operand): Node {
    return this.min(high, this.max(low, a));
  }

  select(mask: Node, whenSet: Operand, whenClear: Operand): Node {
    return this.builder.select(mask, this.float(whenSet), this.float(whenClear));
  }

  /** The float `a` where the mask is set, and zero elsewhere. */
  where(mask: Node, a: Operand): Node {
    return this.and(mask, this.float(a));
  }

  and(a: Operand, b: Operand): Node {
    return this.onInts('v128.and', a, b);
  }

  or(a: Operand, b: Operand): Node {
    return this.onInts('v128.or', a, b);
  }

  xor(a: Operand, b: Operand): Node {
    return this.onInts('v128.xor', a, b);
  }

  shift(kind: Shift, a: Node, count: number): Node {
    return this.builder.shift(kind, a, this.builder.int(count));
  }

  toFloat(integer: Node): Node {
    return this.builder.op('f32x4.convert_i32x4_s', integer);
  }

  /** Negates `a` where the sign bit of `source` is set. */
  timesSignOf(a: Node, source: Node): Node {
    return this.xor(a, this.and(source, SIGN_BIT));
  }

  dot(a: readonly Node[], b: readonly Node[]): Node {
    return a.map((component, i) => this.mul(component, b[i])).reduce((sum, term) => this.add(sum, term));
  }

  /** The constant term comes first. */
  polynomial(x: Node, coefficients: readonly number[]): Node {
    return coefficients.map((term) => this.float(term)).reduceRight((sum, term) => this.add(this.mul(sum, x), term));
  }
}
