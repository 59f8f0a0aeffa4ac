// Perspective division and the viewport mapping, four vertices at a time.
import { Draw, GUARD_BAND, SUBPIXELS } from '../layout';
import { ROUNDER, Vec4, add, after, choose, div, madd, mul, splat } from '../simd';
import { NEEDS_CLIPPING } from './batch';

/** Outside these limits 1 / w would overflow or vanish. */
export const MIN_CLIP_W: f32 = 1e-30;
const MAX_CLIP_W: f32 = f32.MAX_VALUE;

/** False for NaN and infinite coordinates too. */
@inline function insideGuardBand(draw: Draw, x: v128, y: v128, z: v128, w: v128): v128 {
  const insideX = v128.and(f32x4.ge(x, mul(w, splat(draw.guardLeft))), f32x4.le(x, mul(w, splat(draw.guardRight))));
  const insideY = v128.and(f32x4.ge(y, mul(w, splat(draw.guardBottom))), f32x4.le(y, mul(w, splat(draw.guardTop))));
  const insideZ = v128.and(f32x4.ge(z, mul(w, splat(draw.guardNear))), f32x4.le(z, w));
  const insideW = v128.and(f32x4.ge(w, splat(MIN_CLIP_W)), f32x4.le(w, splat(MAX_CLIP_W)));
  return v128.and(v128.and(insideX, insideY), v128.and(insideZ, insideW));
}

/** Rounds a coordinate anywhere in the guard band to whole sub-pixels. */
@inline function snap(subpixels: v128): v128 {
  const rounder = splat(ROUNDER + <f32>((GUARD_BAND + 100) * SUBPIXELS));
  return i32x4.sub(add(subpixels, rounder), rounder);
}

/** Writes a window vertex for each clip position. Those that the clipper made are `knownInside`. */
export function project(draw: Draw, clip: Vec4, count: i32, windowVertices: usize, knownInside: bool): void {
  let window = changetype<Vec4>(windowVertices);
  do {
    const x = clip.x,
      y = clip.y,
      z = clip.z,
      w = clip.w;
    const inverseW = div(splat(1), w);
    let windowX = snap(madd(mul(x, inverseW), splat(draw.windowScaleX), splat(draw.windowOffsetX)));
    const windowY = snap(madd(mul(y, inverseW), splat(draw.windowScaleY), splat(draw.windowOffsetY)));
    const windowZ = madd(mul(z, inverseW), splat(draw.windowScaleZ), splat(draw.windowOffsetZ));
    if (!knownInside) windowX = choose(insideGuardBand(draw, x, y, z, w), windowX, i32x4.splat(NEEDS_CLIPPING));
    window.setTransposed(windowX, windowY, windowZ, inverseW);
    clip = after(clip);
    window = after(window);
  } while ((count -= 4) > 0);
}
