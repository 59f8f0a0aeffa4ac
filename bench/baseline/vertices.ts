// Model space to clip space, the division by w, and the viewport mapping.
import type { Draw } from './draw.js';

const LEFT = 1,
  RIGHT = 2,
  BOTTOM = 4,
  TOP = 8,
  NEAR = 16,
  FAR = 32;
/** A bit for each side, since a primitive whose corners share a bit is dropped. */
const GUARD_LEFT = 64,
  GUARD_RIGHT = 128,
  GUARD_BOTTOM = 256,
  GUARD_TOP = 512,
  BEHIND_EYE = 1024;

export const NEEDS_CLIPPING = NEAR | FAR | GUARD_LEFT | GUARD_RIGHT | GUARD_BOTTOM | GUARD_TOP | BEHIND_EYE;
/** Below this, 1 / w would overflow a float. */
export const MIN_W = 1e-30;

/** Adding this and taking it away rounds a double to the nearest even integer, faster than `Math.round`. */
const ROUNDER = 1.5 * 2 ** 52;

export function project({ viewport, mesh }: Draw, vertex: number, x: number, y: number, z: number, w: number): void {
  const inverseW = 1 / w;
  mesh.snapped[vertex * 2] = x * inverseW * viewport.scaleX + viewport.offsetX + ROUNDER - ROUNDER;
  mesh.snapped[vertex * 2 + 1] = y * inverseW * viewport.scaleY + viewport.offsetY + ROUNDER - ROUNDER;
  mesh.depths[vertex * 2] = z * inverseW * viewport.scaleZ + viewport.offsetZ;
  mesh.depths[vertex * 2 + 1] = inverseW;
}

export function transformVertices(draw: Draw): void {
  const { positions, outcodes, vertexCount } = draw.mesh;
  const { nearPlane, guardLeft, guardRight, guardBottom, guardTop } = draw.viewport;
  const m = draw.matrix;
  // prettier-ignore
  const xx = m[0], xy = m[4], xz = m[8], xw = m[12],
        yx = m[1], yy = m[5], yz = m[9], yw = m[13],
        zx = m[2], zy = m[6], zz = m[10], zw = m[14],
        wx = m[3], wy = m[7], wz = m[11], ww = m[15];
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const px = positions[vertex * 3],
      py = positions[vertex * 3 + 1],
      pz = positions[vertex * 3 + 2];
    const x = xx * px + xy * py + xz * pz + xw;
    const y = yx * px + yy * py + yz * pz + yw;
    const z = zx * px + zy * py + zz * pz + zw;
    const w = wx * px + wy * py + wz * pz + ww;
    let outcode = w >= MIN_W ? 0 : BEHIND_EYE;
    if (x < -w) outcode |= x < w * guardLeft ? LEFT | GUARD_LEFT : LEFT;
    if (x > w) outcode |= x > w * guardRight ? RIGHT | GUARD_RIGHT : RIGHT;
    if (y < -w) outcode |= y < w * guardBottom ? BOTTOM | GUARD_BOTTOM : BOTTOM;
    if (y > w) outcode |= y > w * guardTop ? TOP | GUARD_TOP : TOP;
    if (z < w * nearPlane) outcode |= NEAR;
    if (z > w) outcode |= FAR;
    outcodes[vertex] = outcode;
    if ((outcode & NEEDS_CLIPPING) === 0) project(draw, vertex, x, y, z, w);
  }
}
