// gl-matrix with fresh double-precision results.
import { mat4, vec3, vec4 } from 'gl-matrix';
import type { Matrix } from './camera.js';
import { cos, sin } from '../common/trigonometry.js';

export type Vector3 = [x: number, y: number, z: number];
export type Vector4 = [x: number, y: number, z: number, w: number];
type Numbers = ArrayLike<number>;

/** gl-matrix only indexes its inputs, but its types ask for more. */
const indexed = (values: Numbers) => values as Float64Array;

export const dot = (a: Numbers, b: Numbers) => vec3.dot(indexed(a), indexed(b));
export const magnitude = (a: Numbers) => Math.sqrt(dot(a, a));
export const cross = (a: Numbers, b: Numbers) => vec3.cross([0, 0, 0], indexed(a), indexed(b)) as Vector3;
export const subtract = (a: Numbers, b: Numbers) => vec3.subtract([0, 0, 0], indexed(a), indexed(b)) as Vector3;
export const scale = (a: Numbers, factor: number) => vec3.scale([0, 0, 0], indexed(a), factor) as Vector3;

export function addScaled(a: Numbers, b: Numbers, factor: number): Vector3 {
  return vec3.scaleAndAdd([0, 0, 0], indexed(a), indexed(b), factor) as Vector3;
}

export function normalize(a: Numbers): Vector3 {
  const length = magnitude(a);
  return [a[0] / length, a[1] / length, a[2] / length];
}

/** Counter-clockwise about a unit axis. */
export function rotate(a: Numbers, axis: Numbers, angle: number): Vector3 {
  const along = scale(axis, dot(a, axis));
  return addScaled(addScaled(along, subtract(a, along), cos(angle)), cross(axis, a), sin(angle));
}

export const identity = () => mat4.identity(new Float64Array(16)) as Matrix;

export function multiply(a: Numbers, b: Numbers): Matrix {
  return mat4.multiply(new Float64Array(16), indexed(a), indexed(b)) as Matrix;
}

export function invert(name: string, matrix: Numbers): Matrix {
  const inverse = new Float64Array(16);
  if (!mat4.invert(inverse, indexed(matrix))) throw new RangeError(`${name} has no inverse`);
  return inverse;
}

/** `w` is 1 for a point and 0 for a direction. */
export function transform(matrix: Numbers, xyz: Numbers, w = 1): Vector4 {
  return vec4.transformMat4([0, 0, 0, 0], [xyz[0], xyz[1], xyz[2], w], indexed(matrix)) as Vector4;
}

export const divideByW = ([x, y, z, w]: Vector4): Vector3 => [x / w, y / w, z / w];

/** Adding zero turns −0 into 0, which prints and compares as people expect. */
export const matrixOf = (...columns: number[][]): Matrix => Float64Array.from(columns.flat(), (value) => value + 0);
