// The planes of one large or clipped primitive, in f64 and from positions that are not snapped. Across a long sliver,
// a 256th of a pixel can be a visible step in depth, and its first corner may lie thousands of pixels from the tile.
import { VertexBatch, WINDOW_VERTEX_SHIFT } from '../../geometry/vertex-batch';
import { SUBPIXELS } from '../../layout';
import { Primitive, ScreenPlane } from '../../quad';
import { highHalves, lowHalves } from '../../simd';
import { tile } from '../../workspace';

/** Thinner than this, in sub-pixels, a triangle only covers the samples that it does because it was snapped. */
const MIN_WIDTH: f64 = 8;


@inline function vertexOffset(corners: usize, corner: usize): usize {
  return (<usize>load<u8>(corners + corner)) << WINDOW_VERTEX_SHIFT;
}


@inline function coordinate(vertex: usize, axis: usize, snapped: bool): f64 {
  const value = <f64>load<f32>(vertex + axis * 4);
  return snapped ? nearest(value) : value;
}

/** Depth and 1 / w. */
@inline function depthAndInverseW(vertex: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(vertex, 8));
}

/** The weights of the whole primitive's corners 1 and 2, over w. */
@inline function weightsOverW(batch: VertexBatch, corners: usize, corner: usize): v128 {
  const offset = vertexOffset(corners, corner);
  const weights = batch.clipWeights
    ? f64x2.promote_low_f32x4(v128.load64_zero(batch.clipWeights + offset))
    : f64x2(f64(corner == 1), f64(corner == 2));
  return f64x2.mul(weights, f64x2.splat(load<f32>(batch.windowVertices + offset, 12)));
}

export function setPrecisePlanes(
  batch: VertexBatch,
  corners: usize,
  primitive: Primitive,
  snapped: bool = false,
): void {
  const v0 = batch.windowVertices + vertexOffset(corners, 0),
    v1 = batch.windowVertices + vertexOffset(corners, 1),
    v2 = batch.windowVertices + vertexOffset(corners, 2);
  const x0 = coordinate(v0, 0, snapped),
    y0 = coordinate(v0, 1, snapped);
  const toX1 = coordinate(v1, 0, snapped) - x0,
    toY1 = coordinate(v1, 1, snapped) - y0,
    toX2 = coordinate(v2, 0, snapped) - x0,
    toY2 = coordinate(v2, 1, snapped) - y0;

  // How the screen-space weights of corners 1 and 2 change, along x and along y.
  let slopes1: v128,
    slopes2 = f64x2.splat(0);
  if (batch.draw.mesh.cornerCount == 3) {
    const area = toX1 * toY2 - toY1 * toX2;
    if (!snapped && abs(area) < MIN_WIDTH * max(abs(toX1) + abs(toY1), abs(toX2) + abs(toY2)))
      return setPrecisePlanes(batch, corners, primitive, true);
    slopes1 = f64x2.mul(f64x2(toY2, -toX2), f64x2.splat(<f64>SUBPIXELS / area));
    slopes2 = f64x2.mul(f64x2(-toY1, toX1), f64x2.splat(<f64>SUBPIXELS / area));
  } else {
    slopes1 = f64x2.mul(f64x2(toX1, toY1), f64x2.splat(<f64>SUBPIXELS / max<f64>(1, toX1 * toX1 + toY1 * toY1)));
  }

  const toOrigin = f64x2(<f64>tile.x - x0 / SUBPIXELS, <f64>tile.y - y0 / SUBPIXELS);
  const planes = changetype<usize>(primitive);
  setTwoPlanes(planes, depthAndInverseW(v0), depthAndInverseW(v1), depthAndInverseW(v2), slopes1, slopes2, toOrigin);
  setTwoPlanes(
    planes + 2 * offsetof<ScreenPlane>(),
    weightsOverW(batch, corners, 0),
    weightsOverW(batch, corners, 1),
    weightsOverW(batch, corners, 2),
    slopes1,
    slopes2,
    toOrigin,
  );
}

/** a × b's first lane + c × d's first lane; likewise with their second lanes. */
@inline function weighFirst(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.add(f64x2.mul(a, lowHalves(b, b)), f64x2.mul(c, lowHalves(d, d)));
}


@inline function weighSecond(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.add(f64x2.mul(a, highHalves(b, b)), f64x2.mul(c, highHalves(d, d)));
}

function setTwoPlanes(
  planes: usize,
  at0: v128,
  at1: v128,
  at2: v128,
  slopes1: v128,
  slopes2: v128,
  toOrigin: v128,
): void {
  const to1 = f64x2.sub(at1, at0),
    to2 = f64x2.sub(at2, at0);
  const perX = weighFirst(to1, slopes1, to2, slopes2),
    perY = weighSecond(to1, slopes1, to2, slopes2);
  storePair(
    planes + offsetof<ScreenPlane>('origin'),
    f64x2.add(at0, weighFirst(perX, toOrigin, perY, highHalves(toOrigin, toOrigin))),
  );
  storePair(planes + offsetof<ScreenPlane>('perX'), perX);
  storePair(planes + offsetof<ScreenPlane>('perY'), perY);
}


@inline function storePair(field: usize, pair: v128): void {
  store<f32>(field, <f32>f64x2.extract_lane(pair, 0));
  store<f32>(field + offsetof<ScreenPlane>(), <f32>f64x2.extract_lane(pair, 1));
}
