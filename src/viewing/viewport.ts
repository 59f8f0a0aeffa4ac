import { checkObject, checkVector } from '../common/check.js';
import type { DepthConvention, Matrix } from './camera.js';
import { checkPositive, checkRectangle, depthEnds } from './checks.js';
import { divideByW, invert, matrixOf, transform, type Vector3 } from './vectors.js';

/** Normalized to window coordinates, for `[x, y, width, height]` from the lower left corner. Depth goes to 0..1. */
export function viewportMatrix(viewport: ArrayLike<number>, depth?: DepthConvention): Matrix {
  const [x, y, width, height] = checkRectangle('viewport', viewport);
  const depthScale = depthEnds(depth)[0] < 0 ? 0.5 : 1;
  const center = [x + width / 2, y + height / 2, 1 - depthScale, 1];
  return matrixOf([width / 2, 0, 0, 0], [0, height / 2, 0, 0], [0, 0, depthScale, 0], center);
}

export function toWindow(normalized: ArrayLike<number>, viewport: ArrayLike<number>, depth?: DepthConvention) {
  return divideByW(transform(viewportMatrix(viewport, depth), normalized));
}

export function toNormalized(windowPoint: ArrayLike<number>, viewport: ArrayLike<number>, depth?: DepthConvention) {
  const matrix = viewportMatrix(viewport, depth);
  return [0, 1, 2].map((axis) => (windowPoint[axis] - matrix[12 + axis]) / matrix[5 * axis]) as Vector3;
}

/** The window coordinates of a point, where `matrix` takes it to clip coordinates. Nothing is clipped. */
export function project(
  point: ArrayLike<number>,
  matrix: ArrayLike<number>,
  viewport: ArrayLike<number>,
  depth?: DepthConvention,
): Vector3 {
  const clip = transform(checkVector('matrix', matrix, 16), checkVector('point', point, 3));
  return toWindow(divideByW(clip), viewport, depth);
}

/** The inverse of `project`. */
export function unproject(
  windowPoint: ArrayLike<number>,
  matrix: ArrayLike<number>,
  viewport: ArrayLike<number>,
  depth?: DepthConvention,
): Vector3 {
  const normalized = toNormalized(checkVector('windowPoint', windowPoint, 3), viewport, depth);
  return divideByW(transform(invert('matrix', checkVector('matrix', matrix, 16)), normalized));
}

/** The largest centred rectangle in `viewport` whose width ÷ height is `aspect`, to the nearest pixel. */
export function letterbox(viewport: ArrayLike<number>, aspect: number): [number, number, number, number] {
  const [x, y, fullWidth, fullHeight] = checkRectangle('viewport', viewport);
  const width = Math.min(fullWidth, Math.max(1, Math.round(fullHeight * checkPositive('aspect', aspect))));
  const height = Math.min(fullHeight, Math.max(1, Math.round(fullWidth / aspect)));
  return [x + Math.floor((fullWidth - width) / 2), y + Math.floor((fullHeight - height) / 2), width, height];
}

/** What is needed of a canvas: its size in device pixels, and its box on the page in CSS pixels. */
export interface PointerSurface {
  readonly width: number;
  readonly height: number;
  getBoundingClientRect(): { left: number; top: number; width: number; height: number };
}

/**
 * The window coordinates under a mouse, pointer or touch event, at any `devicePixelRatio` and CSS size. The picture
 * must fill the canvas's box: put borders and padding on a parent.
 */
export function pointerToWindow(
  pointer: { readonly clientX: number; readonly clientY: number },
  canvas: PointerSurface,
): [x: number, y: number] {
  const { clientX, clientY } = checkObject('pointer', pointer);
  if (!Number.isFinite(clientX + clientY)) throw new TypeError('pointer must have a clientX and a clientY');
  const box = checkObject('canvas', canvas).getBoundingClientRect();
  if (!(box.width > 0 && box.height > 0)) throw new RangeError('canvas has no size on the page');
  return [
    ((clientX - box.left) * canvas.width) / box.width,
    canvas.height - ((clientY - box.top) * canvas.height) / box.height,
  ];
}
