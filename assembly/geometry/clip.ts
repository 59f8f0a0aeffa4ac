// Sutherland–Hodgman clipping in clip space, before the division, for the few primitives that cross the near plane,
// the far plane or the guard band. It works in f64, so that a vertex thousands of screens away still gives an accurate cut.
import { Draw } from '../layout';
import { Vec4, recordAt } from '../simd';
import { allocate, allocateRecord, reserve } from '../workspace';
import { MIN_CLIP_W, project } from './project';
import { BATCH_BYTES, VertexBatch, WINDOW_VERTEX_SHIFT } from './vertex-batch';

enum Plane {
  Near,
  Far,
  Left,
  Right,
  Bottom,
  Top,
  /** Keeps clear of the apex, where w = 0 is inside all the other six. */
  Apex,
  Count,
}

/** Each plane adds at most one vertex to a convex polygon; the rest is slack for rounding. */
const MAX_VERTICES = 16;
export const MAX_PIECES_BYTES: usize = BATCH_BYTES + ((2 * MAX_VERTICES) << WINDOW_VERTEX_SHIFT);

/** Corner lists: a fan over the clipped polygon, and a single line. */
const FAN = memory.data<u32>([
  0x020100, 0x030200, 0x040300, 0x050400, 0x060500, 0x070600, 0x080700, 0x090800, 0x0a0900, 0x0b0a00, 0x0c0b00,
  0x0d0c00, 0x0e0d00, 0x0f0e00, 0, 0,
]);
const LINE = memory.data<u32>([0x010100, 0, 0, 0]);


@unmanaged
class ClipVertex {
  x: f64;
  y: f64;
  z: f64;
  w: f64;
  /** How much of the whole primitive's corners 1 and 2 this vertex is made of. */
  weight1: f64;
  weight2: f64;
}

/** Each cut reads one of these and writes the other. */
const polygon = reserve(MAX_VERTICES * offsetof<ClipVertex>());
const otherPolygon = reserve(MAX_VERTICES * offsetof<ClipVertex>());
const piecePositions = reserve(MAX_VERTICES * 16);

/** Positive inside the plane. */
function distance(draw: Draw, plane: Plane, v: ClipVertex): f64 {
  if (plane == Plane.Near) return v.z - v.w * draw.guardNear;
  if (plane == Plane.Far) return v.w * draw.guardFar - v.z;
  if (plane == Plane.Left) return v.x - v.w * draw.guardLeft;
  if (plane == Plane.Right) return v.w * draw.guardRight - v.x;
  if (plane == Plane.Bottom) return v.y - v.w * draw.guardBottom;
  if (plane == Plane.Top) return v.w * draw.guardTop - v.y;
  return v.w - MIN_CLIP_W;
}


@inline function outcode(draw: Draw, v: ClipVertex): i32 {
  let code = 0;
  for (let plane = 0; plane < Plane.Count; plane++) code |= i32(distance(draw, plane, v) < 0) << plane;
  return code;
}


@inline function mix(a: ClipVertex, shareA: f64, b: ClipVertex, shareB: f64, out: ClipVertex): void {
  for (let at: usize = 0; at < offsetof<ClipVertex>(); at += 16) {
    const fromA = f64x2.mul(v128.load(changetype<usize>(a) + at), f64x2.splat(shareA));
    const fromB = f64x2.mul(v128.load(changetype<usize>(b) + at), f64x2.splat(shareB));
    v128.store(changetype<usize>(out) + at, f64x2.add(fromA, fromB));
  }
}

/** A triangle whose plane holds the eye covers nothing, but rounding near the apex could give it an area. */
function isEdgeOn(a: ClipVertex, b: ClipVertex, c: ClipVertex): bool {
  return a.x * (b.y * c.w - b.w * c.y) + a.y * (b.w * c.x - b.x * c.w) + a.w * (b.x * c.y - b.y * c.x) == 0;
}

/** Cuts a polygon by one plane, and returns how many vertices `out` has. A line is a polygon that does not close. */
function cut(draw: Draw, plane: Plane, vertices: usize, count: i32, closed: bool, out: usize): i32 {
  let kept = 0;
  for (let i = 0; i < count && kept < MAX_VERTICES - 1; i++) {
    const a = recordAt<ClipVertex>(vertices, i);
    const b = recordAt<ClipVertex>(vertices, i + 1 < count ? i + 1 : 0);
    const toA = distance(draw, plane, a),
      toB = distance(draw, plane, b);
    if (toA >= 0) mix(a, 1, a, 0, recordAt<ClipVertex>(out, kept++));
    if (toA >= 0 == toB >= 0 || (!closed && i == count - 1)) continue;
    // The same from either end, so that two triangles cut the edge they share at the very same point.
    mix(a, toB / (toB - toA), b, toA / (toA - toB), recordAt<ClipVertex>(out, kept++));
  }
  assert(kept <= MAX_VERTICES, 'polygon is too large');
  return kept;
}

