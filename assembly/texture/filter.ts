// Filters levels of bytes in 16-bit fixed point.
import { Filter, Level, Texture } from '../layout';
import { evenBytes, inBothHalves, oddBytes } from '../rgba8';
import { Vec4, after, recordAt, splat } from '../simd';
import { reserve } from '../workspace';
import { leftsOf, loadPairs, rightsOf, stepsOf } from './address';
import { Footprint, locate, locateInTwo } from './locate';
import { ofQuad } from './steps';
import { Texel } from './texels';

/** What the finer of two levels gave. */
const finer = changetype<Texel>(reserve(offsetof<Texel>()));


@inline export function fractionOf(fixed: v128): v128 {
  return inBothHalves(stepsOf(fixed));
}


@inline function weighedSum(a: v128, b: v128, c: v128, d: v128, ofA: v128, ofB: v128, ofC: v128, ofD: v128): v128 {
  return i16x8.add(i16x8.add(i16x8.mul(a, ofA), i16x8.mul(b, ofB)), i16x8.add(i16x8.mul(c, ofC), i16x8.mul(d, ofD)));
}

/** Between two values of 8.8 bits. Only their difference is cut to whole levels. */
@inline function lerpFixed(from: v128, to: v128, weight: v128): v128 {
  return i16x8.add(from, i16x8.mul(i16x8.sub(oddBytes(to), oddBytes(from)), weight));
}

/** Weighs the 2×2 texels at four addresses. If it `mixes`, the result goes by `share` into `earlier`. */
@inline function weigh<Out>(
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  rowBytes: i32,
  weightX: v128,
  weightY: v128,
  out: Out,
  mixes: bool,
  earlier: Texel,
  share: v128,
): void {
  const lowerAB = loadPairs(a, b),
    lowerCD = loadPairs(c, d);
  const lowerLeft = leftsOf(lowerAB, lowerCD),
    lowerRight = rightsOf(lowerAB, lowerCD);
  const upperAB = loadPairs(a + rowBytes, b + rowBytes),
    upperCD = loadPairs(c + rowBytes, d + rowBytes);
  const upperLeft = leftsOf(upperAB, upperCD),
    upperRight = rightsOf(upperAB, upperCD);
  // Four weights that add up to 256, and are exact wherever the texels lie on a plane.
  const ofUpperRight = oddBytes(i16x8.add(i16x8.mul(weightX, weightY), i16x8.splat(128))),
    ofLowerRight = i16x8.sub(weightX, ofUpperRight),
    ofUpperLeft = i16x8.sub(weightY, ofUpperRight),
    ofLowerLeft = i16x8.sub(i16x8.sub(i16x8.splat(256), weightX), ofUpperLeft);
  const greenAlpha = weighedSum(
    oddBytes(lowerLeft),
    oddBytes(lowerRight),
    oddBytes(upperLeft),
    oddBytes(upperRight),
    ofLowerLeft,
    ofLowerRight,
    ofUpperLeft,
    ofUpperRight,
  );
  // The odd bytes stay in this sum, and their part is taken out afterwards.
  const both = weighedSum(
      lowerLeft,
      lowerRight,
      upperLeft,
      upperRight,
      ofLowerLeft,
      ofLowerRight,
      ofUpperLeft,
      ofUpperRight,
    ),
    redBlue = i16x8.sub(both, i16x8.shl(greenAlpha, 8));
  if (mixes) out.setFixed(lerpFixed(earlier.redBlue, redBlue, share), lerpFixed(earlier.greenAlpha, greenAlpha, share));
  else out.setFixed(redBlue, greenAlpha);
}

/** A nearest filter has weights of zero. */
@inline function weighFootprint<Out>(
  at: Footprint,
  rowBytes: i32,
  out: Out,
  mixes: bool,
  earlier: Texel,
  share: v128,
): void {
  weigh(
    at.address(0),
    at.address(1),
    at.address(2),
    at.address(3),
    rowBytes,
    at.weightX,
    at.weightY,
    out,
    mixes,
    earlier,
    share,
  );
}

/** Filters one quad, without a batch's trips through memory. `share` has 256ths in all 16-bit lanes. */
@inline export function weighBytes<Out>(
  at: v128,
  rowBytes: i32,
  x: v128,
  y: v128,
  out: Out,
  mixes: bool,
  earlier: Texel,
  share: v128,
): void {
  weigh(
    i32x4.extract_lane(at, 0),
    i32x4.extract_lane(at, 1),
    i32x4.extract_lane(at, 2),
    i32x4.extract_lane(at, 3),
    rowBytes,
    fractionOf(x),
    fractionOf(y),
    out,
    mixes,
    earlier,
    share,
  );
}

/** `uv` and `out` lie in the first of `count` fragments. */
export function filter<Out>(texture: Texture, kind: Filter, level: Level, uv: Vec4, count: i32, out: Out): void {
  let at = locate(texture, kind, level, uv, count);
  const end = recordAt<Footprint>(changetype<usize>(at), count),
    rowBytes = level.rowBytes;
  do {
    weighFootprint(at, rowBytes, out, false, finer, splat(0));
    out = ofQuad(out, 1);
  } while ((at = after(at)) != end);
}

/** Likewise between a level and the next, by the low byte of each quad's i32 in `shares`. */
export function filterTwo<Out>(texture: Texture, level: Level, uv: Vec4, count: i32, shares: usize, out: Out): void {
  let at = locateInTwo(texture, level, uv, count);
  const end = recordAt<Footprint>(changetype<usize>(at), count),
    rowBytes = level.rowBytes,
    coarserRowBytes = after(level).rowBytes,
    earlier = finer;
  do {
    weighFootprint(at, rowBytes, earlier, false, earlier, splat(0));
    weighFootprint(at.coarser, coarserRowBytes, out, true, earlier, evenBytes(v128.load16_splat(shares)));
    shares += 4;
    out = ofQuad(out, 1);
  } while ((at = after(at)) != end);
}
