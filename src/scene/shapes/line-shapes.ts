// Shapes made of lines. They have no normals, so they are unlit.
import { checkInteger, checkObject } from '../../common/check.js';
import type { MeshData } from '../../raster/types.js';
import { checkLength, checkSize } from './shapes.js';

/** The twelve edges of a box about the origin. `size` is one length or `[x, y, z]`. */
export function wireBoxGeometry(options: { size?: number | ArrayLike<number> } = {}): MeshData {
  const size = checkSize(checkObject('options', options).size ?? 1, 3);
  const positions: number[] = [];
  const indices: number[] = [];
  // Each bit of a corner's number chooses the side on one axis.
  for (let corner = 0; corner < 8; corner++) {
    size.forEach((length, axis) => {
      const isHigh = (corner >> axis) & 1;
      positions.push(length * (isHigh - 0.5));
      if (!isHigh) indices.push(corner, corner | (1 << axis));
    });
  }
  return { mode: 'lines', positions, indices };
}

/** A square grid about the origin in the plane y = 0, with `divisions` cells along each side. */
export function gridGeometry(options: { size?: number; divisions?: number } = {}): MeshData {
  const { size = 10, divisions = 10 } = checkObject('options', options);
  const half = checkLength('size', size) / 2;
  checkInteger('divisions', divisions, 1, 65536);
  const positions: number[] = [];
  for (let i = 0; i <= divisions; i++) {
    const at = (size * i) / divisions - half;
    positions.push(at, 0, -half, at, 0, half, -half, 0, at, half, 0, at);
  }
  return { mode: 'lines', positions };
}

/** Lines from the origin along x, y and z, in red, green and blue. */
export function axesGeometry(options: { size?: number } = {}): MeshData {
  const size = checkLength('size', checkObject('options', options).size ?? 1);
  const axes = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  return {
    mode: 'lines',
    positions: axes.flatMap((axis) => [0, 0, 0, ...axis.map((value) => value * size)]),
    colors: axes.flatMap((axis) => [...axis, 1, ...axis, 1]),
  };
}
