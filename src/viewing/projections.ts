import { checkFinite } from '../common/check.js';
import type { DepthConvention, Matrix } from './camera.js';
import { checkDistinct, checkFieldOfView, checkPositive, depthEnds } from './checks.js';
import { tan } from '../common/trigonometry.js';
import { matrixOf, multiply } from './vectors.js';

export const isPerspective = (projection: ArrayLike<number>) => projection[11] !== 0;

/** A copy with new near and far planes. Every point keeps its place on screen. */
export function withPlanes(projection: ArrayLike<number>, near: number, far: number, depth?: DepthConvention): Matrix {
  const [nearDepth, farDepth] = depthEnds(depth);
  const nearClipZ = nearDepth * (projection[15] - projection[11] * near);
  const result = Float64Array.from(projection);
  result[2] = result[6] = 0;
  if (far === Infinity) {
    result[10] = farDepth * projection[11] + 0;
    result[14] = nearClipZ + result[10] * near;
  } else {
    const farClipZ = farDepth * (projection[15] - projection[11] * far);
    result[10] = (nearClipZ - farClipZ) / (far - near) + 0;
    result[14] = (nearClipZ * far - farClipZ * near) / (far - near) + 0;
  }
  return result;
}

/** First moves each eye point by (x, y) for every unit of its distance in front of the eye. */
export function withShear(projection: ArrayLike<number>, x: number, y: number): Matrix {
  return multiply(projection, matrixOf([1, 0, 0, 0], [0, 1, 0, 0], [-x, -y, 1, 0], [0, 0, 0, 1]));
}

function checkSides(left: number, right: number, bottom: number, top: number): void {
  checkDistinct('left', checkFinite('left', left), 'right', checkFinite('right', right));
  checkDistinct('bottom', checkFinite('bottom', bottom), 'top', checkFinite('top', top));
}

function perspectiveFrom(scale: number[], shift: number[], near: number, far: number, depth?: DepthConvention): Matrix {
  checkDistinct('near', checkPositive('near', near), 'far', far === Infinity ? far : checkPositive('far', far));
  const sides = matrixOf([scale[0], 0, 0, 0], [0, scale[1], 0, 0], [shift[0], shift[1], 0, -1], [0, 0, 0, 0]);
  return withPlanes(sides, near, far, depth);
}

/** A parallel projection, as `glOrtho`. `near` and `far` are distances along −z, and may be negative. */
export function ortho(
  left: number,
  right: number,
  bottom: number,
  top: number,
  near: number,
  far: number,
  depth?: DepthConvention,
): Matrix {
  checkSides(left, right, bottom, top);
  checkDistinct('near', checkFinite('near', near), 'far', checkFinite('far', far));
  const [width, height] = [right - left, top - bottom];
  const shift = [-(right + left) / width, -(top + bottom) / height, 0, 1];
  return withPlanes(matrixOf([2 / width, 0, 0, 0], [0, 2 / height, 0, 0], [0, 0, 0, 0], shift), near, far, depth);
}

/** `ortho` with near −1 and far 1, as `gluOrtho2D`. */
export function ortho2d(left: number, right: number, bottom: number, top: number): Matrix {
  return ortho(left, right, bottom, top, -1, 1);
}

/** A perspective projection through a rectangle on the near plane, as `glFrustum`. `far` may be `Infinity`. */
export function frustum(
  left: number,
  right: number,
  bottom: number,
  top: number,
  near: number,
  far: number,
  depth?: DepthConvention,
): Matrix {
  checkSides(left, right, bottom, top);
  const [width, height] = [right - left, top - bottom];
  const shift = [(right + left) / width, (top + bottom) / height];
  return perspectiveFrom([(2 * near) / width, (2 * near) / height], shift, near, far, depth);
}

/** A centred perspective projection. `fovY` is in radians, `aspect` is width ÷ height, and `far` may be `Infinity`. */
export function perspective(fovY: number, aspect: number, near: number, far: number, depth?: DepthConvention): Matrix {
  const focalLength = 1 / tan(checkFieldOfView(fovY) / 2);
  return perspectiveFrom([focalLength / checkPositive('aspect', aspect), focalLength], [0, 0], near, far, depth);
}
