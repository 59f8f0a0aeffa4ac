// Inside a tile all work is on quads: 2×2 pixels, one to a lane, in the order lower left, lower right, upper left,
// upper right. A tile's buffers are stored quad by quad, rows of quads from the bottom.
import { CLUSTER_PRIMITIVES, TILE_BYTES, TILE_SIZE } from './layout';
import { add, before, div, madd, splat } from './simd';

export const QUADS_PER_ROW = TILE_SIZE / 2;
export const QUADS_PER_TILE = QUADS_PER_ROW * QUADS_PER_ROW;
export const QUAD_ROW_BYTES = QUADS_PER_ROW * 16;
/** The size of a primitive batch: the most that are set up at once. */
export const BATCH_PRIMITIVES = 2 * CLUSTER_PRIMITIVES;

/** The standard 4× pattern, in eighths of a pixel from the centre. */
@inline export function sampleX(sample: i32): i32 {
  return sample == 0 ? -1 : sample == 1 ? 3 : sample == 2 ? -3 : 1;
}


@inline export function sampleY(sample: i32): i32 {
  return 2 * sample - 3;
}

const COLUMN_X = memory.data(QUAD_ROW_BYTES, 16);
const ROW_Y = memory.data(QUAD_ROW_BYTES, 16);
const LANE_MASKS = memory.data(16 * 16, 16);
const DEPTH_FLOORS = memory.data(16 * 16, 16);

// Every thread writes the same values, so none needs to wait for another.
for (let i = 0; i < QUADS_PER_ROW; i++) {
  v128.store(COLUMN_X + i * 16, add(splat(<f32>i * 2), f32x4(0, 1, 0, 1)));
  v128.store(ROW_Y + i * 16, add(splat(<f32>i * 2), f32x4(0, 0, 1, 1)));
}
const laneBits = i32x4(1, 2, 4, 8);
for (let bits = 0; bits < 16; bits++) {
  const covered = i32x4.eq(v128.and(i32x4.splat(bits), laneBits), laneBits);
  v128.store(LANE_MASKS + bits * 16, covered);
  v128.store(DEPTH_FLOORS + bits * 16, v128.andnot(splat(Infinity), covered));
}

/** Spreads one sample's four bits of a coverage mask over the lanes. */
@inline export function laneMask(coverage: u32, sample: i32): v128 {
  return v128.load(((coverage >>> (sample * 4)) & 15) << 4, LANE_MASKS);
}

/** The same for a coverage of one sample a pixel. */
@inline export function pixelMask(coverage: u32): v128 {
  assert(coverage < 16, 'not a mask of pixels');
  return v128.load(coverage << 4, LANE_MASKS);
}

/** The pixels of which any sample is in `coverage`. */
@inline export function touchedBy(coverage: u32): u32 {
  const folded = coverage | (coverage >> 8);
  return (folded | (folded >> 4)) & 15;
}

/** Zero for the covered pixels, and infinity for the others: a maximum with it clamps a depth and masks it at once. */
@inline export function depthFloor(coverage: u32): v128 {
  assert(coverage < 16, 'not a mask of pixels');
  return v128.load(coverage << 4, DEPTH_FLOORS);
}

/** Pixel coordinates within the tile. */
@inline export function quadX(offset: u32): v128 {
  return v128.load(offset & (QUAD_ROW_BYTES - 1), COLUMN_X);
}


@inline export function quadY(offset: u32): v128 {
  return v128.load((offset / QUAD_ROW_BYTES) << 4, ROW_Y);
}

/** Where a pixel's quad stands in a buffer of one word for each pixel. */
@inline export function quadOffset(x: i32, y: i32): usize {
  return (y >> 1) * QUAD_ROW_BYTES + (x >> 1) * 16;
}

/** A quantity that is linear on screen, for four primitives. */
@unmanaged
export class ScreenPlane {
  /** At the centre of the tile's lower left pixel. */
  origin: v128;
  perX: v128;
  perY: v128;
}

/**
 * Four primitives set up for one tile, a lane each. A `Primitive` points at one lane,
 * so nothing is ever transposed on the way to the pixels.
 */
@unmanaged
export class PrimitiveGroup {

  @inline get depth(): ScreenPlane {
    return changetype<ScreenPlane>(this);
  }


  @inline get inverseW(): ScreenPlane {
    return changetype<ScreenPlane>(changetype<usize>(this) + INVERSE_W);
  }


  @inline get weight1OverW(): ScreenPlane {
    return changetype<ScreenPlane>(changetype<usize>(this) + WEIGHT_1);
  }


  @inline get weight2OverW(): ScreenPlane {
    return changetype<ScreenPlane>(changetype<usize>(this) + WEIGHT_2);
  }


  @inline set backFacing(mask: v128) {
    v128.store(changetype<usize>(this), mask, BACK_FACING);
  }


  @inline setVertices(corner: usize, vertices: v128): void {
    v128.store(changetype<usize>(this) + VERTICES + corner * 16, vertices);
  }

  /** In an array of groups. */
  @inline at(index: i32): PrimitiveGroup {
    return changetype<PrimitiveGroup>(changetype<usize>(this) + index * PRIMITIVE_GROUP_BYTES);
  }


  @inline lane(index: i32): Primitive {
    return changetype<Primitive>(changetype<usize>(this) + index * 4);
  }
}