/** Where a vertex's x stands among positions that are stored four at a time. */
@inline function laneOf(positions: usize, vertex: i32): usize {
  return positions + (vertex >> 2) * offsetof<Vec4>() + (vertex & 3) * 4;
}

/** Returns what is left of one primitive, or null when that is nothing or a coordinate is not finite. */
export function clip(whole: VertexBatch, primitive: i32, clipPositions: Vec4): VertexBatch | null {
  const draw = whole.draw;
  const cornerCount = draw.mesh.cornerCount;
  const corners = whole.corners + primitive * 4;
  let outsideAll = -1;
  for (let corner = 0; corner < cornerCount; corner++) {
    const lane = laneOf(changetype<usize>(clipPositions), load<u8>(corners + corner));
    const v = recordAt<ClipVertex>(polygon, corner);
    v.x = load<f32>(lane);
    v.y = load<f32>(lane, 16);
    v.z = load<f32>(lane, 32);
    v.w = load<f32>(lane, 48);
    v.weight1 = f64(corner == 1);
    v.weight2 = f64(corner == 2);
    if (!isFinite(v.x + v.y + v.z + v.w)) return null;
    outsideAll &= outcode(draw, v);
  }
  if (outsideAll) return null;

  const second = recordAt<ClipVertex>(polygon, 1);
  const last = recordAt<ClipVertex>(polygon, cornerCount - 1);
  if (cornerCount == 3 && isEdgeOn(changetype<ClipVertex>(polygon), second, last)) return null;
  const w1 = second.w;
  const w2 = last.w;
  let count = cornerCount,
    vertices = polygon;
  for (let plane = 0; plane < Plane.Count; plane++) {
    const out = vertices == polygon ? otherPolygon : polygon;
    count = cut(draw, plane, vertices, count, cornerCount == 3, out);
    vertices = out;
  }
  return count < cornerCount ? null : batchPieces(whole, corners, vertices, count, w1, w2);
}

function batchPieces(whole: VertexBatch, corners: usize, vertices: usize, count: i32, w1: f64, w2: f64): VertexBatch {
  const draw = whole.draw;
  const paddedCount = (count + 3) & ~3;
  const pieces = changetype<VertexBatch>(allocateRecord(BATCH_BYTES));
  pieces.copyFrom(whole);
  pieces.corners = draw.mesh.cornerCount == 3 ? FAN : LINE;
  pieces.primitiveCount = count - draw.mesh.cornerCount + 1;
  pieces.unclippedCorners = corners;
  pieces.clipWeights = allocate(paddedCount << WINDOW_VERTEX_SHIFT);
  pieces.windowVertices = allocate(paddedCount << WINDOW_VERTEX_SHIFT);

  for (let i = 0; i < paddedCount; i++) {
    const v = recordAt<ClipVertex>(vertices, min(i, count - 1));
    // Rounding can leave a cut a hair outside.
    const w = max(<f32>v.w, MIN_CLIP_W);
    const lane = laneOf(piecePositions, i);
    store<f32>(lane, min(max(<f32>v.x, w * draw.guardLeft), w * draw.guardRight));
    store<f32>(lane, min(max(<f32>v.y, w * draw.guardBottom), w * draw.guardTop), 16);
    store<f32>(lane, min(max(<f32>v.z, w * draw.guardNear), w * draw.guardFar), 32);
    store<f32>(lane, w, 48);
    // What is linear on screen is linear in clip space once multiplied by w.
    const weights = pieces.clipWeights + (i << WINDOW_VERTEX_SHIFT);
    store<f32>(weights, <f32>(draw.screenLinear ? (v.weight1 * w1) / w : v.weight1));
    store<f32>(weights, <f32>(draw.screenLinear ? (v.weight2 * w2) / w : v.weight2), 4);
  }
  project(draw, changetype<Vec4>(piecePositions), count, pieces.windowVertices, true);
  return pieces;
}
