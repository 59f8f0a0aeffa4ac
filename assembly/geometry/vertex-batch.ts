// What the geometry half of a frame hands to the tile half.
import { CLUSTER_VERTICES, Cluster, Draw, GUARD_BAND, MAX_VARYINGS, SUBPIXELS } from '../layout';
import { ROUNDER, madd, mul, splat, sub, toFloat } from '../simd';
import { allocate, allocateRecord, arena } from '../workspace';
import { Instance } from './transform';

/** A window vertex is one vector: x and y in sub-pixels, depth, and 1 / clip w. */
export const WINDOW_VERTEX_SHIFT = 4;
/** Stands in a window vertex's x when the vertex lies outside the guard band and has no window position. */
export const NEEDS_CLIPPING: f32 = -Infinity;
/** Added to a position anywhere in the guard band, this leaves whole sub-pixels in the low bits. */
export const SNAP_BIAS: f32 = ROUNDER + <f32>(GUARD_BAND + 100) * <f32>SUBPIXELS;

/** A transformed cluster, the pieces of one clipped primitive, or the primitives that were sorted into one tile. */
@unmanaged
export class VertexBatch {
  draw: Draw;
  instance: i32;
  chunkIndex: i32;
  corners: usize;
  primitiveCount: i32;
  windowVertices: usize;
  vertexIds: usize;
  /** The vertex stage's output, in blocks of four vertices. Zero when fragments read the mesh's own attributes. */
  varyings: usize;
  varyingBlockBytes: i32;
  /** Half the widest line or point, in sub-pixels. */
  halfSize: i32;
  frontIsClockwise: bool;
  /** Only for a batch of sorted primitives: the vertices that it has room for. */
  capacity: i32;
  /** Only for clipped pieces: a vector for each vertex, with its weights of the whole primitive's corners 1 and 2. */
  clipWeights: usize;
  /** Only for clipped pieces: the corners of the whole primitive, which still have the attributes. */
  unclippedCorners: usize;


  @inline copyFrom(other: VertexBatch): void {
    for (let at: usize = 0; at < BATCH_BYTES; at += 16)
      v128.store(changetype<usize>(this) + at, v128.load(changetype<usize>(other) + at));
  }
}

export const BATCH_BYTES: usize = (offsetof<VertexBatch>() + 15) & ~15;
export const MAX_BATCH_BYTES: usize = BATCH_BYTES + CLUSTER_VERTICES * (16 + MAX_VARYINGS * 4);

/** Makes room in the arena for the cluster's vertices. */
@inline export function openBatch(draw: Draw, instance: Instance, cluster: Cluster, chunkIndex: i32): VertexBatch {
  const batch = changetype<VertexBatch>(allocateRecord(BATCH_BYTES));
  const blocks = (cluster.vertexCount + 3) >> 2;
  assert(cluster.vertexCount <= CLUSTER_VERTICES && draw.varyingCount <= MAX_VARYINGS, 'batch is too large');
  batch.draw = draw;
  batch.instance = instance.index;
  batch.chunkIndex = chunkIndex;
  batch.corners = cluster.corners;
  batch.primitiveCount = cluster.primitiveCount;
  batch.vertexIds = cluster.vertexIds;
  batch.frontIsClockwise = draw.frontIsClockwise != instance.mirrored;
  batch.halfSize = draw.halfSize;
  batch.capacity = 0;
  batch.clipWeights = 0;
  batch.windowVertices = allocate((blocks * 4) << WINDOW_VERTEX_SHIFT);
  batch.varyingBlockBytes = draw.varyingCount * 16;
  batch.varyings = draw.varyingCount ? allocate(blocks * batch.varyingBlockBytes) : 0;
  return batch;
}

/** Gives back the room of the batch that was opened last. */
@inline export function freeBatch(batch: VertexBatch): void {
  assert(changetype<usize>(batch) == arena.end, 'not the last batch');
  freeVertices(batch);
  arena.end += BATCH_BYTES;
}


@inline export function freeVertices(batch: VertexBatch): void {
  arena.top = batch.windowVertices;
}


@inline export function cornerVertex(vertices: usize, primitiveCorners: usize, corner: usize): v128 {
  return v128.load(vertices + ((<usize>load<u8>(primitiveCorners + corner)) << WINDOW_VERTEX_SHIFT));
}

/** Twice the area between two edges of under 2¹⁵ sub-pixels, positive when counter-clockwise. */
@inline export function smallSignedArea(ax: v128, ay: v128, bx: v128, by: v128): v128 {
  return toFloat(i32x4.sub(i32x4.mul(ax, by), i32x4.mul(ay, bx)));
}

/** The same for edges of any length, with an exact sign. */
@inline export function signedArea(ax: v128, ay: v128, bx: v128, by: v128): v128 {
  // The area needs 47 bits. Wrapping integers give the low 32 exactly; floats tell how often they wrapped.
  const low = smallSignedArea(ax, ay, bx, by);
  const estimate = sub(mul(toFloat(ax), toFloat(by)), mul(toFloat(ay), toFloat(bx)));
  const wraps = f32x4.nearest(mul(sub(estimate, low), splat(1.0 / 4294967296.0)));
  return madd(wraps, splat(4294967296.0), low);
}

/** The farthest that one of four samples lies from its pixel's centre along an axis, in sub-pixels. */
export const SAMPLE_RADIUS = 96;
