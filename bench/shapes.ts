// Geometry, textures and matrices from which jobs are built.
import { DEFAULT_SAMPLER, type JobMesh, type JobTexture, type Matrix, type Sampler, type Vec3 } from './job.js';

export type Random = () => number;
export type Surface = JobMesh & Required<Pick<JobMesh, 'colors' | 'uvs' | 'indices'>>;

/** Seeded numbers in [0, 1). */
export function random(seed: number): Random {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

/** The numbers below `count`, shuffled. */
export function permutation(count: number, next: Random): Uint32Array {
  const keys = new Float64Array(count).map(next);
  return new Uint32Array(count).map((_, index) => index).sort((a, b) => keys[a] - keys[b]);
}

export const multiply = (...matrices: Matrix[]): Matrix =>
  matrices.reduce((a, b) =>
    a.map((_, i) => [0, 1, 2, 3].reduce((sum, k) => sum + a[k * 4 + (i & 3)] * b[(i & 12) + k], 0)),
  );

export function place(x: number, y: number, z: number, scale = 1): Matrix {
  return [scale, 0, 0, 0, 0, scale, 0, 0, 0, 0, scale, 0, x, y, z, 1];
}

export function turnX(angle: number): Matrix {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [1, 0, 0, 0, 0, cos, sin, 0, 0, -sin, cos, 0, 0, 0, 0, 1];
}

export function turnY(angle: number): Matrix {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [cos, 0, -sin, 0, 0, 1, 0, 0, sin, 0, cos, 0, 0, 0, 0, 1];
}

export function perspective(fovY: number, aspect: number, near: number, far: number): Matrix {
  const focal = 1 / Math.tan(fovY / 2);
  const depth = near - far;
  return [focal / aspect, 0, 0, 0, 0, focal, 0, 0, 0, 0, (far + near) / depth, -1, 0, 0, (2 * far * near) / depth, 0];
}

/** A columns × rows grid of quads over point(u, v), with colours and `repeat` texture repeats. */
export function surface(columns: number, rows: number, point: (u: number, v: number) => Vec3, repeat = 1): Surface {
  const count = (columns + 1) * (rows + 1);
  const positions = new Float32Array(count * 3);
  const colors = new Float32Array(count * 4);
  const uvs = new Float32Array(count * 2);
  const indices = new Uint32Array(columns * rows * 6);
  for (let row = 0, vertex = 0, written = 0; row <= rows; row++) {
    for (let column = 0; column <= columns; column++, vertex++) {
      const u = column / columns;
      const v = row / rows;
      positions.set(point(u, v), vertex * 3);
      colors.set([0.6 + 0.4 * Math.sin(u * 19), 0.6 + 0.4 * Math.cos(v * 13), 0.5 + 0.5 * u * v, 1], vertex * 4);
      uvs.set([u * repeat, v * repeat], vertex * 2);
      if (row === rows || column === columns) continue;
      const above = vertex + columns + 1;
      indices.set([vertex, vertex + 1, above + 1, vertex, above + 1, above], written);
      written += 6;
    }
  }
  return { positions, colors, uvs, indices };
}

export const quad = (repeat = 1): Surface => surface(1, 1, (u, v) => [2 * u - 1, 2 * v - 1, 0], repeat);

export const torus = (columns: number, rows: number, bumps = 0): Surface =>
  surface(columns, rows, (u, v) => {
    const aroundRing = u * 2 * Math.PI;
    const aroundTube = v * 2 * Math.PI;
    const tube = 0.4 + bumps * Math.sin(aroundRing * 24) * Math.sin(aroundTube * 12);
    const radius = 1 + tube * Math.cos(aroundTube);
    return [radius * Math.cos(aroundRing), radius * Math.sin(aroundRing), tube * Math.sin(aroundTube)];
  });

/** The edges of a surface's quads, as line segments. */
export function wireframe(mesh: Surface): JobMesh {
  const indices = new Uint32Array((mesh.indices.length / 6) * 4);
  for (let cell = 0; cell * 6 < mesh.indices.length; cell++) {
    const [corner, right, , , , above] = mesh.indices.subarray(cell * 6, cell * 6 + 6);
    indices.set([corner, right, corner, above], cell * 4);
  }
  return { ...mesh, mode: 'lines', indices };
}

/** A checked, wavy picture that tiles. Unless it is opaque, alpha falls off from its centre. */
export function pattern(width: number, height: number, sampler: Partial<Sampler> = {}, opaque = true): JobTexture {
  const data = new Uint8Array(width * height * 4);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const u = (x + 0.5) / width;
      const v = (y + 0.5) / height;
      const red = 90 + 130 * ((Math.floor(u * 8) + Math.floor(v * 8)) & 1);
      const green = 150 + 90 * Math.sin(u * 4 * Math.PI);
      const blue = 150 + 90 * Math.cos(v * 6 * Math.PI);
      const alpha = opaque ? 255 : 200 * Math.max(0, 1 - 2 * Math.hypot(u - 0.5, v - 0.5));
      data.set([red, green, blue, alpha], (y * width + x) * 4);
    }
  }
  return { width, height, data, ...DEFAULT_SAMPLER, ...sampler };
}
