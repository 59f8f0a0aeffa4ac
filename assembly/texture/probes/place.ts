// Turns a batch of footprints into probes: blocks of 2×2 texels, with weights. Textures of one shape can share them.
import { BATCH_QUADS, Filter, Level, MAX_ANISOTROPY, Texture, Wrap } from '../../layout';
import { Vec4, add, after, before, div, madd, recordAt, splat } from '../../simd';
import { reserve } from '../../workspace';
import { addressesFrom, addressesOf, fixedX, fixedY, fold, stepsOf, toFixed } from '../address';
import { ofQuad } from '../steps';
import { Footprint, footprints, measureFootprints } from './footprint';

/** The weights of all the texels that a pixel reads add up to this. */
export const FULL_WEIGHT = 1 << 14;
/** The coarser level takes half as many as the finer. */
const MAX_PROBES = MAX_ANISOTROPY + MAX_ANISOTROPY / 2;

/** One block for each pixel of a quad. */
@unmanaged
export class Probe {
  /** Of the lower left texels. */
  addresses: v128;
  /** Each 32 bits have the weights of a lower and an upper texel. */
  left: v128;
  right: v128;
  rowBytes: i32;
  /** Whether it is the last of its quad. */
  isLast: bool;
  private padding: u64;


  @inline address(lane: usize): usize {
    return load<usize>(changetype<usize>(this) + lane * 4);
  }
}

export const probes = changetype<Probe>(reserve(BATCH_QUADS * MAX_PROBES * offsetof<Probe>()));
export let probesEnd = changetype<Probe>(0);
/** The texture in which their addresses lie. */
export let probed = changetype<Texture>(0);

/** Whether the same coordinates would give `texture` the probes that are in place, but for where its texels start. */
export function probesSuit(texture: Texture): bool {
  const other = probed;
  return (
    texture.width == other.width &&
    texture.height == other.height &&
    texture.lastLevel == other.lastLevel &&
    texture.folds == other.folds &&
    texture.magFilter == other.magFilter &&
    texture.minFilter == other.minFilter &&
    texture.mipFilter == other.mipFilter &&
    texture.anisotropy == other.anisotropy
  );
}

/** For a flat texture of bytes whose levels lie in one block. `uv` lies in the first of `count` fragments. */
export function placeProbes(texture: Texture, uv: Vec4, count: i32): void {
  probed = texture;
  measureFootprints(texture, uv, count);
  const isLinear = texture.minFilter == Filter.Linear && texture.magFilter == Filter.Linear;
  if (isLinear && texture.wrapS == Wrap.Repeat && texture.wrapT == Wrap.Repeat) placeAll(texture, true, uv, count);
  else placeAll(texture, false, uv, count);
}

/** The usual sampler is linear and repeats. */
@inline function placeAll(texture: Texture, isUsual: bool, uv: Vec4, count: i32): void {
  const wrapS = isUsual ? Wrap.Repeat : texture.wrapS,
    wrapT = isUsual ? Wrap.Repeat : texture.wrapT;
  const levels = texture.levels,
    end = recordAt<Footprint>(footprints, count);
  let footprint = changetype<Footprint>(footprints),
    probe = probes;
  do {
    const kind = isUsual ? Filter.Linear : footprint.detail < 0 ? texture.magFilter : texture.minFilter;
    const detail = max(footprint.detail, 0),
      probeCount = footprint.probeCount;
    const level = recordAt<Level>(levels, detail >> 8),
      coarser = (detail & 255) * (FULL_WEIGHT / 256);
    probe = placeRow(kind, wrapS, wrapT, level, footprint, uv, probeCount, FULL_WEIGHT - coarser, probe);
    if (coarser)
      probe = placeRow(kind, wrapS, wrapT, after(level), footprint, uv, (probeCount + 1) >> 1, coarser, probe);
    before(probe).isLast = true;
    uv = ofQuad(uv, 1);
  } while ((footprint = after(footprint)) != end);
  probesEnd = probe;
}

/** Cuts the long axis into `count` parts, and puts a probe in the middle of each. Returns the next free probe. */
@inline function placeRow(
  kind: Filter,
  wrapS: Wrap,
  wrapT: Wrap,
  level: Level,
  footprint: Footprint,
  uv: Vec4,
  count: i32,
  weight: i32,
  probe: Probe,
): Probe {
  if (count == 1) {
    const x = fixedX(kind, level, fold(wrapS, uv.x)),
      y = fixedY(kind, level, fold(wrapT, uv.y));
    return place(addressesOf(level, x, y, 2), level.rowBytes, x, y, i32x4.splat(weight), probe);
  }
  // Read once: the engine would not move loads out of the loop.
  const spanX = splat(level.spanX),
    lowX = splat(level.lowX),
    highX = splat(level.highX);
  const spanY = splat(level.spanY),
    lowY = splat(level.lowY),
    highY = splat(level.highY);
  const rowBytes = level.rowBytes,
    corner = i32x4.splat(level.corner);
  const parts = splat(<f32>count),
    toFirst = madd(parts, splat(-0.5), splat(0.5));
  const stepU = div(splat(footprint.axisU), parts),
    stepV = div(splat(footprint.axisV), parts);
  const each = <i32>(<u32>weight / <u32>count);
  let u = madd(stepU, toFirst, uv.x),
    v = madd(stepV, toFirst, uv.y),
    own = i32x4.splat(weight - each * (count - 1));
  do {
    const x = toFixed(fold(wrapS, u), spanX, lowX, highX),
      y = toFixed(fold(wrapT, v), spanY, lowY, highY);
    probe = place(addressesFrom(corner, i32x4.splat(rowBytes), x, y, 2), rowBytes, x, y, own, probe);
    u = add(u, stepU);
    v = add(v, stepV);
    own = i32x4.splat(each);
  } while (--count);
  return probe;
}

/** Takes 256ths of a weight. Both are below 2¹⁵, and that makes this product the quickest. */
@inline function partOf(weight: v128, steps: v128): v128 {
  return i32x4.shr_u(i32x4.dot_i16x8_s(weight, steps), 8);
}

/** A nearest filter gives all the weight to the lower left texel. */
@inline function place(addresses: v128, rowBytes: i32, x: v128, y: v128, weight: v128, probe: Probe): Probe {
  probe.addresses = addresses;
  const across = stepsOf(x),
    upper = partOf(weight, stepsOf(y)),
    lower = i32x4.sub(weight, upper);
  const right = v128.or(partOf(lower, across), i32x4.shl(partOf(upper, across), 16));
  probe.right = right;
  probe.left = i16x8.sub(v128.or(lower, i32x4.shl(upper, 16)), right);
  probe.rowBytes = rowBytes;
  probe.isLast = false;
  return after(probe);
}
