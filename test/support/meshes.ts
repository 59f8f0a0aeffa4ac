// Small meshes, colours and matrices whose pictures can be worked out by hand.
import type { JobMesh, Matrix, Mode, Rgba, Vec3 } from '../../bench/job.js';
import { surface } from '../../bench/shapes.js';

export const RED: Rgba = [1, 0, 0, 1];
export const GREEN: Rgba = [0, 1, 0, 1];
export const BLUE: Rgba = [0, 0, 1, 1];
export const WHITE: Rgba = [1, 1, 1, 1];
export const TRANSPARENT: Rgba = [0, 0, 0, 0];

/** A colour in 0..1 as RGBA8. */
export const bytesOf = (color: readonly number[]) => color.map((value) => Math.round(value * 255));

/** RGBA8 as a colour in 0..1. */
export const levels = (r: number, g: number, b: number, a: number): Rgba => [r / 255, g / 255, b / 255, a / 255];

/** Each fragment adds `ONCE` to red, so red tells how often a pixel was drawn. */
export const ONCE = 64;
export const COUNTING = { color: levels(ONCE, 0, 0, 255), blend: 'additive', depthTest: false } as const;

/** Takes window coordinates (pixels, and depth in 0..1) to clip coordinates. Exact for sides that are powers of two. */
export function windowToClip(width: number, height: number): Matrix {
  return [2 / width, 0, 0, 0, 0, 2 / height, 0, 0, 0, 0, 2, 0, -1, -1, -1, 1];
}

/** Takes (x, y, w) to clip coordinates (x, y, slope × w + offset, w). */
export const wFromZ = (slope = 0, offset = 0): Matrix => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, slope, 1, 0, 0, offset, 0];

/** A vertex without z lies at 0.5. */
export function meshOf(mode: Mode, ...vertices: (readonly number[])[]): JobMesh {
  return { mode, positions: Float32Array.from(vertices.flatMap(([x, y, z = 0.5]) => [x, y, z])) };
}

/** Two counter-clockwise triangles, with z running from `leftZ` to `rightZ`. */
export function rectangle(x: number, y: number, width: number, height: number, leftZ = 0.5, rightZ = leftZ): JobMesh {
  const [right, top] = [x + width, y + height];
  const corners = meshOf('triangles', [x, y, leftZ], [right, y, rightZ], [right, top, rightZ], [x, top, leftZ]);
  return { ...corners, indices: Uint32Array.of(0, 1, 2, 0, 2, 3) };
}

/** An attribute for `rectangle` that runs from left to right. */
export const across = (left: readonly number[], right = left) => Float32Array.of(...left, ...right, ...right, ...left);

/** Fills the default 16 × 16 frame. */
export const backdrop = (leftZ = 0.5, rightZ = leftZ) => rectangle(0, 0, 16, 16, leftZ, rightZ);

/** A grid of quads over point(u, v), without colours. */
export function grid(columns: number, rows: number, point: (u: number, v: number) => Vec3) {
  const { positions, indices } = surface(columns, rows, point);
  return { positions, indices };
}
