import { mat4 } from 'gl-matrix';
import { checkFinite, checkVector } from '../common/check.js';
import type { Matrix } from './camera.js';
import { checkDirection } from './checks.js';
import { identity, matrixOf, multiply, rotate } from './vectors.js';

/** Fixed-function OpenGL's stack: each transform multiplies on the right, so the last one acts first. Calls chain. */
export interface MatrixStack {
  /** A copy of the top. */
  readonly matrix: Matrix;
  push(): MatrixStack;
  pop(): MatrixStack;
  loadIdentity(): MatrixStack;
  load(matrix: ArrayLike<number>): MatrixStack;
  multiply(matrix: ArrayLike<number>): MatrixStack;
  translate(offset: ArrayLike<number>): MatrixStack;
  /** In radians, counter-clockwise. */
  rotate(angle: number, axis: ArrayLike<number>): MatrixStack;
  scale(factors: ArrayLike<number> | number): MatrixStack;
}

/** A stack that holds the identity. */
export function createMatrixStack(): MatrixStack {
  const saved: Matrix[] = [];
  // Replaced, never changed, so that `push` need not copy.
  let top = identity();
  const replace = (matrix: Matrix) => {
    top = matrix;
    return stack;
  };
  const append = (matrix: ArrayLike<number>) => replace(multiply(top, matrix));

  const stack: MatrixStack = {
    get matrix() {
      return top.slice();
    },
    push() {
      saved.push(top);
      return stack;
    },
    pop() {
      const matrix = saved.pop();
      if (!matrix) throw new RangeError('pop() has no matching push()');
      return replace(matrix);
    },
    loadIdentity: () => replace(identity()),
    load: (matrix) => replace(Float64Array.from(checkVector('matrix', matrix, 16))),
    multiply: (matrix) => append(checkVector('matrix', matrix, 16)),
    translate: (offset) => append(mat4.fromTranslation(identity(), Array.from(checkVector('offset', offset, 3)))),
    rotate(angle, axis) {
      checkFinite('angle', angle);
      const unit = checkDirection('axis', axis);
      const columns = [0, 4, 8].map((at) => [...rotate(identity().subarray(at, at + 3), unit, angle), 0]);
      return append(matrixOf(...columns, [0, 0, 0, 1]));
    },
    scale(factors) {
      const xyz = typeof factors === 'number' ? [factors, factors, factors] : factors;
      return append(mat4.fromScaling(identity(), Array.from(checkVector('factors', xyz, 3))));
    },
  };
  return stack;
}