export const INVERSE_W: usize = offsetof<ScreenPlane>();
export const WEIGHT_1: usize = 2 * offsetof<ScreenPlane>();
export const WEIGHT_2: usize = 3 * offsetof<ScreenPlane>();
const BACK_FACING: usize = 4 * offsetof<ScreenPlane>();
const VERTICES: usize = BACK_FACING + 16;
export const PRIMITIVE_GROUP_BYTES: usize = VERTICES + 3 * 16;


@inline export function planeAt(origin: v128, perX: v128, perY: v128, x: v128, y: v128): v128 {
  return madd(perX, x, madd(perY, y, origin));
}

/** One lane of a `ScreenPlane`, read into all four. */
@unmanaged
export class LanePlane {

  @inline get origin(): v128 {
    return v128.load32_splat(changetype<usize>(this));
  }


  @inline get perX(): v128 {
    return v128.load32_splat(changetype<usize>(this), 16);
  }


  @inline get perY(): v128 {
    return v128.load32_splat(changetype<usize>(this), 32);
  }


  @inline at(x: v128, y: v128): v128 {
    return planeAt(this.origin, this.perX, this.perY, x, y);
  }
}


@unmanaged
export class Primitive {

  @inline depthAt(x: v128, y: v128): v128 {
    return this.plane(0).at(x, y);
  }


  @inline depthAtSample(sample: i32, x: v128, y: v128): v128 {
    return this.depthAt(add(x, splat(<f32>sampleX(sample) / 8)), add(y, splat(<f32>sampleY(sample) / 8)));
  }


  @inline inverseWAt(x: v128, y: v128): v128 {
    return this.plane(INVERSE_W).at(x, y);
  }


  @inline wAt(x: v128, y: v128): v128 {
    return div(splat(1), this.inverseWAt(x, y));
  }


  @inline weight1OverWAt(x: v128, y: v128): v128 {
    return this.plane(WEIGHT_1).at(x, y);
  }


  @inline weight2OverWAt(x: v128, y: v128): v128 {
    return this.plane(WEIGHT_2).at(x, y);
  }


  @inline plane(offset: usize): LanePlane {
    return changetype<LanePlane>(changetype<usize>(this) + offset);
  }


  @inline get backFacing(): v128 {
    return v128.load32_splat(changetype<usize>(this), BACK_FACING);
  }

  /** The address of a corner's varyings; or of its index in the mesh, when the draw has no varyings. */
  @inline vertex(corner: usize): usize {
    return load<usize>(changetype<usize>(this) + VERTICES + corner * 16);
  }


  @inline vertexId(corner: usize): usize {
    return load<usize>(this.vertex(corner));
  }


  @inline setVertex(corner: usize, vertex: usize): void {
    store<usize>(changetype<usize>(this) + VERTICES + corner * 16, vertex);
  }

  /** In a draw with gradients, the address of the primitive's `Gradient` replaces that of its first vertex. */
  @inline get gradient(): usize {
    return this.vertex(0);
  }


  @inline set gradient(address: usize) {
    this.setVertex(0, address);
  }


  @inline get gradientInAllLanes(): v128 {
    return v128.load32_splat(changetype<usize>(this), VERTICES);
  }
}

/** The part of one primitive inside one quad. */
@unmanaged
export class Quad {
  primitive: Primitive;
  /** Bytes from the start of a tile buffer that has one sample a pixel. */
  offset: u16;
  /** Four bits, one a pixel, for each sample. */
  coverage: u16;

  /** Writes the quad, and steps past it only if it covers something: lists are filtered without a branch. */
  @inline keep(primitive: Primitive, offset: u32, coverage: u32): Quad {
    return changetype<Quad>(changetype<usize>(this) + this.write(primitive, offset, coverage));
  }


  @inline keepBackwards(primitive: Primitive, offset: u32, coverage: u32): Quad {
    return changetype<Quad>(changetype<usize>(this) - this.write(primitive, offset, coverage));
  }


  @inline private write(primitive: Primitive, offset: u32, coverage: u32): usize {
    assert(offset % 16 == 0 && offset < <u32>TILE_BYTES && coverage <= 0xffff, 'not a quad of the tile');
    this.primitive = primitive;
    store<u32>(changetype<usize>(this), offset | (coverage << 16), offsetof<Quad>('offset'));
    return ((coverage + 0xffff) >> 16) * offsetof<Quad>();
  }
}


@inline export function quadsBetween(first: Quad, end: Quad): i32 {
  return (<i32>(changetype<usize>(end) - changetype<usize>(first))) >> 3;
}

/** The end of the run of quads that share `quad`'s primitive. A primitive's quads are consecutive. */
@inline export function endOfRun(quad: Quad, end: Quad): Quad {
  const primitive = quad.primitive,
    last = changetype<usize>(end),
    stride = 8 * offsetof<Quad>();
  if (before(end).primitive == primitive) return end;
  let at = changetype<usize>(quad);
  // The engine makes slow code of `&&`.
  while (at + stride < last) {
    if (changetype<Quad>(at + stride).primitive != primitive) break;
    at += stride;
  }
  do at += offsetof<Quad>();
  while (changetype<Quad>(at).primitive == primitive);
  return changetype<Quad>(at);
}
